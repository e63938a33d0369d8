import { BdacheckError } from '../errors.ts';

/** Files that people pick by mistake, by their first bytes, and what to do instead. */
const OTHER_KINDS: [signature: string, kind: string, advice: string][] = [
  ['PK\x03\x04', 'a ZIP archive or a spreadsheet workbook', 'Save the sheet as CSV, or unpack the archive'],
  ['\xd0\xcf\x11\xe0', 'a spreadsheet workbook', 'Save the sheet as CSV'],
  ['%PDF', 'a PDF', 'Save the data as CSV'],
  ['\x89PNG', 'a picture', 'Save the data as CSV'],
  ['\xff\xd8\xff', 'a picture', 'Save the data as CSV'],
  ['\x1f\x8b', 'compressed with gzip', 'Unpack it first'],
  ['\xfd7zX', 'compressed with xz', 'Unpack it first'],
  ['BZh9', 'compressed with bzip2', 'Unpack it first'],
];
const SNIFF_BYTES = 4096;
/** Random bytes are 10 % control characters; text has next to none. */
const MAX_CONTROL_SHARE = 0.02;
/** Some handheld analyzers end every field with a NUL, which makes about a tenth of the file. */
const MAX_NUL_SHARE = 0.3;

/** Decodes a text file however it was saved, to lines that end in LF alone. `wanted` says what it is, if no table. */
export function decodeText(bytes: Uint8Array, name: string, wanted?: string): string {
  refuseOtherKinds(bytes, name, wanted);
  if (!looksLikeText(bytes)) throw new BdacheckError('format', `${name} is not a text file.`);
  const decoded = decode(bytes);
  if (decoded.endsWith('\0'.repeat(8))) {
    throw new BdacheckError('format', `${name} is cut off: it ends in zero bytes, as after a pulled USB stick.`);
  }
  const text = decoded
    .replace(/[\0\uFEFF\u200B]/g, '')
    .replace(/\r{0,2}\n|\r/g, '\n')
    // DOS programs end a file with Ctrl-Z.
    .replaceAll('\x1a', '');
  if (text.trim() === '') throw new BdacheckError('format', `${name} is empty.`);
  return text;
}

export function refuseOtherKinds(bytes: Uint8Array, name: string, wanted?: string): void {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  const found = OTHER_KINDS.find(([signature]) => start.startsWith(signature));
  if (!found) return;
  const [, kind, advice] = found;
  throw new BdacheckError('format', wanted ? `${name} is ${kind}, not ${wanted}.` : `${name} is ${kind}. ${advice}.`);
}

export function looksLikeText(bytes: Uint8Array): boolean {
  const start = decode(bytes.subarray(0, SNIFF_BYTES));
  const share = (pattern: RegExp): number => (start.match(pattern)?.length ?? 0) / Math.max(start.length, 50);
  return share(/[^\P{Cc}\0\t\n\f\r\x80-\x9f]/gu) <= MAX_CONTROL_SHARE && share(/\0/g) <= MAX_NUL_SHARE;
}

function decode(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // What Excel writes on Western Windows. Numbers read the same in every other code page.
    // Streaming keeps Node off a short cut that takes this for Latin-1 and loses dashes and curly quotes.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, 200);
  const zerosAt = (parity: number): number => start.filter((byte, at) => at % 2 === parity && byte === 0).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (even === 0 && odd > start.length * 0.4) return 'utf-16le';
  return odd === 0 && even > start.length * 0.4 ? 'utf-16be' : undefined;
}
