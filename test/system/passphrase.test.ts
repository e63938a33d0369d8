import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { keyInfo, unlockKey } from '../../src/records/keys/key-file.ts';
import { bdacheck, CLI } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Runs `key create` in a real terminal, and types each answer when it is asked for. */
async function createInTerminal(answers) {
  const home = scratchFolder();
  const env = { ...process.env, BDACHECK_HOME: home, BDACHECK_PASSPHRASE: '', NODE: process.execPath, CLI };
  const child = spawn('script', ['-qec', '"$NODE" "$CLI" key create Tester', '/dev/null'], { env });
  let screen = '';
  child.stdout.on('data', (text) => {
    screen += text;
    if (/(key|again): $/.test(screen)) child.stdin.write(answers.shift());
  });
  const [code] = await once(child, 'close');
  return { home, code, screen };
}

test('a passphrase is typed twice in a terminal, and never shown', async () => {
  const { home, code, screen } = await createInTerminal(['quiet wordx\x7fs\r', 'quiet words\r']);
  expect([code, screen.includes('quiet')]).toEqual([0, false]);
  expect(screen).toContain((await unlockKey(home, 'quiet words')).fingerprint);
});

test.each([[['quiet words\r', 'quite words\r']], [['quiet\x03']]])(
  'a slip or Ctrl-C makes no key: %j',
  async (typed) => {
    const { home, code } = await createInTerminal(typed);
    expect([code, await keyInfo(home)]).toEqual([2, undefined]);
  },
);

test('without a terminal the passphrase comes from the environment', async () => {
  const create = (BDACHECK_PASSPHRASE) =>
    bdacheck(['key', 'create', 'Night', 'shift', '--json'], { env: { BDACHECK_PASSPHRASE } });
  expect(await create('')).toMatchObject({ code: 2, stderr: expect.stringMatching(/Set BDACHECK_PASSPHRASE/) });
  const made = (await create('four plain words here')).json();
  expect(made.name).toBe('Night shift');
  expect((await bdacheck(['key', '--json'])).json()).toEqual(made);
});
