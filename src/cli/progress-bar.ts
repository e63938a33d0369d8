import { printable } from './output.ts';

const BAR_WIDTH = 20;
const ERASE_LINE = '\r\x1b[K';

/** Redraws one line on standard error. Where that is not a terminal, it draws nothing. */
export function showProgress(doing: string, fraction: number, secondsLeft?: number): void {
  if (!process.stderr.isTTY) return;
  const filled = Math.round(Math.min(1, Math.max(0, fraction)) * BAR_WIDTH);
  const left = secondsLeft === undefined ? '' : `, ${Math.ceil(secondsLeft)} s left`;
  const line = `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '.')}] ${Math.round(fraction * 100)} %${left}  ${printable(doing)}`;
  process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(ERASE_LINE);
}
