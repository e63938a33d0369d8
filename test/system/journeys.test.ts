// The product as its three kinds of user meet it, each going on from what the one before handed over.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { officePlan } from '../../src/procedures/demo/pictures.ts';
import { readRecord } from '../../src/records/seal/open.ts';
import { cableTo } from '../support/cable.ts';
import { bdacheck, CLI } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';
import { converse, measureAll } from '../support/terminal.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const folder = scratchFolder();
const at = (...names) => join(folder, ...names);
const person = () => ({ BDACHECK_HOME: scratchFolder(), BDACHECK_PASSPHRASE: 'long enough to be one' });
const recordIn = (name) =>
  at(
    name,
    readdirSync(at(name)).find((file) => file.endsWith('.bdacheck.zip')),
  );
const inTwoYears = `${new Date().getFullYear() + 2}-06-30`;

/** The example that `init` wrote, filled in as a person would, with the service port's output pad forgotten. */
const filledIn = (example) =>
  example
    .replace('id: my-building', 'id: elm-street')
    .replace('My building', '“Résidence Elm Street”')
    .replace('\nchannels:', '\nchannels:\n  - 852.5125 MHz control\n  - 807,5125 control uplink')
    .replace('name:\n', 'name: First technician\n')
    .replace('licence:', 'license: TEST-1')
    .replaceAll('calibrationDue:', `calibrationDue: ${inTwoYears}`)
    .replace('fccId:', 'FCC ID: TEST-BDA')
    .replace('delayUs:', 'delayUs: 4 µs')
    .replace(/ {6}- band: 700-dl.*(?= {6}- band: 800-ul)/s, '')
    .replace('setGainDb: 80', 'setGainDb: 78 dB')
    .replace(/(?<=service:.*outputPadDb: )40/s, '0');

async function simulate(...args) {
  const child = spawn(process.execPath, [CLI, 'simulate', '--site', at('site.yaml'), '--no-wait', '--json', ...args]);
  onTestFinished(() => child.kill());
  const [line] = await once(createInterface({ input: child.stdout }), 'line');
  return JSON.parse(line);
}

async function addressWithNothingBehindIt() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return `TCPIP::127.0.0.1::${port}::SOCKET`;
}

/** Answers for the grid, the floor plan and the checklist, and then signs. */
function paperwork() {
  const menu = ['g', 'f', 'c', 'sign'];
  const answers = [
    [/^The grid/, at('grid.csv')],
    [/^Its plan|^The photo|^The certificate/, `"${at('plan.png')}"`],
    [/^y yes, n no/, 'y'],
    [/^Which applies/, '1'],
    [/^When it expires/, ''],
    [/^The date/, '2020-01-15'],
    [/^The figure/, '60'],
    [/^Its capacity/, '100 Ah'],
    [/^The load/, '3,2'],
  ];
  return (question, screen) => {
    if (question === '>' && screen.includes('Nothing is left to measure')) return menu.shift() ?? 'q';
    return answers.find(([pattern]) => pattern.test(question))?.[1] ?? measureAll(question, screen);
  };
}

test('an installer commissions a site in the terminal, in spite of every mishap', async () => {
  const env = person();
  const areas = Array.from(
    { length: 20 },
    (_, index) => `1;${Math.floor(index / 5) + 1};${(index % 5) + 1};-78,5;;pass`,
  );
  writeFileSync(at('grid.csv'), ['floor;row;column;downlink_dbm;uplink_dbm;talk_test', ...areas].join('\r\n'));
  writeFileSync(at('plan.png'), officePlan());
  await bdacheck(['init', at('site.yaml')]);
  const editSite = (change) => writeFileSync(at('site.yaml'), change(readFileSync(at('site.yaml'), 'utf8')));
  editSite(filledIn);
  const bench = await simulate('--analyzer', 'keysight-fieldfox', '--generator', 'rs-smb');
  const cable = await cableTo(bench.analyzer);
  onTestFinished(() => cable.close());
  const inspect = (flags, answer) =>
    converse(['inspect', at('site.yaml'), ...flags, '--out', at('first')], answer, { env }).ended;

  // A mistyped address is asked for again. Then the gain test is refused, for want of a pad.
  const addresses = ['--analyzer', await addressWithNothingBehindIt(), '--generator', bench.generator];
  const mistyped = await inspect(addresses, (question, screen, talk) => {
    if (question.startsWith("The analyzer's address")) return cable.resource;
    if (question.startsWith("The generator's address")) return '';
    return question === '>' && talk.stderr.includes('is not enough') ? 'q' : measureAll(question, screen);
  });
  expect(mistyped.stderr).toMatch(/127\.0\.0\.1[\s\S]*output pad of 0 dB is not enough: use \d+ dB or more/);
  expect([mistyped.code, mistyped.stdout.includes('about to go off the air')]).toEqual([3, false]);

  // The pad is entered but not fitted. The reference shows that, and is taken again before the booster is touched.
  editSite((text) => text.replace('outputPadDb: 0', 'outputPadDb: 40'));
  cable.alter((command) => command.replace(/(?<=HOOK\? reference,.*,30,)40/, '0'));
  const padless = await inspect([], (question, screen, talk) => {
    if (question === '>' && screen.includes('not usable')) cable.alter();
    return talk.stdout.includes('Next: BDA-1, ambient') ? 'q' : measureAll(question, screen);
  });
  expect(padless.stderr).toMatch(/pad of about \d+ dB is missing/);
  expect(padless.stdout).toMatch(/downlink, reference: not usable[\s\S]*PASS +BDA-1, 800 MHz downlink, reference/);
  expect(padless.stdout).not.toContain('about to go off the air');

  // The cable comes out during the gain test. Then the laptop is closed, with the booster off the air.
  let pulls = 0;
  const closed = await inspect([], (question, screen, talk) => {
    if (question === '>') cable.plug();
    if (question.startsWith('Are both pads in place') && pulls++ === 0) cable.pullAfter(/DATA\?/);
    if (screen.includes('Next: BDA-1, oscillation')) return void talk.child.kill('SIGKILL');
    return measureAll(question, screen);
  });
  expect(closed.stderr).toMatch(/cable/i);
  expect(closed.stdout).toMatch(/PASS +BDA-1, 800 MHz downlink, gain/);

  const resumed = await inspect([], paperwork());
  expect(resumed.stdout).toMatch(
    /Carrying on[\s\S]*BDA-1 is OUT OF SERVICE[\s\S]*Nothing is open[\s\S]*SIMULATED acceptance test of Résidence Elm Street: PASS/,
  );
  expect(resumed.stdout).not.toMatch(/PASS +BDA-1, .*, gain/);
  expect([resumed.code, (await bdacheck(['verify', recordIn('first')], { env })).code]).toEqual([0, 0]);
});

test("an inspector with only last year's record repeats the test on another analyzer, and hands over the comparison", async () => {
  const env = person();
  const unknown = await bdacheck(['verify', recordIn('first'), '--json'], { env });
  expect([unknown.code, unknown.json()]).toMatchObject([3, { intact: true, trusted: false }]);
  await bdacheck(['key', 'trust', recordIn('first')], { env });
  expect((await bdacheck(['verify', recordIn('first')], { env })).code).toBe(0);

  const bench = await simulate('--analyzer', 'anritsu-master', '--link', 'vxi11', '--fault', 'gain-loss');
  const own = [
    [/^The last test was by First technician/, 'n'],
    [/^Your name/, 'Second technician'],
    [/^Your |^Model of/, 'TEST-3'],
    [/calibration is due/, inTwoYears],
    [/^The analyzer's address/, bench.analyzer],
    [/^The generator's address/, bench.generator],
  ];
  const rest = paperwork();
  const answer = (question, screen) => own.find(([pattern]) => pattern.test(question))?.[1] ?? rest(question, screen);
  const { code, stdout } = await converse(['inspect', recordIn('first'), '--out', at('second')], answer, { env }).ended;
  expect([code, stdout]).toEqual([1, expect.stringMatching(/^FAIL +BDA-1, 800 MHz downlink, gain: .*, drift -[56]/m)]);
  expect(stdout).not.toMatch(/^PASS .*, gain:/m);

  const compared = await bdacheck(
    ['compare', recordIn('first'), recordIn('second'), '--json', '--csv', at('drift.csv')],
    { env },
  );
  const lost = { verdict: 'fail', driftDb: expect.closeTo(-6, 0) };
  expect([compared.code, compared.json().gains]).toMatchObject([1, [lost, lost]]);
  expect(JSON.stringify(compared.json().remarks)).toContain('Anritsu');
  expect(readFileSync(at('drift.csv'), 'utf8')).toMatch(/BDA-1.*800-dl/);

  const [first, second] = [await readRecord(recordIn('first'), []), await readRecord(recordIn('second'), [])];
  const tones = ({ record }) => record.results.amplifiers[0].bands[0].gain.points.map((point) => point.frequencyHz);
  expect(tones(second)).toEqual(tones(first));
  expect(second.record.site.technician.name).toBe('Second technician');
  expect(second.signer.fingerprint).not.toBe(first.signer.fingerprint);
});

test('a lab engineer replays the record and a folder of mixed files, and then does it from the script in the manual', async () => {
  expect((await bdacheck(['replay', recordIn('second'), '--json'])).json().matches).toBe(true);

  mkdirSync(at('mixed'));
  for (const name of ['healthy.csv', 'oscillating.csv']) copyFileSync(join(ROOT, 'captures', name), at('mixed', name));
  copyFileSync(join(ROOT, 'captures', 'channels.csv'), at('channels.csv'));
  writeFileSync(at('mixed', 'notes.txt'), 'Roof key is at the front desk.\n');
  const { code, stdout, stderr } = await bdacheck(['analyze', at('mixed'), '--channels', at('channels.csv')]);
  expect(code).not.toBe(0);
  for (const line of [
    /PASS.*healthy\.csv|healthy\.csv.*PASS/,
    /FAIL.*oscillating\.csv|oscillating\.csv.*FAIL/,
    /notes\.txt/,
  ])
    expect(stdout + stderr).toMatch(line);

  const [, script] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs', 'library.md'), 'utf8'));
  expect(script.trim().split('\n').length).toBeLessThanOrEqual(10);
  mkdirSync(at('node_modules'));
  symlinkSync(ROOT, at('node_modules', 'bdacheck'), 'junction');
  writeFileSync(at('replay.mjs'), script);
  const printed = execFileSync(process.execPath, ['replay.mjs', recordIn('second'), 'mixed'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(printed).toMatch(/replay matches: true\nhealthy\.csv pass\nnotes\.txt .+\noscillating\.csv fail\n/);
});
