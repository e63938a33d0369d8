import { BdacheckError } from '../../errors.ts';
import { onWhite } from '../../formats/image/png.ts';
import { checkImage } from '../../formats/image.ts';
import type { Box, Pen } from './pen.ts';

export interface Picture {
  /** Width over height. */
  aspect: number;
  draw(pen: Pen, box: Box): void;
}

/** What pdfkit has but does not declare: an image that is stored once, however often it is drawn. */
interface ImageStore {
  openImage(bytes: Uint8Array): Buffer;
}

/** Opens each of a record's pictures once. A file that is missing, or is no picture, gives undefined. */
export function pictureReader(files: ReadonlyMap<string, Uint8Array>): (file: string) => Picture | undefined {
  const opened = new Map<string, Picture | undefined>();
  return (file) => {
    const bytes = files.get(file);
    if (bytes && !opened.has(file)) opened.set(file, openPicture(bytes, file));
    return opened.get(file);
  };
}

/** The largest box of this shape that fits, at the top and in the middle. */
export function fitted(aspect: number, room: Box): Box {
  const width = Math.min(room.width, room.height * aspect);
  return { x: room.x + (room.width - width) / 2, y: room.y, width, height: width / aspect };
}

function openPicture(bytes: Uint8Array, file: string): Picture | undefined {
  try {
    const { mediaType, width, height } = checkImage(bytes, file);
    let stored: Buffer | undefined;
    return {
      aspect: width / height,
      draw({ pdf }, box) {
        stored ??= (pdf as unknown as ImageStore).openImage(mediaType === 'image/png' ? onWhite(bytes) : bytes);
        pdf.image(stored, box.x, box.y, { width: box.width, height: box.height });
      },
    };
  } catch (error) {
    if (error instanceof BdacheckError) return undefined;
    throw error;
  }
}
