// A path that cannot be written is found before the work, so that no long watch or signing is lost to it.
import { existsSync } from 'node:fs';
import { access, constants, open, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { BdacheckError } from '../errors.ts';
import { fileError } from '../storage/files.ts';

/** A kind of file that a command writes. One that is there already is known by how it starts, or by its name. */
export interface OutKind {
  what: string;
  start?: string;
  name?: RegExp;
}

export const CAPTURE_CSV: OutKind = { what: 'a CSV file', start: '# format: bdacheck-capture', name: /\.csv$/i };

/** The folder need not exist yet. */
export async function checkOutFolder(folder: string, named = folder): Promise<void> {
  let nearest = resolve(folder);
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  try {
    if (!(await stat(nearest)).isDirectory()) {
      throw new BdacheckError('file', `Cannot write ${named}: ${nearest} is a file, not a folder.`);
    }
    await access(nearest, constants.W_OK);
  } catch (error) {
    throw fileError('write', named, error);
  }
}

export async function checkOutFile(path: string, kind: OutKind): Promise<void> {
  await refuseToReplaceOther(path, kind);
  await checkOutFolder(dirname(path), path);
}

/** A slip of the keyboard must not put a table or a log in the place of a record, a site file or a key. */
export async function refuseToReplaceOther(path: string, { what, start, name }: OutKind): Promise<void> {
  const found = await stat(path).catch(() => undefined);
  if (found?.isDirectory()) throw new BdacheckError('file', `Cannot write ${path}: it is a folder, not a file.`);
  if (!found?.isFile() || found.size === 0 || name?.test(path) || (start && (await startsWith(path, start)))) return;
  throw new BdacheckError('usage', `${path} exists and is not ${what}, so it is not replaced. Give another name.`);
}

async function startsWith(path: string, start: string): Promise<boolean> {
  const file = await open(path, 'r').catch(() => undefined);
  const read = await file?.read(Buffer.alloc(start.length), 0, start.length, 0).catch(() => undefined);
  await file?.close();
  return read?.buffer.toString('latin1') === start;
}
