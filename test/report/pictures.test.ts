import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { greyPng, onWhite } from '../../src/formats/image/png.ts';
import { checkImage } from '../../src/formats/image.ts';

const PNG = Buffer.from(
  greyPng(
    Uint8Array.from({ length: 1200 }, (_, at) => (at * at) % 251),
    40,
  ),
);
const AFTER_HEADER = 33;
const checked = (bytes) => checkImage(bytes, 'plan');

function changed(bytes, at, ...values) {
  const copy = Buffer.from(bytes);
  copy.set(values, at);
  return copy;
}

function chunk(type, values) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(values)]);
  const sum = Buffer.alloc(4);
  sum.writeUInt32BE(crc32(body));
  return Buffer.concat([Buffer.from([0, 0, 0, values.length]), body, sum]);
}

/** The segments of a JPEG of 300 by 200 pixels, with no picture in them. */
function jpeg({ frame = 0xc0, orientation = 1 } = {}) {
  const segment = (marker, values) => [0xff, marker, 0, values.length + 2, ...values];
  const exif = [...Buffer.from('Exif\0\0MM\0*'), 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0];
  const size = segment(frame, [8, 0, 200, 1, 44, 1, 1, 0x11, 0]);
  return Buffer.from([
    0xff,
    0xd8,
    ...segment(0xe1, exif),
    ...size,
    ...segment(0xda, [1, 1, 0, 0, 63, 0]),
    7,
    0xff,
    0xd9,
  ]);
}

test('a picture has the size that it is shown at', () => {
  expect(checked(PNG)).toEqual({ mediaType: 'image/png', width: 40, height: 30 });
  expect(checked(jpeg())).toEqual({ mediaType: 'image/jpeg', width: 300, height: 200 });
  expect(checked(jpeg({ orientation: 6 }))).toMatchObject({ width: 200, height: 300 });
});

test.each([
  ['a PNG that is cut short', PNG.subarray(0, 200), /damaged or cut short/],
  ['a PNG with damaged pixels', changed(PNG, 100, 0, 0, 0, 0), /damaged/],
  ['a PNG with too few rows', changed(PNG, 23, 31), /damaged/],
  ['a PNG too large to unpack', changed(PNG, 16, 0, 1, 0, 0, 0, 1, 0, 0), /65536 × 65536 pixels; the limit/],
  ['a JPEG that is cut short', jpeg().subarray(0, -2), /damaged or cut short/],
  ['a lossless JPEG', jpeg({ frame: 0xc3 }), /rare kind of JPEG/],
  ['a PDF', Buffer.from('%PDF-1.7'), /it is a PDF/],
  ['a photo from an iPhone', Buffer.from('\0\0\0\x18ftypheic'), /HEIC/],
  ['an empty file', Buffer.alloc(0), /empty/],
])('%s is refused', (_, bytes, message) => expect(() => checked(bytes)).toThrow(message));

test("a palette's transparent colours become white", () => {
  const header = changed(PNG, 25, 3).subarray(0, AFTER_HEADER);
  const indexed = Buffer.concat([
    header,
    chunk('PLTE', [0, 0, 0, 9, 9, 9]),
    chunk('tRNS', [0]),
    PNG.subarray(AFTER_HEADER),
  ]);
  const printed = Buffer.from(onWhite(indexed));
  expect(printed.includes(chunk('PLTE', [255, 255, 255, 9, 9, 9]))).toBe(true);
  expect(printed.includes('tRNS')).toBe(false);
});
