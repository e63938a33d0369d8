import { open } from 'node:fs/promises';
import type { Command } from 'commander';
import { BdacheckError } from '../../errors.ts';
import { headingOf } from '../../records/heading.ts';
import { readRecord } from '../../records/seal/open.ts';
import { writeWhole } from '../../storage/files.ts';
import { example } from '../options.ts';
import { answer } from '../output.ts';
import { chosenTrust, headingLines, type TrustOptions, trustOption } from '../record-text.ts';

const PDF_START = '%PDF';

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
  await refuseToReplaceOtherFile(out);
  await writeWhole(out, opened.report);
  const record = headingOf(opened);
  answer(options, { out, simulated: record.simulated, record }, () => [
    ...headingLines(record),
    `Wrote the report to ${out}.`,
  ]);
}

/** A slip of the keyboard must not put a report in the place of the record itself, or of a key. */
async function refuseToReplaceOtherFile(path: string): Promise<void> {
  const file = await open(path, 'r').catch(() => undefined);
  const start = await file?.read(Buffer.alloc(PDF_START.length), 0, PDF_START.length, 0).catch(() => undefined);
  await file?.close();
  if (start?.bytesRead && start.buffer.toString('latin1') !== PDF_START) {
    throw new BdacheckError('usage', `${path} exists and is not a PDF, so it is not replaced. Give another name.`);
  }
}
