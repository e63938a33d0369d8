import { BdacheckError, messageOf } from '../errors.ts';
import { isJpeg, jpegSize } from './image/jpeg.ts';
import { isPng, pngSize } from './image/png.ts';

export interface ImageInfo {
  mediaType: 'image/png' | 'image/jpeg';
  /** In pixels, as it is shown: a photo that was taken sideways has its sides swapped. */
  width: number;
  height: number;
}

/** Refuses a picture that the report could not draw, while the user can still pick another. */
export function checkImage(bytes: Uint8Array, name: string): ImageInfo {
  try {
    if (isPng(bytes)) return { mediaType: 'image/png', ...pngSize(bytes) };
    if (isJpeg(bytes)) return { mediaType: 'image/jpeg', ...jpegSize(bytes) };
  } catch (error) {
    const known = error instanceof BdacheckError;
    const cause = known ? messageOf(error) : 'it is damaged or cut short. Save it again as PNG or JPEG.';
    throw new BdacheckError(known ? error.code : 'format', `Cannot use ${name}: ${cause}`, { cause: error });
  }
  throw new BdacheckError('format', `Cannot use ${name}: it is ${otherKind(bytes)}. Save or export it as PNG or JPEG.`);
}

function otherKind(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  if (start === '') return 'empty';
  if (start.startsWith('%PDF')) return 'a PDF';
  return start.slice(4).startsWith('ftyphei') ? 'a HEIC photo' : 'not a PNG or JPEG picture';
}
