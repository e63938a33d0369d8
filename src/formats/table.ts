import Papa from 'papaparse';
import { BdacheckError } from '../errors.ts';
import { type DecimalMarks, decimalMarksOf, NO_MARKS, parseNumber, parseQuantity } from './numbers.ts';

export interface Row {
  /** Counted from 1, as an editor does. */
  line: number;
  /** The line as it was written. */
  text: string;
  /** Trimmed and unquoted, without the empty ones at the end. There is at least one. */
  cells: string[];
}

/** A text file cut into cells. Empty rows are left out. */
export interface Table {
  name: string;
  rows: Row[];
  /** A space stands for any run of white space. */
  separator: string;
  marks: DecimalMarks;
  /** True if no line break follows the last row, as in a file that was cut off. */
  endsMidLine: boolean;
}

const MAX_LINES = 1_100_000;
/** In order of preference: a comma is also a decimal mark, so it counts last. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLED_LINES = 120;
const SAMPLED_CHARACTERS = 300;
const MAX_LINES_IN_CELL = 50;

/** Reads text from `decodeText` as a table, whatever its separator, quoting and decimal mark. */
export function readTable(text: string, name: string, knownSeparator?: string): Table {
  const lines = text.split(/\r?\n/, MAX_LINES + 1);
  if (lines.length > MAX_LINES) {
    throw new BdacheckError('limit', `${name} has more than ${MAX_LINES.toLocaleString('en-US')} lines.`);
  }
  const declared = /^"?sep=([^\w\s"]|\t)"?[,;\t]*$/i.exec(lines[0] ?? '')?.[1];
  if (declared) lines[0] = '';
  const separator = knownSeparator ?? declared ?? separatorOf(lines);
  const rows = rowsOf(lines, separator, name);
  const marks = decimalMarksOf(spreadSample(rows).flatMap((row) => row.cells.slice(0, 40)));
  // Semicolons are there because commas are decimal marks, even if some cells kept their points.
  marks.comma ||= separator === ';' && marks.point;
  return { name, rows, separator, marks, endsMidLine: rows.at(-1)?.line === lines.length };
}

/** The number in a cell, by the file's own decimal mark; undefined if the cell holds anything else. */
export function numberIn(table: Table, cell: string | undefined): number | undefined {
  return cell === undefined ? undefined : parseNumber(cell, table.marks);
}

export function isComment(row: Row): boolean {
  return /^#(?!N\/A|[A-Z/0]+[!?]|#+$)/.test(row.cells[0] ?? '');
}

/** An error that names the file and the line. */
export function lineError(table: Pick<Table, 'name'>, line: number, cause: string): BdacheckError {
  return new BdacheckError('format', `${table.name}, line ${line}: ${cause}`);
}

/** A cell in quotation marks, fit for a message: short, and with nothing that a terminal would obey. */
export function quoted(cell: string): string {
  return `"${cell.slice(0, 40).replace(/\p{Cc}/gu, ' ')}${cell.length > 40 ? '…' : ''}"`;
}

/** A name without its case, spaces and punctuation: `Talk test` and `talk_test` are both `talktest`. */
export function plainName(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function spreadSample<T>(items: T[]): T[] {
  const stride = Math.ceil(items.length / SAMPLED_LINES);
  return items.filter((_, index) => index % stride === 0);
}

/** The separator that sets the most numbers free. */
function separatorOf(lines: string[]): string {
  const sample = spreadSample(lines.filter((line) => /^\s*[^\s#!]/.test(line))).map((line) =>
    line
      .slice(0, SAMPLED_CHARACTERS)
      .replace(/"([^"]*)"/g, (_, inside: string) => (isNumber(inside) ? '0' : 'text'))
      .trimStart(),
  );
  const spaced = sample.filter((line) => {
    const numbersBetween = (gap: RegExp): boolean => line.trim().split(gap).every(isNumber);
    return numbersBetween(/\s+/) && !numbersBetween(/\t/);
  });
  if (spaced.length > sample.length / 2) return ' ';

  const scores = SEPARATORS.map((separator) => {
    const cut = sample.filter((line) => line.includes(separator));
    // The lines that hold it break a tie, as in a table that has only its heading so far.
    return cut.flatMap((line) => line.split(separator)).filter(isNumber).length + (cut.length > 0 ? 0.5 : 0);
  });
  const best = Math.max(...scores);
  if (best >= 1) return SEPARATORS[scores.indexOf(best)] as string;
  if (sample.some((line) => /^[\d.]+ +\S/.test(line) && !isNumber(line))) return ' ';
  return best > 0 ? (SEPARATORS[scores.indexOf(best)] as string) : ',';
}

function isNumber(cell: string): boolean {
  const unit = parseQuantity(cell.trim(), NO_MARKS)?.unit;
  return unit !== undefined && /^(?:[kmg]?hz|db.*)?$/i.test(unit);
}

function rowsOf(lines: string[], separator: string, name: string): Row[] {
  const rows: Row[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let text = lines[index] as string;
    let cells = cellsOf(text, separator);
    while (!cells) {
      if (++index >= lines.length || index - line > MAX_LINES_IN_CELL) {
        throw lineError({ name }, line, 'a quotation mark opens a cell and nothing closes it.');
      }
      text += `\n${lines[index]}`;
      cells = cellsOf(text, separator);
    }
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) rows.push({ line, text, cells });
  }
  return rows;
}

/** Undefined if a quoted cell goes on in the next line. */
function cellsOf(text: string, separator: string): string[] | undefined {
  if (separator === ' ') return text.trim().split(/\s+/);
  if (!text.includes('"') || /^\s*[#!]/.test(text)) return text.split(separator).map((cell) => cell.trim());
  const unpadded = text
    .split(separator)
    .map((piece) => piece.replace(/^(?: +|=)"/, '"'))
    .join(separator)
    .trimEnd();
  const { data, errors } = Papa.parse<string[]>(unpadded, { delimiter: separator, newline: '\n' });
  // A cell such as `"A" side` was typed by hand, and its quotation marks are part of the text.
  if (errors.some((error) => error.code === 'InvalidQuotes')) return text.split(separator).map((cell) => cell.trim());
  return errors.length > 0 ? undefined : (data[0] ?? []).map((cell) => cell.trim());
}
