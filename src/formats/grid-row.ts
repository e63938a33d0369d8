// One row of a grid file. A cell that cannot be read is refused, since taking it for a blank could pass an area.
import { IMPOSSIBLE_FROM_DBM } from '../checks/coverage/area.ts';
import type { Area } from '../checks/coverage-schema.ts';
import type { NamedRow } from './columns.ts';
import { parseQuantity } from './numbers.ts';
import { lineError, numberIn, quoted, type Table } from './table.ts';

export const GRID_COLUMNS = {
  floor: /^(?:floor(?:name)?|store?y)$/,
  row: /^(?:grid)?row$/,
  column: /^(?:grid)?col(?:umn)?$/,
  downlink_dbm: /^(?:downlink|dl)(?:level|rssi)?(?:in)?(?:dbm)?$/,
  uplink_dbm: /^(?:uplink|ul)(?:level|rssi)?(?:in)?(?:dbm)?$/,
  talk_test: /^talk(?:test)?(?:result|passfail)?$/,
  daq: /^daq$/,
  critical: /^critical(?:area)?$/,
  note: /^notes?$/,
  test: /^test(?:no|number)?$/,
};
export type GridColumn = keyof typeof GRID_COLUMNS;

export interface GridEntry {
  line: number;
  floor: string;
  test: 1 | 2;
  /** The cell lies outside the building. */
  outside: boolean;
  area: Area;
}

/** These match the bounds of a stored floor. */
const MAX_INDEX = 100;
const MAX_LENGTHS = { floor: 200, note: 500 };
/** Under the thermal noise in one hertz, so a slip of the keyboard. */
const LOWEST_DBM = -174;

const NOT_MEASURED = /^(?:|[-–—?]+|#?n\/?a|n\.a\.|null|nan|not (?:tested|measured)|untested)$/i;
const YES = /^(?:y|yes|true|wahr|vrai|verdadero|✓|✔)$/i;
const NO = /^(?:n|no|false|falsch|faux|falso|✗|✘)$/i;
const SUMMARY = /^(?:total|sum|average|mean|min(?:imum)?|max(?:imum)?)s?:?$/i;
const OUTSIDE = /^outside$/i;

/** A subtitle, a signature line, the units under the headings, or a spreadsheet's sum. */
function isNoArea({ floor, row, column, downlink_dbm, uplink_dbm, talk_test }: NamedRow<GridColumn>['cells']): boolean {
  if (![row, column, talk_test].every((cell) => NOT_MEASURED.test(cell))) return false;
  const isLevel = (cell: string): boolean => /\d/.test(cell);
  return SUMMARY.test(floor) || !(isLevel(downlink_dbm) || isLevel(uplink_dbm));
}

/** Undefined for a row that is no area. */
export function readEntry(table: Table, { line, cells }: NamedRow<GridColumn>): GridEntry | undefined {
  if (isNoArea(cells)) return undefined;

  const refuse = (column: GridColumn, expected: string): never => {
    const found = cells[column] === '' ? 'blank' : quoted(cells[column]);
    throw lineError(table, line, `${column} is ${found}. Write ${expected}.`);
  };
  const optional = <T>(column: GridColumn, read: (cell: string) => T | undefined, expected: string): T | undefined =>
    NOT_MEASURED.test(cells[column])
      ? undefined
      : (read(cells[column].normalize('NFKC').replace(/\.$/, '')) ?? refuse(column, `${expected}, or nothing`));
  const index = (column: GridColumn): number =>
    indexIn(table, cells[column]) ?? refuse(column, `a whole number from 1 to ${MAX_INDEX}, or a letter`);
  const level = (column: GridColumn): number | undefined =>
    optional(column, (cell) => levelIn(table, cell), 'a level in dBm with its minus sign, such as -82.5');
  const text = (column: 'floor' | 'note'): string =>
    cells[column].length > MAX_LENGTHS[column]
      ? refuse(column, `at most ${MAX_LENGTHS[column]} characters`)
      : cells[column].normalize('NFC').replace(/\s+/g, ' ');

  const outside = OUTSIDE.test(cells.talk_test);
  const place = { row: index('row'), column: index('column') };
  const readings = {
    talkTest: outside ? undefined : optional('talk_test', talkTestIn, 'pass, fail or outside'),
    downlinkDbm: level('downlink_dbm'),
    uplinkDbm: level('uplink_dbm'),
    daq: optional('daq', (cell) => within(numberIn(table, cell), 1, 5), 'a number from 1 to 5'),
    critical: optional('critical', criticalIn, 'yes or no'),
    note: text('note') || undefined,
  };
  if (outside && (readings.downlinkDbm ?? readings.uplinkDbm ?? readings.daq) !== undefined) {
    refuse('talk_test', 'pass or fail, since this area has readings');
  }
  const given = Object.fromEntries(Object.entries(readings).filter(([, value]) => value !== undefined));
  const test = optional('test', (cell) => testIn(table, cell), '1 for the first test or 2 for the retest') ?? 1;
  return { line, floor: text('floor'), test, outside, area: { ...place, ...given } };
}

function indexIn(table: Table, cell: string): number | undefined {
  if (/^[a-z]$/i.test(cell)) return cell.toUpperCase().charCodeAt(0) - 'A'.charCodeAt(0) + 1;
  const index = within(numberIn(table, cell), 1, MAX_INDEX);
  return Number.isInteger(index) ? index : undefined;
}

function levelIn(table: Table, cell: string): number | undefined {
  // An accounting format writes -82.5 as (82.5).
  const written = parseQuantity(cell.replace(/^\((\d.*)\)$/, '-$1'), table.marks);
  if (!written || !/^(?:dbm)?$/i.test(written.unit)) return undefined;
  return written.value >= LOWEST_DBM && written.value < IMPOSSIBLE_FROM_DBM ? written.value : undefined;
}

/** Neither `x` nor a digit is taken: people mean either result by the one, and a decimal comma can leave the other. */
function talkTestIn(cell: string): Area['talkTest'] {
  if (/^(?:p|pass|passed|ok)$/i.test(cell) || YES.test(cell)) return 'pass';
  return /^(?:f|fail|failed)$/i.test(cell) || NO.test(cell) ? 'fail' : undefined;
}

function criticalIn(cell: string): boolean | undefined {
  if (/^(?:x|1|critical)$/i.test(cell) || YES.test(cell)) return true;
  return cell === '0' || NO.test(cell) ? false : undefined;
}

function testIn(table: Table, cell: string): 1 | 2 | undefined {
  if (numberIn(table, cell) === 1 || /^first$/i.test(cell)) return 1;
  return numberIn(table, cell) === 2 || /^re-?test$/i.test(cell) ? 2 : undefined;
}

function within(value: number | undefined, least: number, most: number): number | undefined {
  return value !== undefined && value >= least && value <= most ? value : undefined;
}
