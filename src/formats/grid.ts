import { placeOf } from '../checks/coverage/area.ts';
import type { Area, Floor, Grid } from '../checks/coverage-schema.ts';
import { BdacheckError } from '../errors.ts';
import { type NamedColumns, readColumns } from './columns.ts';
import { GRID_COLUMNS, type GridColumn, type GridEntry, readEntry } from './grid-row.ts';
import { lineError, plainName, quoted, readTable, type Table } from './table.ts';
import { decodeText } from './text.ts';

export const MAX_GRID_BYTES = 4 * 2 ** 20;
const MAX_FLOORS = 500;
/** A level column is required even when it is empty: one under a misspelt heading would be ignored, and pass. */
const REQUIRED: GridColumn[] = ['floor', 'row', 'column', 'downlink_dbm', 'uplink_dbm', 'talk_test'];
/** Headings that look as if they bear on the verdict. */
const LOOKS_JUDGED = /daq|^crit/;

/** Reads a spreadsheet's CSV of `floor,row,column,downlink_dbm,uplink_dbm,talk_test`. Floors keep the file's order. */
export function parseGrid(bytes: Uint8Array, name: string): Floor[] {
  if (bytes.length > MAX_GRID_BYTES) throw new BdacheckError('limit', `${name} is over 4 MB, too large for a grid.`);
  const table = readTable(decodeText(bytes, name), name);
  const columns = readColumns(table, GRID_COLUMNS, REQUIRED);
  refuseUnreadCells(table, columns);
  const entries = withMergedFloors(columns.rows.flatMap((row) => readEntry(table, row) ?? []));
  if (entries.length === 0) throw new BdacheckError('format', `${name} has its headings, but no areas.`);

  const byFloor = new Map<string, GridEntry[]>();
  for (const entry of entries) {
    if (entry.floor === '') throw lineError(table, entry.line, 'the floor is blank.');
    const key = entry.floor.toLowerCase();
    if (!byFloor.has(key)) byFloor.set(key, []);
    byFloor.get(key)?.push(entry);
  }
  if (byFloor.size > MAX_FLOORS) {
    throw new BdacheckError('limit', `${name} has ${byFloor.size} floors; the limit is ${MAX_FLOORS}.`);
  }
  return [...byFloor.values()].map((own) => floorOf(table, own));
}

function refuseUnreadCells(table: Table, { heading, titles }: NamedColumns<GridColumn>): void {
  const read = Object.values(titles);
  const unread = heading.cells.find((cell) => !read.includes(cell) && LOOKS_JUDGED.test(plainName(cell)));
  if (unread) {
    const cure = 'Keep one column headed daq, with the lower of the two ways, and one headed critical.';
    throw lineError(table, heading.line, `the column ${quoted(unread)} would not be judged. ${cure}`);
  }
  const long = table.rows.find((row) => row.line > heading.line && row.cells.length > heading.cells.length);
  if (long && table.separator === ',' && !long.text.startsWith('#')) {
    const cure = 'Write decimals with a point, and put a note that has a comma in quotation marks.';
    throw lineError(table, long.line, `there are more cells than headings. ${cure}`);
  }
}

/** A spreadsheet saves a merged cell in its first row alone. Then no floor is named twice in one test. */
function withMergedFloors(entries: GridEntry[]): GridEntry[] {
  const named = entries.filter((entry) => entry.floor !== '').map((entry) => `${entry.test} ${entry.floor}`);
  if (new Set(named).size < named.length) return entries;
  let floor = '';
  return entries.map((entry) => {
    floor = entry.floor || floor;
    return { ...entry, floor };
  });
}

function floorOf(table: Table, entries: GridEntry[]): Floor {
  const [first = [], retest = []] = [1, 2].map((test) => entries.filter((entry) => entry.test === test));
  return {
    name: entries[0]?.floor ?? '',
    first: gridOf(table, first),
    ...(retest.length > 0 && { retest: gridOf(table, retest) }),
  };
}

function gridOf(table: Table, entries: GridEntry[]): Grid {
  const lines = new Map<string, number>();
  for (const { area, floor, line } of entries) {
    const earlier = lines.get(placeOf(area));
    if (earlier !== undefined) {
      const cause = `floor ${quoted(floor)}, ${placeOf(area)} is on line ${earlier} already.`;
      throw lineError(
        table,
        line,
        `${cause} The rules allow one spot an area. A retest has 2 in a column headed test.`,
      );
    }
    lines.set(placeOf(area), line);
  }
  const extent = (key: 'row' | 'column'): number => Math.max(1, ...entries.map((entry) => entry.area[key]));
  const inside: Area[] = entries.filter((entry) => !entry.outside).map((entry) => entry.area);
  return {
    rows: extent('row'),
    columns: extent('column'),
    areas: inside.sort((a, b) => a.row - b.row || a.column - b.column),
  };
}
