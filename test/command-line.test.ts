import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bdacheck } from './support/cli.ts';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const { stdout: help } = await bdacheck(['--help']);
const commands = [...help.matchAll(/^ {2}([a-z]+) /gm)]
  .map(([, name]) => name)
  .filter((name) => !['help', 'bdacheck'].includes(name));

test('--version is that of the package', async () => {
  expect((await bdacheck(['--version'])).stdout.trim()).toBe(JSON.parse(read('../package.json')).version);
});

test('the commands that others rely on are there', () => {
  expect(commands).toEqual(
    expect.arrayContaining('demo ui inspect sweep info analyze gain coverage verify replay compare report'.split(' ')),
  );
});

test.concurrent.each(commands)('%s has help with an example, and its place in the manual', async (name) => {
  const { code, stdout } = await bdacheck([name, '--help']);
  expect([code, stdout]).toEqual([0, expect.stringMatching(new RegExp(`Examples?:\\n {2}bdacheck ${name}`))]);
  const [usage, examples] = stdout.split(/^Examples?:$/m);
  const unknown = (examples.match(/(?<= )--[a-z-]+/g) ?? []).filter((flag) => !usage.includes(`${flag} `));
  expect(unknown).toEqual([]);
  expect(read('../docs/command-line.md')).toContain(`\`${name}`);
});

test.concurrent.each([
  [['analyse']],
  [['analyze']],
  [['gain', '--band', '900-dl', '--response', 'a.s2p']],
  [['inspect', 'no-such-site.yaml']],
])('%j gives a message and exit 2', async (args) => {
  const { code, stdout, stderr } = await bdacheck(args);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^(error|bdacheck): (?!Unexpected)/);
  expect(stderr).not.toContain('\n    at ');
});

test('the library exports what it has always exported, and the manual names it all', async () => {
  const exported = Object.keys(await import('../dist/index.js')).sort();
  expect(exported.join(' ')).toBe(
    'BdacheckError analyze captureInRecord captureToCsv compareRecords gainFromCaptures gainFromResponse judgeCoverage loadRules openAnalyzer readCapture readChannels readGrid readRecord readResponse readTrustFile replayRecord verifyRecord',
  );
  expect(exported.filter((name) => !read('../docs/library.md').includes(`\`${name}`))).toEqual([]);
});
