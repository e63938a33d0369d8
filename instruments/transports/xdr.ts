import { BdacheckError } from '../../src/errors.ts';

/** A number is an unsigned 32-bit word. Text and bytes get their length before them and padding after (RFC 4506). */
export type XdrValue = number | string | Uint8Array;

export function encodeXdr(values: readonly XdrValue[]): Buffer {
  const items = values.map((value) => (typeof value === 'string' ? Buffer.from(value, 'latin1') : value));
  const sizeOf = (item: number | Uint8Array): number => 4 + (typeof item === 'number' ? 0 : padded(item.length));
  const bytes = Buffer.alloc(items.reduce<number>((sum, item) => sum + sizeOf(item), 0));
  let at = 0;
  for (const item of items) {
    bytes.writeUInt32BE(typeof item === 'number' ? item : item.length, at);
    if (typeof item !== 'number') bytes.set(item, at + 4);
    at += sizeOf(item);
  }
  return bytes;
}

/** Reads the values of one record in order. */
export class XdrReader {
  readonly #bytes: Buffer;
  #at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  word(): number {
    return this.#next(4).readUInt32BE();
  }

  bytes(): Buffer {
    return this.#next(this.word());
  }

  skipWords(count: number): void {
    this.#next(4 * count);
  }

  #next(length: number): Buffer {
    if (this.#at + length > this.#bytes.length)
      throw new BdacheckError('instrument', 'A VXI-11 message was cut short.');
    const bytes = this.#bytes.subarray(this.#at, this.#at + length);
    this.#at += padded(length);
    return bytes;
  }
}

/** XDR and USBTMC both fill up to a multiple of four bytes. */
export function padded(length: number): number {
  return Math.ceil(length / 4) * 4;
}
