import { BdacheckError } from '../../errors.ts';
import { decodeText } from '../text.ts';
import type { BinaryFile } from './binary-file.ts';

/** A file inside an archive. It is read where it lies, never unpacked. */
export interface Member {
  name: string;
  byteOffset: number;
  bytes: number;
}

const BLOCK = 512;
const MAX_HEADERS = 1000;
const MAX_METADATA_BYTES = 16 * 2 ** 20;

/** Old archives have no signature, but every header has a checksum. */
export function isTarHeader(header: Buffer): boolean {
  if (header.length < BLOCK) return false;
  const sum = header.subarray(0, BLOCK).reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 32 : byte), 0);
  return sum === Number.parseInt(header.toString('latin1', 148, 156), 8);
}

export function tarMembers(file: BinaryFile): Member[] {
  const members: Member[] = [];
  let extended: Partial<Member> = {};
  for (let position = 0, count = 0; position < file.size; count++) {
    const header = file.bytesAt(position, BLOCK);
    if (header.every((byte) => byte === 0)) break;
    if (count === MAX_HEADERS) throw new BdacheckError('limit', `${file.path} holds over ${MAX_HEADERS} files.`);
    const member = {
      name: textOf(header.subarray(0, 100)),
      byteOffset: position + BLOCK,
      bytes: sizeOf(header),
      ...extended,
    };
    if (!isTarHeader(header) || !(member.bytes >= 0 && member.byteOffset + member.bytes <= file.size)) {
      throw new BdacheckError('format', `${file.path} is cut off or damaged: the archive ends inside a file.`);
    }
    const kind = header.toString('latin1', 156, 157);
    extended =
      kind === 'x' || kind === 'L'
        ? extensionOf(kind, file.bytesAt(member.byteOffset, Math.min(member.bytes, 8192)))
        : {};
    const name = member.name.split(/[/\\]/).at(-1) ?? '';
    // macOS adds a hidden twin of every file.
    if ((kind === '0' || kind === '\0') && !name.startsWith('._')) members.push({ ...member, name });
    position = member.byteOffset + Math.ceil(member.bytes / BLOCK) * BLOCK;
  }
  return members;
}

export function memberText(file: BinaryFile, member: Member): string {
  if (member.bytes > MAX_METADATA_BYTES) {
    throw new BdacheckError('limit', `${file.path}: the description of the recording is over 16 MB.`);
  }
  return decodeText(file.bytesAt(member.byteOffset, member.bytes), file.path);
}

function textOf(field: Buffer): string {
  return field.toString('utf8').split('\0')[0] ?? '';
}

/** Octal, or from 8 GB up a big-endian number behind a flag. */
function sizeOf(header: Buffer): number {
  return header[124] === 0x80 && header.length >= BLOCK
    ? header.readUIntBE(130, 6)
    : Number.parseInt(header.toString('latin1', 124, 136), 8);
}

/** A long name or a large size comes in a record before the header that it belongs to. */
function extensionOf(kind: string, content: Buffer): Partial<Member> {
  const text = textOf(content);
  const name = kind === 'L' ? text : /^\d+ path=(.*)$/m.exec(text)?.[1];
  const size = /^\d+ size=(\d+)$/m.exec(text)?.[1];
  return { ...(name && { name }), ...(size && { bytes: Number(size) }) };
}
