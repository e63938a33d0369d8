import { BdacheckError } from '../errors.ts';
import { readWhole } from '../storage/files.ts';
import { readColumns } from './columns.ts';
import { hertzPerUnit, parseQuantity, toHertz } from './numbers.ts';
import { isComment, lineError, plainName, quoted, type Row, readTable, type Table } from './table.ts';
import { decodeText } from './text.ts';

export interface Channel {
  frequencyHz: number;
  name?: string;
}

interface Entry {
  line: number;
  frequency: string;
  name: string;
  /** The heading over the frequency, which may name its unit. */
  title: string;
}

const MAX_BYTES = 2 ** 20;
const MAX_CHANNELS = 5000;
/** Land mobile radio lies within these, and they are under 1,000 times apart, so a number's size tells its unit. */
const LOWEST_HZ = 25e6;
const HIGHEST_HZ = 6e9;
const COLUMNS = {
  frequency: /^(?:(?:channel|cent(?:er|re))?(?:freq|frequency|frequencies|frequenz)(?:in)?(?:[kmg]?hz)?|[kmg]?hz)$/,
  name: /^(?:channel)?name$/,
};
const LEVEL_HEADING = /^(?:sweep\d|level|amplitude|magnitude|power)|dbm$/;

export async function readChannels(path: string): Promise<Channel[]> {
  return parseChannels(await readWhole(path, MAX_BYTES), path);
}

/** Reads a list of `frequency_mhz,name`, in MHz or Hz, with or without its heading. A heading alone lists none. */
export function parseChannels(bytes: Uint8Array, name: string): Channel[] {
  if (bytes.length > MAX_BYTES) throw new BdacheckError('limit', `${name} is over 1 MB, too large for a channel list.`);
  const table = withDecimalCommas(readTable(decodeText(bytes, name), name));
  const heading = table.rows.find((row) => row.cells.some((cell) => COLUMNS.frequency.test(plainName(cell))));
  const entries = heading ? entriesByHeading(table) : entriesByContent(table);
  if (entries.length > MAX_CHANNELS) {
    throw new BdacheckError('limit', `${name} lists ${entries.length} channels; the limit is ${MAX_CHANNELS}.`);
  }
  return entries.map((entry) => ({
    frequencyHz: frequencyOf(table, entry),
    ...(entry.name && { name: entry.name.normalize() }),
  }));
}

/** A European list of one column, `851,0125`, has no separator: its comma is the decimal mark. */
function withDecimalCommas(table: Table): Table {
  const listed = table.rows.filter((row) => /^\d/.test(row.cells[0] ?? ''));
  const isFraction = (row: Row): boolean => /^\d{2,4}(?:,\d+)?(?: ?MHz)?$/i.test(row.text.trim());
  if (table.separator !== ',' || !listed.every(isFraction)) return table;
  const rows = table.rows.map((row) => (isFraction(row) ? { ...row, cells: [row.text.trim()] } : row));
  return { ...table, rows };
}

function entriesByHeading(table: Table): Entry[] {
  const { heading, titles, rows } = readColumns(table, COLUMNS, ['frequency']);
  // A trace taken for a channel list would explain every peak as a carrier.
  if (titles.name === undefined && heading.cells.some((cell) => LEVEL_HEADING.test(plainName(cell)))) {
    throw lineError(table, heading.line, 'this is a trace of levels, not a channel list (frequency_mhz,name).');
  }
  refuseLevels(table, heading.cells.length === 2 || titles.name === undefined ? table.rows : []);
  for (const row of table.rows.filter(({ line }) => line > heading.line && table.separator === ',')) {
    if (row.cells.length > heading.cells.length && /(?:^|,)\d{2,4},\d{2,}(?:,|$)/.test(row.text)) {
      throw lineError(table, row.line, 'a comma is both the decimal mark and the separator. Write 851.0125.');
    }
  }
  const isUnitsRow = (frequency: string): boolean => /^[([]?[kmg]?hz[)\]]?$/i.test(frequency);
  return rows
    .filter(({ cells }) => !isUnitsRow(cells.frequency))
    .map(({ line, cells }) => ({ line, ...cells, title: titles.frequency ?? '' }));
}

function entriesByContent(table: Table): Entry[] {
  const isFrequency = (cell: string): boolean => (parseQuantity(cell, table.marks)?.value ?? 0) >= LOWEST_HZ / 1e6;
  const rows = table.rows.filter((row) => !isComment(row));
  const first = rows.findIndex((row) => row.cells.some(isFrequency));
  if (first < 0) throw new BdacheckError('format', `${table.name} is not a channel list (frequency_mhz,name).`);
  const listed = rows.slice(first);
  refuseLevels(table, listed);
  const [top] = listed as [Row];
  const column = top.cells.findIndex(isFrequency);
  if (top.cells.filter(isFrequency).length > 1) {
    throw lineError(table, top.line, 'two cells could be the frequency. Head the right column frequency_mhz.');
  }
  return listed.map(({ line, cells }) => ({
    line,
    frequency: cells[column] ?? '',
    name: cells.filter((_, at) => at !== column).join(' '),
    title: '',
  }));
}

function refuseLevels(table: Table, rows: Row[]): void {
  const levels = rows.filter((row) => row.cells.some((cell) => (parseQuantity(cell, table.marks)?.value ?? 0) < 0));
  if (levels[0] && levels.length > rows.length / 2) {
    throw lineError(table, levels[0].line, 'this is a trace of levels, not a channel list (frequency_mhz,name).');
  }
}

function frequencyOf(table: Table, entry: Entry): number {
  const written = parseQuantity(entry.frequency, table.marks);
  if (!written || (written.unit !== '' && hertzPerUnit(written.unit) === undefined)) {
    const cause = entry.frequency === '' ? 'the frequency is blank' : `${quoted(entry.frequency)} is not a frequency`;
    throw lineError(table, entry.line, `${cause}. Write it like 851.0125.`);
  }
  const stated = hertzPerUnit(written.unit);
  const frequencyHz = (stated ? [stated] : [hertzPerUnit(entry.title) ?? 1e6, 1e6, 1e3, 1])
    .map((hertzPer) => toHertz(written.value, hertzPer))
    .find((hz) => hz >= LOWEST_HZ && hz <= HIGHEST_HZ);
  if (frequencyHz === undefined) {
    throw lineError(
      table,
      entry.line,
      `${quoted(entry.frequency)} is no radio channel, which lie from 25 to 6000 MHz.`,
    );
  }
  return frequencyHz;
}
