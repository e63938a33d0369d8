import { BdacheckError } from '../errors.ts';
import { isComment, lineError, plainName, quoted, type Row, type Table } from './table.ts';

/** For each column, a pattern for its heading as `plainName` spells it, such as /^downlink(dbm)?$/. */
export type ColumnNames<Key extends string> = Record<Key, RegExp>;

export interface NamedRow<Key extends string> {
  line: number;
  /** Empty where the cell is blank or the table has no such column. */
  cells: Record<Key, string>;
}

export interface NamedColumns<Key extends string> {
  heading: Row;
  /** The headings as written, of the columns that the table has. */
  titles: Partial<Record<Key, string>>;
  rows: NamedRow<Key>[];
}

const MAX_TITLE_ROWS = 100;

/** Reads a table by its headings, in any order and letter case, below any title rows. */
export function readColumns<Key extends string>(
  table: Table,
  names: ColumnNames<Key>,
  required: readonly NoInfer<Key>[],
): NamedColumns<Key> {
  const keys = Object.keys(names) as Key[];
  const columnsIn = (row: Row, key: Key): number[] =>
    row.cells.flatMap((cell, column) => (names[key].test(plainName(cell)) ? [column] : []));
  const missingIn = (row: Row): Key[] => required.filter((key) => columnsIn(row, key).length === 0);

  const top = table.rows.slice(0, MAX_TITLE_ROWS);
  const heading = top.find((row) => missingIn(row).length === 0);
  if (!heading) {
    const missing = top.map(missingIn).sort((a, b) => a.length - b.length)[0] ?? required;
    throw new BdacheckError('format', `${table.name} has no column headed ${missing.join(' or ')}.`);
  }

  const titles: Partial<Record<Key, string>> = {};
  const places = keys.map((key) => {
    const [column, again] = columnsIn(heading, key);
    if (again !== undefined) {
      throw lineError(
        table,
        heading.line,
        `${quoted(heading.cells[again] ?? '')} is a second ${key} column. Keep one.`,
      );
    }
    if (column !== undefined) titles[key] = heading.cells[column];
    return [key, column ?? -1] as const;
  });

  const headingName = plainName(heading.text);
  const rows = table.rows
    .filter((row) => row.line > heading.line && plainName(row.text) !== headingName)
    // `#2,1,1,pass` is a row that begins with a name; a comment fills one cell, or has a space after its mark.
    .filter((row) => !(isComment(row) && (row.cells.length === 1 || /^#(?!\d)/.test(row.cells[0] ?? ''))))
    .map(({ line, cells }) => ({
      line,
      cells: Object.fromEntries(places.map(([key, column]) => [key, cells[column] ?? ''])) as Record<Key, string>,
    }));
  return { heading, titles, rows };
}
