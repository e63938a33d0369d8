import { basename } from 'node:path';
import { checkImage } from '../../formats/image.ts';
import type { Draft } from '../../records/draft.ts';
import { RECORD_LIMITS } from '../../records/seal/limits.ts';
import { readWhole } from '../../storage/files.ts';

/** Attaches a picture or a PDF. A picture is checked, since the report draws it. */
export async function attachFile(draft: Draft, path: string, pictureOnly: boolean): Promise<string> {
  const bytes = await readWhole(path, RECORD_LIMITS.fileBytes);
  const isPdf = new TextDecoder().decode(bytes.subarray(0, 5)) === '%PDF-';
  const mediaType = isPdf && !pictureOnly ? 'application/pdf' : checkImage(bytes, path).mediaType;
  return draft.attach(basename(path), mediaType, bytes);
}
