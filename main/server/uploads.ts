import { createWriteStream } from 'node:fs';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { fileError, readWhole } from '../../src/storage/files.ts';

/** A file that the user chose or dropped. Those of one batch lie side by side. */
export const uploadSchema = z.object({ batch: z.uuid(), name: z.string().min(1).max(255) });
export type Upload = z.infer<typeof uploadSchema>;

/** Enough for a capture, its overlay and a record to stay open, without filling the disk with recordings. */
const BATCHES_KEPT = 8;

/** Readers go by the name, so it is kept, less whatever would mean something to a file system. */
function harmless(name: string): string {
  return name.replace(/[\\/:*?"<>|\p{Cc}]|[. ]$/gu, '_').replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '_$1');
}

/** A page cannot name a path on the disk, so it sends a copy. The copies last until the app closes. */
export class Uploads {
  readonly #folder: string;
  /** The one used last is at the end. */
  readonly #batches = new Set<string>();

  private constructor(folder: string) {
    this.#folder = folder;
  }

  static async create(): Promise<Uploads> {
    return new Uploads(await mkdtemp(join(tmpdir(), 'bdacheck-')));
  }

  path({ batch, name }: Upload): string {
    if (this.#batches.delete(batch)) this.#batches.add(batch);
    return join(this.#folder, batch, harmless(name));
  }

  read(upload: Upload, maxBytes: number): Promise<Uint8Array> {
    return readWhole(this.path(upload), maxBytes);
  }

  async receive(upload: Upload, body: ReadableStream<Uint8Array> | null): Promise<void> {
    this.#batches.add(upload.batch);
    const path = this.path(upload);
    for (const old of [...this.#batches].slice(0, -BATCHES_KEPT)) {
      this.#batches.delete(old);
      await rm(join(this.#folder, old), { recursive: true, force: true });
    }
    try {
      await mkdir(join(this.#folder, upload.batch), { recursive: true });
      await pipeline((body ?? []) as AsyncIterable<Uint8Array>, createWriteStream(path));
    } catch (error) {
      await rm(path, { force: true }).catch(() => undefined);
      throw fileError('write', path, error);
    }
  }

  /** A message with each file named as the user knows it, not by where its copy lies. */
  withPlainNames(message: string): string {
    return [...this.#batches].reduce((text, batch) => text.replaceAll(join(this.#folder, batch) + sep, ''), message);
  }

  close(): Promise<void> {
    return rm(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
