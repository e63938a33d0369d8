import { BdacheckError } from '../../errors.ts';
import { hertzPerUnit, NO_MARKS, parseNumber, parseQuantity, toHertz } from '../numbers.ts';
import { lineError, quoted, type Row, type Table } from '../table.ts';

/** The numbers of a trace file, in the file's own level unit. */
export interface Points {
  frequenciesHz: Float64Array;
  columns: Float64Array[];
}

/** Where a row keeps its numbers. */
export interface RowLayout {
  frequencyColumn: number;
  levelColumns: number[];
  hertzPer: number;
  /** How many rows the header announces. */
  declaredPoints?: number;
}

export const MAX_POINTS = 1_000_001;
export const MAX_LEVELS = 16_000_000;
const HIGHEST_HZ = 2e12;
/** How C libraries, spreadsheets and instruments spell "no value". */
const NO_VALUE = /^(?:[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|1[.,]#\w*)|#?n\/?a|null|-(?: ?-)*|)$/i;

export function cutOffError(table: Table, evidence: string): BdacheckError {
  return lineError(table, table.rows.at(-1)?.line ?? 1, `the file is cut off: ${evidence}. Save or copy it again.`);
}

/** Reads rows of frequency and levels. Any doubt about a row is an error; a missing level is NaN. */
export function readPoints(table: Table, rows: Row[], layout: RowLayout): Points {
  checkCount(table, rows, layout.declaredPoints);
  checkSize(table, rows.length, layout.levelColumns.length);
  const width = layout.levelColumns.reduce((last, at) => Math.max(last, at), layout.frequencyColumn) + 1;
  checkLastRow(table, rows, width);
  const frequenciesHz = new Float64Array(rows.length);
  const columns = layout.levelColumns.map(() => new Float64Array(rows.length));
  rows.forEach((row, point) => {
    // A blank cell is a missing bin. A cell that is not there at all has moved the ones after it.
    if (row.cells.length < width && row.text.split(table.separator).length < width) {
      throw lineError(table, row.line, `this row is cut off or damaged: it lacks some of its ${width} cells.`);
    }
    frequenciesHz[point] = frequencyIn(table, row, row.cells[layout.frequencyColumn], layout.hertzPer);
    columns.forEach((levels, index) => {
      levels[point] = levelIn(table, row, row.cells[layout.levelColumns[index] as number]);
    });
  });
  return { frequenciesHz, columns };
}

export function frequencyIn(table: Table, row: Row, cell: string | undefined, hertzPer: number): number {
  const written = parseQuantity(cell ?? '', table.marks);
  const scale = written?.unit ? hertzPerUnit(written.unit) : hertzPer;
  const hz = written && scale ? toHertz(written.value, scale) : Number.NaN;
  if (!(Math.abs(hz) <= HIGHEST_HZ)) throw lineError(table, row.line, `${quoted(cell ?? '')} is not a frequency.`);
  return hz;
}

export function levelIn(table: Table, row: Row, cell = ''): number {
  // Nearly every level is a plain negative number, and this is the hot spot of reading.
  const plain = cell[0] === '-' ? Number(cell) : Number.NaN;
  // No level runs into thousands, so a point or a comma in one is always its decimal mark.
  const level = Number.isFinite(plain) ? plain : parseNumber(cell, NO_MARKS);
  if (level !== undefined) return level;
  if (NO_VALUE.test(cell)) return Number.NaN;
  const written = parseQuantity(cell, NO_MARKS);
  if (written && /^db/i.test(written.unit)) return written.value;
  throw lineError(table, row.line, `${quoted(cell)} is not a level.`);
}

export function checkSize(table: Table, points: number, sweeps: number): void {
  if (points > MAX_POINTS || points * sweeps > MAX_LEVELS) {
    throw new BdacheckError(
      'limit',
      `${table.name} has ${points} points in ${sweeps} sweeps; the limit is ${MAX_POINTS} points and 16 million levels.`,
    );
  }
}

function checkCount(table: Table, rows: Row[], declared: number | undefined): void {
  if (declared !== undefined && rows.length < declared) {
    const line = rows.at(-1)?.line ?? table.rows.at(-1)?.line ?? 1;
    throw lineError(table, line, `the trace is cut off: it has ${rows.length} of its ${declared} points.`);
  }
  if (declared !== undefined && rows.length > declared) {
    throw lineError(table, rows.at(-1)?.line ?? 1, `there are ${rows.length} points, but the header says ${declared}.`);
  }
  if (rows.length < 2) throw cutOffError(table, rows.length === 0 ? 'it has no points' : 'it has only one point');
}

/** A file that ends inside its last row may have lost cells, or digits: -83.70 would read as a strong -8. */
export function checkLastRow(table: Table, rows: Row[], width: number): void {
  const last = rows.at(-1);
  if (!last || !table.endsMidLine || last.line !== table.rows.at(-1)?.line) return;
  const before = rows.slice(-500, -1);
  if (last.cells.length < width && before.some((row) => row.cells.length >= width)) {
    throw cutOffError(table, 'its last row is incomplete');
  }
  const cell = last.cells.at(-1) ?? '';
  const others = before.map((row) => row.cells.at(-1) ?? '').filter((other) => /\d/.test(other));
  if (!last.text.endsWith(cell) || others.length === 0 || /^-?(?:nan|inf)$/i.test(cell)) return;
  if (looksShortened(cell, others)) throw cutOffError(table, `it ends in the middle of a number, ${quoted(cell)}`);
}

/** Whether a number has fewer digits than any other of its column. */
function looksShortened(cell: string, others: string[]): boolean {
  const decimals = (text: string): number => /[.,]\d*/.exec(text)?.[0].length ?? 0;
  const exponent = (text: string): string => /e[-+]?\d*$/i.exec(text)?.[0] ?? '';
  if (/[-+.,e]$/i.test(cell)) return true;
  if (exponent(cell) !== '' || others.every(exponent)) {
    return !/\d\d/.test(exponent(cell)) && others.every((other) => exponent(other) !== exponent(cell));
  }
  const lostDigits = decimals(cell) === 0 && others.every((other) => other.search(/[.,]|$/) > cell.length);
  return lostDigits || others.every((other) => decimals(other) > decimals(cell));
}

/** Puts the points in rising order of frequency, and refuses a frequency that comes twice. */
export function ascending(table: Table, rows: Row[], points: Points): Points {
  const { frequenciesHz } = points;
  if (frequenciesHz.every((hz, at) => at === 0 || hz > (frequenciesHz[at - 1] as number))) return points;
  const hzAt = (point: number): number => frequenciesHz[point] as number;
  const order = Array.from(frequenciesHz.keys()).sort((a, b) => hzAt(a) - hzAt(b));
  const repeated = order.find((point, at) => at > 0 && hzAt(point) === hzAt(order[at - 1] as number));
  if (repeated !== undefined) {
    throw lineError(
      table,
      rows[repeated]?.line ?? 1,
      `the frequency ${hzAt(repeated)} Hz comes twice. A zero-span trace is no spectrum; if a spreadsheet rounded the frequencies, use the original file.`,
    );
  }
  const sorted = (values: Float64Array): Float64Array => Float64Array.from(order, (point) => values[point] as number);
  return { frequenciesHz: sorted(frequenciesHz), columns: points.columns.map(sorted) };
}
