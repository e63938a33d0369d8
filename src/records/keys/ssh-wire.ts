/** Joins fields as SSH does (RFC 4251, section 5): each has its length before it, in four bytes. */
export function packFields(...fields: (Uint8Array | string)[]): Buffer {
  return Buffer.concat(
    fields.flatMap((field) => {
      const bytes = Buffer.from(field);
      const length = Buffer.alloc(4);
      length.writeUInt32BE(bytes.length);
      return [length, bytes];
    }),
  );
}

/** The reverse of `packFields`. Bytes that are not whole fields give none. */
export function unpackFields(packed: Buffer): Buffer[] {
  const fields: Buffer[] = [];
  let at = 0;
  while (at + 4 <= packed.length) {
    const end = at + 4 + packed.readUInt32BE(at);
    fields.push(packed.subarray(at + 4, end));
    at = end;
  }
  return at === packed.length ? fields : [];
}
