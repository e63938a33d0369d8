import { type Remark, remarkText, type Verdict } from '../checks/verdict.ts';

export const COULD_NOT_RUN = 2;
const EXIT_CODES: Record<Verdict, number> = { pass: 0, fail: 1, inconclusive: 3 };

/** Text from a file or an instrument must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export function say(...lines: string[]): void {
  console.log(printable(lines.join('\n')));
}

/** Prints one object for programs, or the lines for people. */
export function answer(options: { json?: boolean }, object: object, lines: () => string[]): void {
  if (options.json) console.log(JSON.stringify(object));
  else say(...lines());
}

export function exitWith(verdict: Verdict): void {
  process.exitCode = EXIT_CODES[verdict];
}

export function remarkLine(remark: Remark): string {
  return `  ${remark.verdict === 'note' ? 'Note' : remark.verdict.toUpperCase()}: ${remarkText(remark)}`;
}

/** Lines with the cells in columns. */
export function table(rows: string[][]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = (rows[0] ?? []).map((_, column) => width(column));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')}`.trimEnd());
}
