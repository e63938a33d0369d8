import type { Command } from 'commander';
import { BdacheckError } from '../../errors.ts';
import { compareRecords, comparisonToCsv, type RecordComparison } from '../../records/compare.ts';
import { readRecord } from '../../records/seal/open.ts';
import { writeWhole } from '../../storage/files.ts';
import { comparisonLines } from '../comparison-text.ts';
import { example } from '../options.ts';
import { answer, exitWith } from '../output.ts';
import {
  chosenTrust,
  oneLine,
  signerText,
  type TrustOptions,
  testText,
  trustOption,
  verdictText,
} from '../record-text.ts';

export function register(program: Command): void {
  program
    .command('compare')
    .description('show how gain, isolation and emissions have changed between two records of a site')
    .argument('<old>', 'the acceptance record, or any later one')
    .argument('<new>', 'the record to judge')
    .option('--csv <file>', 'also write the results as CSV')
    .addOption(trustOption())
    .option('--json', 'print one JSON object')
    .addHelpText('after', example('compare 2025.bdacheck.zip 2026.bdacheck.zip --csv drift.csv'))
    .action(compare);
}

async function compare(
  oldPath: string,
  newPath: string,
  options: TrustOptions & { csv?: string; json?: boolean },
): Promise<void> {
  if (/\.zip$/i.test(options.csv ?? '')) {
    throw new BdacheckError('usage', `--csv would write over ${options.csv}. Give it a name that ends in .csv.`);
  }
  const trust = await chosenTrust(options);
  const comparison = compareRecords(await readRecord(oldPath, trust), await readRecord(newPath, trust));
  if (options.csv) await writeWhole(options.csv, comparisonToCsv(comparison));
  answer(options, comparison, () => [...lines(comparison), ...(options.csv ? [`Wrote ${options.csv}`] : [])]);
  exitWith(comparison.verdict);
}

function lines(comparison: RecordComparison): string[] {
  const { old: older, new: newer, verdict, simulated } = comparison;
  const unfinished = verdict === 'pass' && newer.verdict !== 'pass';
  return [
    oneLine(`${newer.building} (${newer.siteId})`),
    `  Earlier: ${testText(older)}, ${verdictText(older)}, signed by ${signerText(older)}`,
    `  Later:   ${testText(newer)}, ${verdictText(newer)}, signed by ${signerText(newer)}`,
    '',
    ...comparisonLines(comparison),
    '',
    `Comparison: ${verdict.toUpperCase()}${simulated ? ' (SIMULATED)' : ''}`,
    ...(unfinished ? ['The later inspection as a whole did not pass. Its report lists what is open.'] : []),
  ];
}
