// Reads a ZIP (PKWARE's APPNOTE.TXT) as evidence. ZIP libraries smooth over repeated names, entries that the directory
// hides and sizes that lie, and those are just what would let two readers see two different records.
import { inflateRawSync } from 'node:zlib';
import { BdacheckError } from '../../errors.ts';
import { checkFileCount } from './limits.ts';

const SIGNATURES = { local: 0x04034b50, central: 0x02014b50, end: 0x06054b50, end64Locator: 0x07064b50 };
const HEADER_BYTES = { local: 30, central: 46, end: 22, end64Locator: 20 };
const EXTRA_FIELDS = { zip64: 0x0001, unicodePath: 0x7075 };
const FLAGS = { encrypted: 0x01, sizesFollow: 0x08 };
const METHODS = { stored: 0, deflated: 8 };
const IN_ZIP64_FIELD = 0xffffffff;
const LONGEST_COMMENT = 0xffff;
/** A data descriptor with its signature and 64-bit sizes. No entry fits in so little. */
const LONGEST_DESCRIPTOR = 24;
const UNIX_TYPE = { mask: 0o170000, plain: [0, 0o100000, 0o040000, 0o010000] };

export interface ZipEntry {
  name: string;
  /** As declared. Unpacking never gives more. */
  size: number;
  /** Undefined when the data is damaged. */
  unpack(): Buffer | undefined;
}

interface DirectoryEntry {
  name: Buffer;
  extra: Buffer;
  flags: number;
  method: number;
  size: number;
  packedSize: number;
  offset: number;
  unixType: number;
  nextAt: number;
}

/** Lists a ZIP without unpacking it. `problems` are the ways in which another program could read it differently. */
export function readZip(bytes: Uint8Array, name: string): { entries: ZipEntry[]; problems: string[] } {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  try {
    const directory = findDirectory(zip, name);
    checkFileCount(directory.count, name);
    const listed: DirectoryEntry[] = [];
    let at = directory.start;
    while (listed.length < directory.count) {
      const entry = readDirectoryEntry(zip, at, name);
      listed.push(entry);
      at = entry.nextAt;
    }
    if (at !== directory.end) throw damaged(name);
    return locateEntries(zip, listed, directory.start, name);
  } catch (error) {
    // Buffer throws this for an offset that points outside the file.
    throw error instanceof RangeError ? damaged(name) : error;
  }
}

function damaged(name: string): BdacheckError {
  return new BdacheckError('record', `${name} is cut off or damaged: its list of files cannot be read.`);
}

function findDirectory(zip: Buffer, name: string): { start: number; end: number; count: number } {
  const earliest = Math.max(0, zip.length - HEADER_BYTES.end - LONGEST_COMMENT);
  let at = zip.length - HEADER_BYTES.end;
  while (at >= earliest && zip.readUInt32LE(at) !== SIGNATURES.end) at--;
  if (at < earliest) {
    if (zip.toString('latin1', 0, 2) === 'PK') throw damaged(name);
    throw new BdacheckError('record', `${name} is not a record: it is ${zip.length ? 'not a ZIP file' : 'empty'}.`);
  }
  const locatorAt = at - HEADER_BYTES.end64Locator;
  if (locatorAt < 0 || zip.readUInt32LE(locatorAt) !== SIGNATURES.end64Locator) {
    return { start: zip.readUInt32LE(at + 16), end: at, count: zip.readUInt16LE(at + 10) };
  }
  const end = Number(zip.readBigUInt64LE(locatorAt + 8));
  return { start: Number(zip.readBigUInt64LE(end + 48)), end, count: Number(zip.readBigUInt64LE(end + 32)) };
}

function readDirectoryEntry(zip: Buffer, at: number, zipName: string): DirectoryEntry {
  if (zip.readUInt32LE(at) !== SIGNATURES.central) throw damaged(zipName);
  const extraAt = at + HEADER_BYTES.central + zip.readUInt16LE(at + 28);
  const commentAt = extraAt + zip.readUInt16LE(at + 30);
  const extra = zip.subarray(extraAt, commentAt);

  const zip64 = extraField(extra, EXTRA_FIELDS.zip64) ?? Buffer.alloc(0);
  let widened = 0;
  const wide = (value: number): number =>
    value === IN_ZIP64_FIELD ? Number(zip64.readBigUInt64LE(8 * widened++)) : value;
  return {
    name: zip.subarray(at + HEADER_BYTES.central, extraAt),
    extra,
    flags: zip.readUInt16LE(at + 8),
    method: zip.readUInt16LE(at + 10),
    // These three stand in the ZIP64 field in this order.
    size: wide(zip.readUInt32LE(at + 24)),
    packedSize: wide(zip.readUInt32LE(at + 20)),
    offset: wide(zip.readUInt32LE(at + 42)),
    unixType: zip.readUInt16LE(at + 40) & UNIX_TYPE.mask,
    nextAt: commentAt + zip.readUInt16LE(at + 32),
  };
}

function extraField(extra: Buffer, id: number): Buffer | undefined {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) === id) return extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
  }
  return undefined;
}

/** Walks the entries as a streaming reader would, and holds each against what the directory says of it. */
function locateEntries(
  zip: Buffer,
  listed: DirectoryEntry[],
  directoryAt: number,
  zipName: string,
): { entries: ZipEntry[]; problems: string[] } {
  const problems = new Set<string>();
  let end = 0;
  const expectNextAt = (offset: number): void => {
    if (offset < end) throw damaged(zipName);
    if (offset > end + LONGEST_DESCRIPTOR) problems.add('The ZIP holds data that its list of files leaves out.');
  };

  const entries = listed
    .toSorted((a, b) => a.offset - b.offset)
    .map((entry) => {
      const name = entry.name.toString();
      refuseUnreadable(entry, zipName);
      expectNextAt(entry.offset);
      const dataAt = entry.offset + HEADER_BYTES.local + localNameAndExtraBytes(zip, entry.offset);
      end = dataAt + entry.packedSize;
      if (!headersAgree(zip, entry)) problems.add(`The ZIP describes ${name} in two different ways.`);
      if (!UNIX_TYPE.plain.includes(entry.unixType)) problems.add(`${name} is a link or a device, not a file.`);
      const packed = zip.subarray(dataAt, end);
      return { name, size: entry.size, unpack: () => unpack(packed, entry) };
    });
  expectNextAt(directoryAt);
  return { entries, problems: [...problems] };
}

function localNameAndExtraBytes(zip: Buffer, at: number): number {
  return zip.readUInt16LE(at + 26) + zip.readUInt16LE(at + 28);
}

function refuseUnreadable(entry: DirectoryEntry, zipName: string): void {
  const encrypted = (entry.flags & FLAGS.encrypted) !== 0;
  if (!encrypted && Object.values(METHODS).includes(entry.method)) return;
  const how = encrypted ? 'with a password' : 'by a method other than Deflate';
  throw new BdacheckError('record', `${zipName} was zipped ${how}. Unzip it, and zip it again as a plain ZIP.`);
}

function headersAgree(zip: Buffer, entry: DirectoryEntry): boolean {
  const at = entry.offset;
  const nameAt = at + HEADER_BYTES.local;
  const extraAt = nameAt + zip.readUInt16LE(at + 26);
  // After a version and a checksum, this field holds a second name, which some programs prefer.
  const secondNames = [entry.extra, zip.subarray(extraAt, extraAt + zip.readUInt16LE(at + 28))].flatMap(
    (extra) => extraField(extra, EXTRA_FIELDS.unicodePath)?.subarray(5) ?? [],
  );
  const sizesFollow = (zip.readUInt16LE(at + 6) & FLAGS.sizesFollow) !== 0;
  return (
    zip.readUInt32LE(at) === SIGNATURES.local &&
    zip.readUInt16LE(at + 8) === entry.method &&
    (sizesFollow || [entry.packedSize, IN_ZIP64_FIELD].includes(zip.readUInt32LE(at + 18))) &&
    [zip.subarray(nameAt, extraAt), ...secondNames].every((name) => name.equals(entry.name))
  );
}

function unpack(packed: Buffer, entry: DirectoryEntry): Buffer | undefined {
  if (entry.method === METHODS.stored) return packed.length === entry.size ? packed : undefined;
  try {
    // With `info`, zlib also tells how much it read, which Node's types leave out.
    const options = { maxOutputLength: entry.size + 1, chunkSize: Math.max(64, entry.size + 1), info: true };
    const { buffer, engine } = inflateRawSync(packed, options) as unknown as {
      buffer: Buffer;
      engine: { bytesWritten: number };
    };
    return buffer.length === entry.size && engine.bytesWritten === packed.length ? buffer : undefined;
  } catch {
    return undefined;
  }
}
