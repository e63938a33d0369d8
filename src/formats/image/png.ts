import { crc32, deflateSync, inflateSync } from 'node:zlib';
import { BdacheckError } from '../../errors.ts';

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
/** A 36 by 24 inch sheet at 240 dpi. Drawing a PNG means unpacking it, at up to 8 bytes a pixel. */
const MAX_PIXELS = 50e6;
const GREY = 0;
const PALETTE = 3;
const CHANNELS: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const LAST_FILTER = 4;
/** Each pass of an interlaced picture: first column, first row, column step, row step. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
] as const;

interface Chunk {
  type: string;
  data: Buffer;
}

interface Header {
  width: number;
  height: number;
  bitsPerPixel: number;
  colourType: number;
  interlaced: boolean;
}

export function isPng(bytes: Uint8Array): boolean {
  return SIGNATURE.equals(bytes.subarray(0, SIGNATURE.length));
}

/** Unpacks the whole picture, since a damaged one would otherwise show as an empty plan in a signed report. */
export function pngSize(bytes: Uint8Array): { width: number; height: number } {
  const chunks = readChunks(bytes);
  const header = readHeader(chunks);
  const { width, height } = header;
  if (width * height > MAX_PIXELS) {
    const limit = `${MAX_PIXELS / 1e6} million`;
    throw new BdacheckError('limit', `it has ${width} × ${height} pixels; the limit is ${limit}. Export it smaller.`);
  }
  if (header.interlaced && header.bitsPerPixel < 8) {
    throw new BdacheckError('format', 'it is an interlaced PNG of few colours. Save it again without interlacing.');
  }
  if (header.colourType === PALETTE && !dataOf(chunks, 'PLTE')) throw new Error('no palette');
  checkRows(chunks, header);
  return { width, height };
}

/**
 * The picture as it looks on white paper, where it marks some colours as transparent. The PDF library misreads that
 * mark, and would drop the black lines of a grey plan.
 */
export function onWhite(png: Uint8Array): Uint8Array {
  const chunks = readChunks(png);
  const alphas = dataOf(chunks, 'tRNS');
  if (!alphas) return png;
  const blend = (value: number, index: number): number =>
    Math.round(255 - ((255 - value) * (alphas[Math.floor(index / 3)] ?? 255)) / 255);
  const indexed = readHeader(chunks).colourType === PALETTE;
  return writeChunks(
    chunks
      .filter(({ type }) => type !== 'tRNS')
      .map(({ type, data }) => ({ type, data: indexed && type === 'PLTE' ? Buffer.from(data.map(blend)) : data })),
  );
}

/** A PNG of one grey byte a pixel, row by row. */
export function greyPng(pixels: Uint8Array, width: number): Uint8Array {
  const height = pixels.length / width;
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, GREY, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const rows = Buffer.alloc((width + 1) * height);
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  return writeChunks([
    { type: 'IHDR', data: header },
    { type: 'IDAT', data: deflateSync(rows) },
    { type: 'IEND', data: Buffer.alloc(0) },
  ]);
}

function readHeader(chunks: Chunk[]): Header {
  const data = dataOf(chunks, 'IHDR') ?? Buffer.alloc(0);
  const colourType = data.readUInt8(9);
  const header = {
    width: data.readUInt32BE(0),
    height: data.readUInt32BE(4),
    bitsPerPixel: data.readUInt8(8) * (CHANNELS[colourType] ?? 0),
    colourType,
    interlaced: data.readUInt8(12) === 1,
  };
  if (header.width * header.height * header.bitsPerPixel === 0) throw new Error('no size');
  return header;
}

function checkRows(chunks: Chunk[], { width, height, bitsPerPixel, interlaced }: Header): void {
  const passes = (interlaced ? ADAM7 : ([[0, 0, 1, 1]] as const))
    .map(([left, top, across, down]) => ({
      rows: Math.ceil((height - top) / down),
      rowBytes: 1 + Math.ceil((Math.ceil((width - left) / across) * bitsPerPixel) / 8),
    }))
    .filter(({ rowBytes }) => rowBytes > 1);
  const expected = passes.reduce((sum, pass) => sum + pass.rows * pass.rowBytes, 0);
  const packed = Buffer.concat(chunks.filter(({ type }) => type === 'IDAT').map(({ data }) => data));
  const rows = inflateSync(packed, { maxOutputLength: expected });
  if (rows.length < expected) throw new Error('too few rows');
  let at = 0;
  for (const pass of passes) {
    for (let row = 0; row < pass.rows; row++, at += pass.rowBytes) {
      if (rows.readUInt8(at) > LAST_FILTER) throw new Error('unknown filter');
    }
  }
}

function dataOf(chunks: Chunk[], type: string): Buffer | undefined {
  return chunks.find((chunk) => chunk.type === type)?.data;
}

function readChunks(bytes: Uint8Array): Chunk[] {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length; chunks.at(-1)?.type !== 'IEND'; ) {
    const end = at + 8 + file.readUInt32BE(at);
    if (end + 4 > file.length) throw new Error('cut short');
    chunks.push({ type: file.toString('latin1', at + 4, at + 8), data: file.subarray(at + 8, end) });
    at = end + 4;
  }
  return chunks;
}

function writeChunks(chunks: Chunk[]): Uint8Array {
  const parts = chunks.map(({ type, data }) => {
    const chunk = Buffer.alloc(data.length + 12);
    chunk.writeUInt32BE(data.length, 0);
    chunk.write(type, 4, 'latin1');
    chunk.set(data, 8);
    chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), data.length + 8);
    return chunk;
  });
  return Buffer.concat([SIGNATURE, ...parts]);
}
