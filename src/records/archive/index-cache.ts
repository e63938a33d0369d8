// Verifying every record at every listing would take minutes, so what each file held is kept until the file changes.
import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { BdacheckError } from '../../errors.ts';
import { fileError, readWhole, systemCode, writeWhole } from '../../storage/files.ts';
import { packageVersion } from '../../storage/package-files.ts';
import { headingOf, headingSchema } from '../heading.ts';
import { readRecord } from '../seal/open.ts';
import { countingImports } from '../steps.ts';
import { parseStored } from '../stored-json.ts';

const MAX_INDEX_BYTES = 256 * 2 ** 20;

/** The first listing of a large archive takes minutes, and one that is stopped carries on from here. */
const SAVE_EVERY_MS = 10_000;

const entrySchema = z.object({
  /** From the archive's folder, with forward slashes. */
  file: z.string(),
  /** Changes whenever the file does. */
  stamp: z.string(),
  /** With the name that the signer claims: trust is looked up at each listing. */
  heading: headingSchema.extend({ retestMonths: z.number() }).optional(),
  importDigests: z.array(z.string()).optional(),
  /** Why there is no heading. */
  problem: z.string().optional(),
});
type IndexEntry = z.infer<typeof entrySchema>;

const indexSchema = z.object({ formatVersion: z.literal(1), software: z.string(), entries: z.array(entrySchema) });

export function archiveFolder(home: string): string {
  return join(home, 'archive');
}

/** Outside the archive's folder, so that it is not copied or synced with it. */
const indexPath = (home: string): string => join(home, 'archive-index.json');

export interface IndexOptions {
  /** Verifies every record again, which finds damage that left a file's size and times alone. */
  recheck?: boolean;
  onProgress?(fraction: number): void;
}

/** What each ZIP in the archive holds. Only those that are new or changed are opened. */
export async function indexArchive(home: string, options: IndexOptions = {}): Promise<IndexEntry[]> {
  const folder = archiveFolder(home);
  const known = new Map(options.recheck ? [] : (await readIndex(home)).map((entry) => [entry.file, entry]));
  const found = findZips(folder, '');
  const entries: IndexEntry[] = [];
  let changed = found.length !== known.size;
  let savedAt = Date.now();
  for (const file of found) {
    const kept = known.get(file.file);
    const current = file.problem ? file : kept?.stamp === file.stamp ? kept : await readEntry(folder, file);
    entries.push(current);
    if (current === kept) continue;
    changed = true;
    options.onProgress?.(entries.length / found.length);
    if (Date.now() - savedAt < SAVE_EVERY_MS) continue;
    await writeIndex(home, [...known.values(), ...entries]);
    savedAt = Date.now();
  }
  if (changed) await writeIndex(home, entries);
  return entries;
}

// Synchronous, because thousands of small calls through the thread pool take several times as long.
function findZips(root: string, inside: string): IndexEntry[] {
  let names: Dirent[];
  try {
    names = readdirSync(join(root, inside), { withFileTypes: true });
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return [];
    const unreadable = fileError('read', join(root, inside), error);
    if (inside === '') throw unreadable;
    return [{ file: inside, stamp: '', problem: unreadable.message }];
  }
  return names.flatMap((entry) => {
    const file = inside + entry.name;
    // Half-written files, and those that macOS and sync programs keep for themselves.
    if (entry.name.startsWith('.')) return [];
    if (entry.isDirectory()) return findZips(root, `${file}/`);
    return /\.zip$/i.test(file) ? [{ file, stamp: stampOf(join(root, file)) }] : [];
  });
}

function stampOf(path: string): string {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(path);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    // Opening it will name the cause.
    return 'unreadable';
  }
}

async function readEntry(folder: string, { file, stamp }: IndexEntry): Promise<IndexEntry> {
  try {
    const opened = await readRecord(join(folder, file), []);
    const heading = { ...headingOf(opened), retestMonths: opened.record.rules.retestMonths };
    return { file, stamp, heading, importDigests: countingImports(opened.record) };
  } catch (error) {
    if (!(error instanceof BdacheckError)) throw error;
    // A file that was locked or on a slow share is tried again next time.
    return { file, stamp: error.code === 'file' ? '' : stamp, problem: error.message };
  }
}

/** A cache that is missing, damaged or another version's is made again. */
async function readIndex(home: string): Promise<IndexEntry[]> {
  try {
    const index = parseStored(await readWhole(indexPath(home), MAX_INDEX_BYTES), indexSchema, 'The index', 'file');
    return index.software === packageVersion() ? index.entries : [];
  } catch {
    return [];
  }
}

async function writeIndex(home: string, entries: IndexEntry[]): Promise<void> {
  const index: z.infer<typeof indexSchema> = { formatVersion: 1, software: packageVersion(), entries };
  // On a full or read-only disk the archive can still be listed.
  await writeWhole(indexPath(home), JSON.stringify(index)).catch(() => undefined);
}
