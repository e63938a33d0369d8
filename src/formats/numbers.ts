/** Which decimal marks a file is seen to use. It is decided from the file, never from the computer's language. */
export interface DecimalMarks {
  point: boolean;
  comma: boolean;
}

export const NO_MARKS: DecimalMarks = { point: false, comma: false };

const MAX_NUMBER_LENGTH = 64;
const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const COMMA_DECIMAL = /^[-+]?\d*,\d+(?:e[-+]?\d+)?$/i;
const COMMA_GROUPS = /^[-+]?[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d+)?$/;
const POINT_GROUPS = /^[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/;
const SPACE_GROUPS = /^[-+]?\d{1,3}(?:[ '’\u00a0\u202f\u2009]\d{3})+(?:[.,]\d+)?$/;
/** `1,234` and `1.234` could be either a fraction or thousands. */
const EITHER_WAY = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

export function decimalMarksOf(cells: Iterable<string>): DecimalMarks {
  const marks = { point: false, comma: false };
  for (const cell of cells) {
    if (cell.length > MAX_NUMBER_LENGTH || EITHER_WAY.test(cell)) continue;
    if (COMMA_DECIMAL.test(cell) || POINT_GROUPS.test(cell)) marks.comma = true;
    else if (COMMA_GROUPS.test(cell) || (cell.includes('.') && PLAIN.test(cell))) marks.point = true;
  }
  return marks;
}

/** The number that a whole cell spells. `-1.#J`, `12 dogs` and an empty cell spell none. */
export function parseNumber(cell: string, marks: DecimalMarks): number | undefined {
  if (cell.length > MAX_NUMBER_LENGTH) return undefined;
  const pointGroups = marks.comma && !marks.point;
  const value = Number(!pointGroups && PLAIN.test(cell) ? cell : plainSpelling(cell, marks));
  return Number.isFinite(value) ? value : undefined;
}

function plainSpelling(cell: string, marks: DecimalMarks): string | undefined {
  const text = cell
    .normalize('NFKC')
    .replace(/^'/, '')
    .replace(/^[−–‑‐]/, '-');
  if (EITHER_WAY.test(text)) {
    const isGroup = text.includes(',') ? marks.point && !marks.comma : marks.comma && !marks.point;
    return text.replace(/[.,]/, isGroup ? '' : '.');
  }
  if (PLAIN.test(text)) return text;
  if (COMMA_DECIMAL.test(text)) return text.replace(',', '.');
  if (COMMA_GROUPS.test(text)) return text.replaceAll(',', '');
  if (POINT_GROUPS.test(text)) return text.replaceAll('.', '').replace(',', '.');
  return SPACE_GROUPS.test(text) ? text.replace(/[ '’]/g, '').replace(',', '.') : undefined;
}

export interface Quantity {
  value: number;
  /** As written; empty for a bare number. */
  unit: string;
}

/** A number with or without a unit after it: `15kHz`, `-80,5 dBm`. */
export function parseQuantity(cell: string, marks: DecimalMarks): Quantity | undefined {
  if (cell.length > MAX_NUMBER_LENGTH) return undefined;
  const unit = /[a-zµμ][a-zµμ/]*$/i.exec(cell)?.[0] ?? '';
  const value = parseNumber(cell.slice(0, cell.length - unit.length).trim(), marks);
  return value === undefined ? undefined : { value, unit };
}

const HERTZ_PER: Record<string, number> = { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 };

/** The hertz in the frequency unit that a text names, as `MHz`, `frequency_mhz` or `Freq. [Hz]` do. */
export function hertzPerUnit(text: string): number | undefined {
  return HERTZ_PER[/[kmg]?hz(?![a-z])/.exec(text.normalize('NFKC').toLowerCase())?.[0] ?? ''];
}

/** Scales to hertz and drops the rounding error, so that 851.0125 MHz is 851012500 exactly. */
export function toHertz(value: number, hertzPer: number): number {
  return hertzPer === 1 ? value : Math.round(value * hertzPer * 1e3) / 1e3;
}
