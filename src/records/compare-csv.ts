import { remarkText } from '../checks/verdict.ts';
import { type CsvCell, toCsv } from '../formats/csv-writer.ts';
import type { RecordComparison } from './compare.ts';

const COLUMNS = [
  'site',
  'building',
  'date',
  'source',
  'amplifier',
  'band',
  'baseline_date',
  'before_db',
  'after_db',
  'drift_db',
  'last_db',
  'since_last_db',
  'tolerance_db',
  'verdict',
  'remarks',
] as const;

/** Excel reads a CSV file as UTF-8 only if it starts with this. */
const BYTE_ORDER_MARK = '\uFEFF';

/** A row for each amplifier and band, and then one for each remark on the site. */
export function comparisonToCsv(comparison: RecordComparison): string {
  const row = (cells: Partial<Record<(typeof COLUMNS)[number], CsvCell>>): CsvCell[] => {
    const whole = {
      site: comparison.new.siteId,
      building: comparison.new.building,
      date: comparison.new.date.slice(0, 10),
      source: comparison.simulated ? 'SIMULATED' : 'field',
      ...cells,
    };
    return COLUMNS.map((column) => whole[column]);
  };
  const gains = comparison.gains.map((gain) =>
    row({
      amplifier: gain.amplifier,
      band: gain.band,
      baseline_date: gain.baselineDate?.slice(0, 10),
      before_db: gain.beforeDb,
      after_db: gain.afterDb,
      drift_db: gain.driftDb,
      last_db: gain.lastDb,
      since_last_db: gain.sinceLastDb,
      tolerance_db: comparison.toleranceDb,
      verdict: gain.verdict,
      remarks: gain.remarks.map(remarkText).join(' '),
    }),
  );
  const remarks = comparison.remarks.map((remark) => row({ verdict: remark.verdict, remarks: remarkText(remark) }));
  return BYTE_ORDER_MARK + toCsv([COLUMNS, ...gains, ...remarks]);
}
