import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { BdacheckError } from '../../errors.ts';
import { fileError } from '../../storage/files.ts';

/** A file that is read piece by piece, at any place. Reads block, so that a worker's inner loop can make them. */
export class BinaryFile {
  readonly size: number;
  private readonly descriptor: number;

  constructor(readonly path: string) {
    try {
      const found = statSync(path);
      if (!found.isFile()) {
        const cause = found.isDirectory() ? 'it is a folder, not a file' : 'it is not an ordinary file';
        throw new BdacheckError('file', `Cannot read ${path}: ${cause}.`);
      }
      this.size = found.size;
      this.descriptor = openSync(path, 'r');
    } catch (error) {
      throw fileError('read', path, error);
    }
  }

  /** Opens the file for as long as `use` runs. */
  static with<T>(path: string, use: (file: BinaryFile) => T): T {
    const file = new BinaryFile(path);
    try {
      return use(file);
    } finally {
      file.close();
    }
  }

  /** Up to `length` bytes; fewer where the file ends. */
  bytesAt(position: number, length: number): Buffer {
    const bytes = Buffer.alloc(Math.max(0, Math.min(length, this.size - position)));
    this.fill(bytes, position);
    return bytes;
  }

  fill(into: Uint8Array, position: number): void {
    try {
      for (let done = 0; done < into.length; ) {
        const got = readSync(this.descriptor, into, done, into.length - done, position + done);
        if (got === 0) throw new BdacheckError('file', `${this.path} became shorter while it was being read.`);
        done += got;
      }
    } catch (error) {
      throw fileError('read', this.path, error);
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
