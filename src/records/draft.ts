import { createHash, randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, rename, rm } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { z } from 'zod';
import { BdacheckError, messageOf } from '../errors.ts';
import { captureToCsv } from '../formats/capture-csv.ts';
import type { Capture } from '../spectrum/capture.ts';
import { fileError, readWhole, systemCode, writeWhole } from '../storage/files.ts';
import { captureIn } from './evaluate/captures.ts';
import { filesNamedIn, type Inspection, type InspectionFiles, inspectionSchema } from './inspection.ts';
import { localTime } from './local-time.ts';
import { followFloorEdit } from './owed-floors.ts';
import { RECORD_LIMITS } from './seal/limits.ts';
import { followSiteEdit } from './site-edits.ts';
import { parseStored } from './stored-json.ts';

const DRAFT_VERSION = 1;
const DRAFT_FILE = 'draft.json';
const MAX_FILE_BYTES = RECORD_LIMITS.fileBytes;

/** The rest of a record is for its captures and its report. One that grew past its limit could never be signed. */
const ATTACHED_SHARE = 0.7;

const storedSchema = z.object({ formatVersion: z.literal(DRAFT_VERSION), inspection: inspectionSchema });

export type Clock = () => Date;

function folderOf(home: string, id: string): string {
  if (!inspectionSchema.shape.id.safeParse(id).success)
    throw new BdacheckError('usage', `"${id}" does not name an inspection.`);
  return join(home, 'drafts', id);
}

/** A name that is safe on every system. Its digest keeps one file from ever replacing another. */
function nameFor(folder: string, label: string, extension: string, bytes: Uint8Array): string {
  const words = label
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ['file'];
  const digest = createHash('sha256').update(bytes).digest('hex').slice(0, 10);
  return `${folder}/${words.join('-').slice(0, 60)}-${digest}${extension}`;
}

async function readStored(folder: string): Promise<{ inspection: Inspection; text: string }> {
  const path = join(folder, DRAFT_FILE);
  const bytes = await readWhole(path, MAX_FILE_BYTES);
  return {
    inspection: parseStored(bytes, storedSchema, path, 'format').inspection,
    text: new TextDecoder().decode(bytes),
  };
}

/** An inspection that is not sealed yet. Every change is on the disk before it takes effect. */
export class Draft {
  readonly #folder: string;
  readonly #clock: Clock;
  readonly #files = new Map<string, Uint8Array>();
  /** Kept files are written with the first change that names them, so a step that was stopped leaves none behind. */
  readonly #unwritten = new Set<string>();
  #inspection: Inspection;
  #savedText: string | undefined;
  #saving: Promise<unknown> = Promise.resolve();

  private constructor(folder: string, inspection: Inspection, clock: Clock) {
    this.#folder = folder;
    this.#inspection = inspection;
    this.#clock = clock;
  }

  static async create(home: string, inspection: Inspection, files: InspectionFiles, clock: Clock): Promise<Draft> {
    const draft = new Draft(folderOf(home, inspection.id), inspection, clock);
    for (const [file, bytes] of files) draft.#hold(file, bytes);
    await draft.update((same) => same);
    return draft;
  }

  static async open(home: string, id: string, clock: Clock = () => new Date()): Promise<Draft> {
    const folder = folderOf(home, id);
    const { inspection, text } = await readStored(folder);
    const draft = new Draft(folder, inspection, clock);
    draft.#savedText = text;
    for (const file of filesNamedIn(inspection)) {
      if (!existsSync(draft.#pathOf(file))) {
        throw new BdacheckError(
          'file',
          `The unfinished inspection in ${folder} has lost ${file}. Put the file back, or move that folder away to start afresh.`,
        );
      }
      draft.#files.set(file, await readWhole(draft.#pathOf(file), MAX_FILE_BYTES));
    }
    return draft;
  }

  /** The home folder that it lies in. */
  get home(): string {
    return join(this.#folder, '..', '..');
  }

  get inspection(): Inspection {
    return this.#inspection;
  }

  /** The files that the inspection names. */
  get files(): InspectionFiles {
    return this.filesFor(this.#inspection);
  }

  get attachedBytes(): number {
    return this.#inspection.attachments.reduce((sum, { file }) => sum + (this.#files.get(file)?.length ?? 0), 0);
  }

  /** The files that a change would name, to try it before it is saved. */
  filesFor(inspection: Inspection): InspectionFiles {
    const named = filesNamedIn(inspection);
    return new Map([...this.#files].filter(([file]) => named.has(file)));
  }

  /** The time of day for this inspection, in ISO 8601. */
  now(): string {
    return localTime(this.#clock());
  }

  /** Saves a change. If it cannot be saved, the draft stays as it was. Changes made at once are saved in turn. */
  update(change: (inspection: Inspection) => Inspection): Promise<void> {
    const saved = this.#saving.then(() => this.#save(change(this.#inspection)));
    this.#saving = saved.catch(() => undefined);
    return saved;
  }

  /** Gives a capture its file, and gives it back as it is stored, so that a verdict rests on the stored values. */
  async keep(label: string, capture: Capture): Promise<{ file: string; capture: Capture }> {
    const bytes = new TextEncoder().encode(captureToCsv(capture));
    const file = nameFor('captures', label, '.csv', bytes);
    this.#hold(file, bytes);
    return { file, capture: captureIn(bytes, file) };
  }

  /** Adds a floor plan, photo, certificate or imported file, and gives its path in the record. */
  async attach(name: string, mediaType: string, bytes: Uint8Array): Promise<string> {
    if (bytes.length > MAX_FILE_BYTES) {
      throw new BdacheckError(
        'limit',
        `${name} is too large to keep in a record; the limit is ${MAX_FILE_BYTES / 2 ** 20} MB.`,
      );
    }
    const extension = /^\.[a-z0-9-]{1,12}$/i.test(extname(name)) ? extname(name) : '';
    const file = nameFor('attachments', name.slice(0, name.length - extension.length), extension.toLowerCase(), bytes);
    if (!this.files.has(file) && this.attachedBytes + bytes.length > ATTACHED_SHARE * RECORD_LIMITS.zipBytes) {
      throw new BdacheckError('limit', `The record has no room left for ${name}. Attach a smaller file.`);
    }
    this.#hold(file, bytes);
    await this.update((inspection) => ({
      ...inspection,
      attachments: [...inspection.attachments.filter((other) => other.file !== file), { file, name, mediaType }],
    }));
    return file;
  }

  /** Refuses to go on from a draft that another bdacheck has changed on the disk since. */
  async requireCurrent(): Promise<void> {
    if (this.#savedText === undefined) return;
    const stored = await readWhole(join(this.#folder, DRAFT_FILE), MAX_FILE_BYTES);
    if (new TextDecoder().decode(stored) === this.#savedText) return;
    throw new BdacheckError(
      'file',
      'Another bdacheck has changed this inspection. Close one of the two, and open the inspection again.',
    );
  }

  /** Removes the draft in one step, so that a crash cannot leave half of it. */
  async discard(): Promise<void> {
    await this.#saving;
    if (existsSync(this.#folder)) await this.requireCurrent();
    const aside = join(this.#folder, '..', `.discarded-${randomBytes(6).toString('hex')}`);
    try {
      await rename(this.#folder, aside);
      await rm(aside, { recursive: true, force: true });
    } catch (error) {
      if (systemCode(error) !== 'ENOENT') throw fileError('write', this.#folder, error);
    }
  }

  #hold(file: string, bytes: Uint8Array): void {
    if (this.#files.has(file)) return;
    this.#files.set(file, bytes);
    this.#unwritten.add(file);
  }

  #pathOf(file: string): string {
    if (!/^(captures|attachments)\/\w[\w.-]*$/.test(file))
      throw new BdacheckError('format', `"${file}" is not a file of an inspection.`);
    return join(this.#folder, file);
  }

  async #save(changed: Inspection): Promise<void> {
    const parsed = inspectionSchema.safeParse(changed);
    if (!parsed.success) throw new BdacheckError('usage', `That cannot be saved: ${z.prettifyError(parsed.error)}`);
    await this.requireCurrent();
    const inspection = followSiteEdit(this.#inspection, followFloorEdit(this.#inspection, parsed.data), this.#files);
    await Promise.all([...filesNamedIn(inspection)].map((file) => this.#write(file)));
    const text = JSON.stringify({ formatVersion: DRAFT_VERSION, inspection });
    await writeWhole(join(this.#folder, DRAFT_FILE), text);
    this.#savedText = text;
    this.#inspection = inspection;
  }

  async #write(file: string): Promise<void> {
    const bytes = this.#files.get(file);
    if (!bytes) throw new BdacheckError('usage', `${file} is not a file of this inspection.`);
    if (!this.#unwritten.has(file)) return;
    await writeWhole(this.#pathOf(file), bytes);
    this.#unwritten.delete(file);
  }
}

interface DraftList {
  /** Newest first. */
  drafts: Inspection[];
  /** Why others could not be opened. They are left as they are. */
  problems: string[];
}

export async function listDrafts(home: string): Promise<DraftList> {
  const root = join(home, 'drafts');
  const list: DraftList = { drafts: [], problems: [] };
  for (const id of await readdir(root).catch(() => [])) {
    const inside: string[] = await readdir(join(root, id)).catch(() => []);
    if (id.startsWith('.') || !inside.includes(DRAFT_FILE)) continue;
    await readStored(join(root, id)).then(
      ({ inspection }) => list.drafts.push(inspection),
      (error: unknown) => list.problems.push(messageOf(error)),
    );
  }
  list.drafts.sort((a, b) => Date.parse(b.startedAt) - Date.parse(a.startedAt));
  return list;
}
