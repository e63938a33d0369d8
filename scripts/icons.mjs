// Draws the app's icon files from renderer/icon.svg: `npm run icons`. It needs rsvg-convert, from librsvg.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const WINDOWS_SIZES = [16, 24, 32, 48, 64, 256];
/** The types of an .icns file that hold a PNG, and their sizes. */
const MACOS_SIZES = { ic11: 32, ic12: 64, ic07: 128, ic08: 256, ic09: 512, ic10: 1024 };

/** @param {number} size @returns {Buffer} */
function png(size) {
  return execFileSync('rsvg-convert', ['--width', `${size}`, '--height', `${size}`, 'renderer/icon.svg']);
}

/** A header, a 16-byte entry for each picture, and the pictures. @returns {Buffer} */
function windowsIcon() {
  const pictures = WINDOWS_SIZES.map(png);
  const directory = Buffer.alloc(6 + 16 * pictures.length);
  directory.set([0, 0, 1, 0, pictures.length, 0]);
  let offset = directory.length;
  for (const [index, picture] of pictures.entries()) {
    const entry = directory.subarray(6 + 16 * index);
    // Width and height, where 0 stands for 256; no palette; one plane of 32 bits.
    entry.set([WINDOWS_SIZES[index] % 256, WINDOWS_SIZES[index] % 256, 0, 0, 1, 0, 32, 0]);
    entry.writeUInt32LE(picture.length, 8);
    entry.writeUInt32LE(offset, 12);
    offset += picture.length;
  }
  return Buffer.concat([directory, ...pictures]);
}

/** A type, a length that counts these eight bytes, and the content. @param {string} type @param {Buffer} content @returns {Buffer} */
function icnsBlock(type, content) {
  const header = Buffer.alloc(8);
  header.write(type);
  header.writeUInt32BE(header.length + content.length, 4);
  return Buffer.concat([header, content]);
}

const macosPictures = Object.entries(MACOS_SIZES).map(([type, size]) => icnsBlock(type, png(size)));
writeFileSync('main/icons/icon.png', png(512));
writeFileSync('main/icons/icon.ico', windowsIcon());
writeFileSync('main/icons/icon.icns', icnsBlock('icns', Buffer.concat(macosPictures)));
