// Slips on the command line. Each gives one message and exit 2, and costs no file.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { bdacheck, CLI } from '../support/cli.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';

const RECORD = fileURLToPath(new URL('../fixtures/format-1/acceptance.bdacheck.zip', import.meta.url));
const TRACE = fileURLToPath(new URL('../../captures/spurious.csv', import.meta.url));
const SWEEP = ['sweep', '127.0.0.1:1', '--start', '851MHz', '--stop', '869MHz'];

async function refusal(args) {
  const { code, stdout, stderr } = await bdacheck(args, { env: { BDACHECK_HOME: scratchFolder() } });
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^(error|bdacheck): (?!Unexpected).*\n$/);
  return stderr;
}

test.each([
  [
    "a cable's loss with a minus sign",
    ['analyze', TRACE, '--antenna-gain-dbi', '9', '--cable-loss-db', '-3'],
    'positive',
  ],
  ['one file for both ports', ['gain', '--band', '700-dl', '--input', TRACE, '--output', TRACE], 'the same file'],
  ['an empty option', ['compare', RECORD, RECORD, '--csv', ''], '--csv is empty'],
  ["a subcommand's empty option", ['key', 'show', '--out', ''], '--out is empty'],
  ['an empty argument', ['analyze', TRACE, ''], '<files> is empty'],
  ['an unknown driver', ['inspect', RECORD, '--analyzer-driver', 'keysight'], 'keysight-x'],
  ['a report for a site', ['inspect', scratchFile('tower.pdf', '%PDF-1.7')], 'is a PDF, not a site file.'],
  ['a report for a key', ['key', 'trust', scratchFile('tower.pdf', '%PDF-1.7')], 'is a PDF, not a list of keys.'],
  ['a record for a rule set', ['rules', RECORD], 'not a rule set.'],
  ['a port that there is not', ['ui', '--no-open', '--port', '99999'], '65535'],
])('%s is refused', async (_, args, message) => expect(await refusal(args)).toContain(message));

test.each([
  ['convert', ['convert', TRACE, '--out']],
  ['sweep', [...SWEEP, '--out']],
  ['compare', ['compare', RECORD, RECORD, '--csv']],
  ['--trace-io', ['instruments', '127.0.0.1:1', '--trace-io']],
])('%s does not write over a record', async (_, args) => {
  const record = scratchFile('tower.bdacheck.zip', readFileSync(RECORD));
  expect(await refusal([...args, record])).toContain('is not replaced');
  expect(readFileSync(record).equals(readFileSync(RECORD))).toBe(true);
});

test('convert writes over its own earlier file, whatever its name', async () => {
  const args = ['convert', TRACE, '--out', join(scratchFolder(), 'trace.txt')];
  expect([(await bdacheck(args)).code, (await bdacheck(args)).code]).toEqual([0, 0]);
});

test.each([
  ['demo', ['demo', '--out']],
  ['analyze', ['analyze', TRACE, TRACE, '--plot']],
  ['rules', ['rules', '--out']],
])('%s tells of a file in the way of its folder, before any work', async (_, args) => {
  expect(await refusal([...args, join(scratchFile('notes', 'text'), 'out')])).toContain('is a file, not a folder');
});

test('an answer that nobody reads does not exit as done', async () => {
  const child = spawn(process.execPath, [CLI, 'rules', '--json']);
  child.stdout.destroy();
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect([code, stderr]).toEqual([2, 'bdacheck: Cannot write the standard output: its reader has closed it.\n']);
});
