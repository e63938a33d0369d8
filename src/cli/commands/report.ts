import type { Command } from 'commander';
import { headingOf } from '../../records/heading.ts';
import { readRecord } from '../../records/seal/open.ts';
import { writeWhole } from '../../storage/files.ts';
import { example } from '../options.ts';
import { checkOutFile } from '../out-paths.ts';
import { answer } from '../output.ts';
import { chosenTrust, headingLines, type TrustOptions, trustOption } from '../record-text.ts';

export function register(program: Command): void {
  program
    .command('report')
    .description('write out the PDF report that is sealed in a record')
    .argument('<record>', 'a .bdacheck.zip file; one that was altered is refused')
    .requiredOption('--out <file>', 'the PDF to write')
    .addOption(trustOption())
    .option('--json', 'print one JSON object')
    .addHelpText('after', example('report tower.bdacheck.zip --out tower.pdf'))
    .action(writeReport);
}

async function writeReport(path: string, options: TrustOptions & { out: string; json?: boolean }): Promise<void> {
  const { out } = options;
  const opened = await readRecord(path, await chosenTrust(options));
  await checkOutFile(out, { what: 'a PDF', start: '%PDF' });
  await writeWhole(out, opened.report);
  const record = headingOf(opened);
  answer(options, { out, simulated: record.simulated, record }, () => [
    ...headingLines(record),
    `Wrote the report to ${out}.`,
  ]);
}
