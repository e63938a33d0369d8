import { BdacheckError } from '../../errors.ts';

const START_OF_SCAN = 0xda;
const EXIF_SEGMENT = 0xe1;
const END_OF_IMAGE = Buffer.from([0xff, 0xd9]);
/** Baseline, extended and progressive: the codings that PDF readers decode. */
const DRAWABLE_FRAMES = [0xc0, 0xc1, 0xc2];
const ORIENTATION_TAG = 0x0112;
/** Exif orientations from this one up turn the picture by a quarter. */
const FIRST_SIDEWAYS = 5;

export function isJpeg(bytes: Uint8Array): boolean {
  return bytes[0] === 0xff && bytes[1] === 0xd8;
}

export function jpegSize(bytes: Uint8Array): { width: number; height: number } {
  const segments = headerSegments(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const frame = segments.find(({ marker }) => DRAWABLE_FRAMES.includes(marker))?.data;
  if (frame?.readUInt8(0) !== 8 || ![1, 3, 4].includes(frame.readUInt8(5))) {
    throw new BdacheckError('format', 'it is a rare kind of JPEG that a PDF cannot hold. Save it again, or as PNG.');
  }
  const height = frame.readUInt16BE(1);
  const width = frame.readUInt16BE(3);
  if (width * height === 0) throw new Error('no size');
  const exif = segments.find(({ marker, data }) => marker === EXIF_SEGMENT && data.toString('latin1', 0, 4) === 'Exif');
  return exif && isSideways(exif.data.subarray(6)) ? { width: height, height: width } : { width, height };
}

function headerSegments(file: Buffer): { marker: number; data: Buffer }[] {
  const segments = [];
  let at = 2;
  for (;;) {
    if (file.readUInt8(at) !== 0xff) throw new Error('no marker');
    const marker = file.readUInt8(at + 1);
    if (marker === START_OF_SCAN) break;
    const end = at + 2 + file.readUInt16BE(at + 2);
    segments.push({ marker, data: file.subarray(at + 4, end) });
    at = end;
  }
  // Phones put more data after the end marker, so it need not be last.
  if (!file.includes(END_OF_IMAGE, at)) throw new Error('no end');
  return segments;
}

function isSideways(tiff: Buffer): boolean {
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length);
  if (tiff.length < 8) return false;
  const little = tiff.toString('latin1', 0, 2) === 'II';
  const directory = view.getUint32(4, little);
  const entries = directory + 2 <= tiff.length ? view.getUint16(directory, little) : 0;
  for (let index = 0, at = directory + 2; index < entries && at + 12 <= tiff.length; index++, at += 12) {
    if (view.getUint16(at, little) !== ORIENTATION_TAG) continue;
    const orientation = view.getUint16(at + 8, little);
    return orientation >= FIRST_SIDEWAYS && orientation <= 8;
  }
  return false;
}
