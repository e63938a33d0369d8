// What a typed line means. Each reader gives undefined for a line that it does not accept.
import { homedir } from 'node:os';
import { NO_MARKS, parseNumber } from '../../formats/numbers.ts';

/** A number, bare or in `unit`. Any other unit is refused: 7000 mAh must not be taken for 7000 Ah. */
export function readAmount(text: string, unit: string): number | undefined {
  const hasUnit = text.toLowerCase().endsWith(unit.toLowerCase());
  return parseNumber(hasUnit ? text.slice(0, text.length - unit.length).trim() : text, NO_MARKS);
}

export function readYesOrNo(text: string): boolean | undefined {
  if (/^y(es)?$/i.test(text)) return true;
  return /^no?$/i.test(text) ? false : undefined;
}

/** A path as a shell would take it. A file that is dropped on a terminal comes in quotes, or with backslashes. */
export function readPath(text: string, platform: NodeJS.Platform = process.platform): string {
  const quoted = /^(?:& )?(["'])(.*)\1$/.exec(text)?.[2];
  if (quoted !== undefined) return quoted;
  const unescaped = platform === 'win32' ? text : text.replace(/\\(.)/g, '$1');
  return unescaped.replace(/^~(?=[\\/])/, () => homedir());
}
