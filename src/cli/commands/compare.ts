import type { Command } from 'commander';
import { compareRecords, type RecordComparison } from '../../records/compare.ts';
import { comparisonToCsv } from '../../records/compare-csv.ts';
import { readRecord } from '../../records/seal/open.ts';
import { writeWhole } from '../../storage/files.ts';
import { comparisonLines } from '../comparison-text.ts';
import { example } from '../options.ts';
import { checkOutFile } from '../out-paths.ts';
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
  const trust = await chosenTrust(options);
  const comparison = compareRecords(await readRecord(oldPath, trust), await readRecord(newPath, trust));
  const { csv } = options;
  if (csv) {
    await checkOutFile(csv, { what: 'a CSV file', name: /\.csv$/i });
    await writeWhole(csv, comparisonToCsv(comparison));
  }
  answer(options, comparison, () => [...lines(comparison), ...(csv ? [`Wrote ${csv}`] : [])]);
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
