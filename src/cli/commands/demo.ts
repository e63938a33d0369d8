import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { type DemoRecord, runDemo } from '../../procedures/demo/run-demo.ts';
import { compareRecords } from '../../records/compare.ts';
import { copyOut } from '../hand-over.ts';
import { untilInterrupted } from '../interrupt.ts';
import { example } from '../options.ts';
import { checkOutFolder } from '../out-paths.ts';
import { say } from '../output.ts';
import { openLines, resultsTable } from '../results-text.ts';

function summary({ opened }: DemoRecord): string[] {
  const { record, trusted } = opened;
  const signature = trusted ? 'intact, signature verified' : 'intact, unknown signer';
  const heading = `SIMULATED ${record.kind} test, ${record.startedAt.slice(0, 10)}: ${record.results.verdict.toUpperCase()} (${signature})`;
  return ['', heading, ...resultsTable(record.results, record.rules)];
}

async function demo(folder: string, signal: AbortSignal): Promise<void> {
  await checkOutFolder(folder);
  // A home of its own keeps the demo away from the user's key and archive.
  const home = await mkdtemp(join(tmpdir(), 'bdacheck-demo-'));
  try {
    say('SIMULATED bench: an analyzer and a generator speak SCPI on loopback, wired to modelled boosters.');
    const [first, second] = await runDemo(home, (stage) => say(`${stage} ...`), signal);
    const { verdict, toleranceDb } = compareRecords(first.opened, second.opened);
    const written = [...(await copyOut(first.path, folder)), ...(await copyOut(second.path, folder))];
    say(...summary(first), ...summary(second));
    say(
      '',
      `Compared with the acceptance test, which allows ±${toleranceDb} dB of drift: ${verdict.toUpperCase()}`,
      ...openLines(second.opened.record.results),
    );
    say('', 'Signed records and their reports:', ...written.map((path) => `  ${path}`));
  } finally {
    await rm(home, { recursive: true, force: true });
  }
}

export function register(program: Command): void {
  program
    .command('demo')
    .description('commission a simulated building, inspect it a year later, and compare the two records')
    .option('--out <folder>', 'where the records and reports go', 'demo-output')
    .addHelpText('after', example('demo --out demo-output'))
    .action((flags: { out: string }) => untilInterrupted((signal) => demo(flags.out, signal)));
}
