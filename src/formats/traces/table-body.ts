import { BdacheckError } from '../../errors.ts';
import type { HeaderSettings } from '../capture-header.ts';
import { hertzPerUnit, parseQuantity } from '../numbers.ts';
import { isComment, plainName, type Row, type Table } from '../table.ts';
import { settingsIn } from './blocks.ts';
import { isLevelUnit } from './levels.ts';

/** The parts of a table that is in no known layout. */
export interface TableBody {
  /** What the rows above the heading say, in words that all makers use alike. */
  preamble: HeaderSettings;
  heading?: Row;
  rows: Row[];
}

const MAX_PREAMBLE_ROWS = 1000;
/** These have numbers between commas too. */
const JSON_OR_MARKUP = /^\s*(?:\{|\[\s*(?:[{["]|$)|<[?!]|<html)/i;

export function namesFrequency(title: string): boolean {
  return /^freq|^f?[kmg]?hz$|^f$|frequen/.test(plainName(title));
}

export function bodyOf(table: Table): TableBody {
  const isNumber = (cell: string): boolean =>
    /^(?:[kmg]?hz|db.*)?$/i.test(parseQuantity(cell, table.marks)?.unit ?? '?');
  const isHeading = (row: Row): boolean => row.cells.length > 1 && !row.cells.some(isNumber);

  const lines = table.rows.filter((row) => !isComment(row));
  let first = lines.slice(0, MAX_PREAMBLE_ROWS).findIndex((row) => splitTraces(row).cells.filter(isNumber).length >= 2);
  if (first < 0 || JSON_OR_MARKUP.test(lines[0]?.text ?? '')) {
    throw new BdacheckError(
      'format',
      `${table.name} is not a trace: it has no rows of frequency and level, and is in no instrument's format that bdacheck knows.`,
    );
  }
  // Rows whose levels are all missing have one number only.
  while (isNumber(lines[first - 1]?.cells[0] ?? '')) first--;
  const above = lines.slice(0, first);
  const near = withUnitsJoined(above.slice(-3));
  const heading =
    near.findLast((row) => isHeading(row) && row.cells.some(namesFrequency)) ?? near.slice(-1).find(isHeading);
  // Under a heading, a row with a number is a point even if it is damaged, and must not pass for a title.
  const damaged = heading ? above.findIndex((row) => row.line > heading.line && row.cells.some(isNumber)) : -1;
  const rows = lines.slice(damaged < 0 ? first : damaged).filter((row) => row.text !== heading?.text);
  return {
    preamble: preambleOf(
      table,
      above.filter((row) => row.line < (heading?.line ?? Infinity)),
    ),
    heading,
    rows: heading ? rows : rows.map(splitTraces),
  };
}

/** A row of nothing but units belongs to the heading above it. */
function withUnitsJoined(rows: Row[]): Row[] {
  const [titles, units] = rows.slice(-2);
  const unitIn = (cell = ''): string => cell.replace(/[()[\]-]/g, '');
  const isUnit = (unit: string): boolean => unit === '' || isLevelUnit(unit) || /^[kmg]?hz$/i.test(unit);
  if (!titles?.cells.some(namesFrequency) || !units?.cells.map(unitIn).every(isUnit)) return rows;
  return [{ ...titles, cells: titles.cells.map((title, at) => `${title} ${unitIn(units.cells[at])}`.trim()) }];
}

/** An unknown instrument's dBµV must not pass for dBm, nor half of its trace for the whole. */
function preambleOf(table: Table, rows: Row[]): HeaderSettings {
  const settings = settingsIn(table, rows);
  const unit = settings.text('Y Axis Units', 'Y Axis Unit', 'y-Unit', 'Amplitude Units', 'Units', 'Unit');
  const rbwNames = ['RBW', 'Resolution Bandwidth'];
  // Makers write a bare RBW in hertz or in megahertz, so it counts only with its unit.
  const rbwHz =
    hertzPerUnit(
      settings
        .cells(...rbwNames)
        .slice(0, 2)
        .join(' '),
    ) && settings.hertz(...rbwNames);
  const points = settings.number('Number of Points');
  return {
    ...(unit && isLevelUnit(unit) && { unit }),
    ...(rbwHz && rbwHz > 0 && { rbwHz }),
    ...(points && { points }),
  };
}

/** The tinySA puts a space, not a comma, between the levels of its traces. */
function splitTraces(row: Row): Row {
  const [frequency, levels] = row.cells;
  if (row.cells.length !== 2 || !levels || !/^\S+\d +-?\d/.test(levels)) return row;
  return { ...row, cells: [frequency as string, ...levels.split(/ +/)] };
}
