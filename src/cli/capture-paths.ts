import { readdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { BdacheckError } from '../errors.ts';
import { fileError } from '../storage/files.ts';

/** What an instrument or an operating system leaves beside traces: screenshots, notes, saved states and folder indexes. */
const NO_CAPTURE = /^\.|^(thumbs\.db|desktop\.ini)$|\.(png|jpe?g|gif|bmp|svg|pdf|md|sta|state|zip)$/i;

export function isFolder(path: string): Promise<boolean> {
  return stat(path).then(
    (found) => found.isDirectory(),
    () => false,
  );
}

/** The files that the arguments name, each once. A folder gives those in it and under it, less the ones in `besides`. */
export async function capturePaths(given: readonly string[], besides: readonly string[]): Promise<string[]> {
  const leftOut = new Set(besides.map((path) => resolve(path)));
  const paths: string[] = [];
  for (const path of given) {
    if (!(await isFolder(path))) {
      paths.push(path);
      continue;
    }
    const inside = (await filesUnder(path)).filter((file) => !leftOut.has(resolve(file)));
    if (inside.length === 0) throw new BdacheckError('file', `The folder ${path} holds no captures.`);
    paths.push(...inside);
  }
  // A SigMF recording is two files, and either opens it.
  const recording = (path: string): string => resolve(path).replace(/\.sigmf-data$/i, '.sigmf-meta');
  return [...new Map(paths.map((path) => [recording(path), path])).values()];
}

async function filesUnder(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw fileError('read', folder, error);
  });
  const files: string[] = [];
  for (const entry of entries
    .filter(({ name }) => !NO_CAPTURE.test(name))
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
    const path = join(folder, entry.name);
    files.push(...(entry.isDirectory() ? await filesUnder(path) : [path]));
  }
  return files;
}
