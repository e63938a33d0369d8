import { hertzPerUnit, parseQuantity, toHertz } from '../numbers.ts';
import { lineError, plainName, quoted, type Row, type Table } from '../table.ts';

// An instrument's file is settings, then rows of points, and that again for each further trace.

/** A row as descriptions match it: its cells joined by commas, whatever separator the file has. */
export function spelled(row: Row): string {
  return row.cells.slice(0, 40).join(',').slice(0, 400).replace(/\s+/g, ' ');
}

/** Looks settings up by their whole name, so that `RBW` is never `RBW Filter` or `ZERO_SPAN_RBW`. */
export interface Settings {
  /** The cells after the first of these names that the file has, without the empty ones. */
  cells(...names: string[]): string[];
  text(...names: string[]): string | undefined;
  number(...names: string[]): number | undefined;
  /** By the unit beside the number, or else in hertz. */
  hertz(...names: string[]): number | undefined;
}

/** One run of points, and what leads up to it. */
export interface Block {
  settings: Settings;
  /** The row that announces the points. */
  opener: Row;
  /** From the opener to the next block's opener. The points come first. */
  rest: Row[];
  /** The first row of points. */
  first: string[];
}

/** More than any instrument has traces. */
const MAX_BLOCKS = 64;
const MAX_SETTING_ROWS = 5000;
const UNSET = /^[-–\s]+$/;

export function isPoint(row: Row | undefined): boolean {
  return /^[-+−]?[.,]?\d/.test(row?.cells[0] ?? '');
}

/**
 * Cuts a table at each opener. A block's settings are looked for from its opener upwards, so a trace's own come
 * before those of the whole file; or first downwards from the row that `ownSettings` matches.
 */
export function blocksOf(table: Table, opens: RegExp, ownSettings?: (opener: Row) => string): Block[] {
  const { rows } = table;
  const openers = rows.flatMap((row, at) => (!isPoint(row) && opens.test(spelled(row)) ? [at] : []));
  const beyond = rows[openers[MAX_BLOCKS] ?? -1];
  if (beyond) throw lineError(table, beyond.line, `the file has more than ${MAX_BLOCKS} traces.`);
  return openers.map((at, index) => {
    const opener = rows[at] as Row;
    const rest = rows.slice(at + 1, openers[index + 1]);
    const firstPoint = Math.max(0, rest.slice(0, 8).findIndex(isPoint));
    const above = rows
      .slice(0, at + 1 + firstPoint)
      .filter((row) => !isPoint(row))
      .slice(-MAX_SETTING_ROWS);
    const title = ownSettings && plainName(ownSettings(opener));
    const own = above.findIndex((row) => plainName(spelled(row)) === title);
    const settings = settingsIn(table, [...(own < 0 ? [] : above.slice(own)), ...above.toReversed()]);
    return { settings, opener, rest: rest.slice(firstPoint), first: rest[firstPoint]?.cells ?? [] };
  });
}

export function settingsIn(table: Table, rows: Row[]): Settings {
  const places = new Map<string, { row: Row; at: number }>();
  for (const row of rows) {
    // Some instruments put several settings on a line, so a name may stand in any cell that has another after it.
    row.cells.slice(0, Math.min(12, row.cells.length - 1)).forEach((cell, at) => {
      const name = plainName(cell.slice(0, 60));
      if (!places.has(name)) places.set(name, { row, at });
    });
  }
  const find = (names: string[]): { line: number; cells: string[] } => {
    const place = names.map((name) => places.get(plainName(name))).find((found) => found !== undefined);
    const cells = place?.row.cells.slice(place.at + 1).filter((cell) => cell !== '' && !UNSET.test(cell));
    return { line: place?.row.line ?? 0, cells: cells ?? [] };
  };
  const quantity = (names: string[]): { value: number; hertzPer: number } | undefined => {
    const { line, cells } = find(names);
    const [cell, unit = ''] = cells;
    if (cell === undefined || /^(?:auto|off)$/i.test(cell)) return undefined;
    const found = parseQuantity(cell, table.marks);
    if (!found) throw lineError(table, line, `${quoted(cell)} is no value for ${names[0]}.`);
    return { value: found.value, hertzPer: hertzPerUnit(found.unit || unit) ?? 1 };
  };
  return {
    cells: (...names) => find(names).cells,
    text: (...names) => find(names).cells[0],
    number: (...names) => quantity(names)?.value,
    hertz: (...names) => {
      const found = quantity(names);
      return found && toHertz(found.value, found.hertzPer);
    },
  };
}
