import Papa from 'papaparse';

export type CsvCell = string | number | boolean | null | undefined;

/** Writes rows as CSV. Text that a spreadsheet would run as a formula gets an apostrophe before it; numbers do not. */
export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  return `${Papa.unparse(rows as CsvCell[][], { newline: '\n', escapeFormulae: /^\s*[=+\-@\t\r]/ })}\n`;
}
