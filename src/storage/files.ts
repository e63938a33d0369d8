import { randomBytes } from 'node:crypto';
import { link, mkdir, open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { BdacheckError, messageOf } from '../errors.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'part of the path is a file, not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full; free some space and try again',
  EDQUOT: 'the disk quota is used up; free some space and try again',
  EFBIG: 'the disk has no room for a file of this size',
  EEXIST: 'it exists already, and is not overwritten',
  ENAMETOOLONG: 'the name is too long',
  EBUSY: 'another program has it open',
};

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** Turns the system's error into one that names the file and the cause in plain words. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): BdacheckError {
  if (error instanceof BdacheckError) return error;
  const cause = CAUSES[systemCode(error) ?? ''] ?? messageOf(error);
  return new BdacheckError('file', `Cannot ${action} ${path}: ${cause}.`, { cause: error });
}

/** Reads a whole file. One that is larger than `maxBytes` is refused unread. */
export async function readWhole(path: string, maxBytes: number): Promise<Uint8Array> {
  try {
    const found = await stat(path);
    if (!found.isFile() && !found.isDirectory()) {
      throw new BdacheckError('file', `Cannot read ${path}: it is not an ordinary file.`);
    }
    if (found.size > maxBytes) {
      const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MB`;
      throw new BdacheckError('limit', `${path} is ${megabytes(found.size)}; the limit is ${megabytes(maxBytes)}.`);
    }
    return await readFile(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

interface WriteOptions {
  /** False refuses to replace a file that exists. */
  overwrite?: boolean;
  mode?: number;
}

/** Writes a file whole or not at all, and on to the disk, so that a crash or a full disk leaves what was there. */
export async function writeWhole(path: string, data: Uint8Array | string, options: WriteOptions = {}): Promise<void> {
  const target = options.overwrite === false ? path : await fileToReplace(path);
  const folder = dirname(target);
  const partial = join(folder, `.${randomBytes(6).toString('hex')}.partial`);
  try {
    // Where a file has the folder's name, `open` tells so more plainly.
    await mkdir(folder, { recursive: true }).catch((error: unknown) => {
      if (systemCode(error) !== 'EEXIST') throw error;
    });
    const file = await open(partial, 'wx', options.mode);
    try {
      await file.writeFile(data);
      await file.sync();
    } finally {
      await file.close();
    }
    await (options.overwrite === false ? placeNew(partial, target) : rename(partial, target));
    await syncFolder(folder);
  } catch (error) {
    throw fileError('write', path, error);
  } finally {
    await rm(partial, { force: true }).catch(() => undefined);
  }
}

/** A rename would put a plain file in the place of a link, or of a device such as /dev/null. */
async function fileToReplace(path: string): Promise<string> {
  const found = await stat(path).catch(() => undefined);
  if (found && !found.isFile() && !found.isDirectory()) {
    throw new BdacheckError('file', `Cannot write ${path}: it is not an ordinary file.`);
  }
  return found ? realpath(path).catch(() => path) : path;
}

async function placeNew(partial: string, path: string): Promise<void> {
  try {
    await link(partial, path);
  } catch (error) {
    // The FAT file system of a USB stick has no links, so look first and rename.
    if (systemCode(error) === 'EEXIST') throw error;
    const taken = await stat(path).catch(() => undefined);
    if (taken) throw Object.assign(new Error('exists'), { code: 'EEXIST' });
    await rename(partial, path);
  }
}

/** Makes the new name survive a flat battery. Windows cannot open a folder, and does not need to. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}
