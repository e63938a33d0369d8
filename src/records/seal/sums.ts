import { createHash } from 'node:crypto';

/** SHA-256, in hexadecimal. A record is known by that of its record.json. */
export function digestOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** What `sha256sum` writes. */
export function writeSums(files: ReadonlyMap<string, Uint8Array>): string {
  return [...files].map(([path, bytes]) => `${digestOf(bytes)}  ${path}\n`).join('');
}

/** Digests by path; undefined if a line is not a digest and a path, or a path is listed twice. */
export function parseSums(text: string): Map<string, string> | undefined {
  const sums = new Map<string, string>();
  for (const line of text.replace(/\r?\n$/, '').split(/\r?\n/)) {
    const [, digest, spelled] = /^([0-9a-f]{64}) [ *](?:\.\/)?(.+)$/is.exec(line) ?? [];
    const path = spelled?.normalize('NFC');
    if (!digest || !path || sums.has(path)) return undefined;
    sums.set(path, digest.toLowerCase());
  }
  return sums;
}
