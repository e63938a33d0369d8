import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { BdacheckError } from '../../errors.ts';
import { writeWhole } from '../../storage/files.ts';
import { lookUpSigner, readTrust } from '../keys/trust.ts';
import { type OpenedRecord, openRecord, readRecord } from '../seal/open.ts';
import { RECORD_ENDING, recordFileName } from '../seal/seal.ts';
import { archiveFolder, type IndexOptions, indexArchive } from './index-cache.ts';
import { type ArchivedSite, type FoundRecord, historyOfSite } from './site-history.ts';

export interface Archive {
  /** By the building's name. */
  sites: ArchivedSite[];
  /** Files that are altered, cut off or no records. */
  damaged: { path: string; problem: string }[];
}

/** Verifies a record and files it, whole or not at all. Nothing is overwritten; one that is there already is left. */
export async function storeRecord(home: string, zip: Uint8Array, name = 'The file'): Promise<string> {
  const { record, digest, signer } = openRecord(zip, [], name);
  const stem = join(archiveFolder(home), record.site.id, recordFileName(record).slice(0, -RECORD_ENDING.length));
  for (let copy = 1; ; copy++) {
    const path = `${stem}${copy > 1 ? `_${copy}` : ''}${RECORD_ENDING}`;
    if (!existsSync(path)) {
      await writeWhole(path, zip, { overwrite: false });
      return path;
    }
    const there = await readRecord(path, []).catch(() => undefined);
    if (there?.digest === digest && there.signer.publicKey === signer.publicKey) return path;
  }
}

export async function listArchive(home: string, options: IndexOptions = {}): Promise<Archive> {
  const trust = await readTrust(home);
  const bySite = new Map<string, FoundRecord[]>();
  const damaged: Archive['damaged'] = [];
  for (const { file, heading, problem = '' } of await indexArchive(home, options)) {
    const path = join(archiveFolder(home), file);
    if (heading) {
      const records = bySite.get(heading.siteId) ?? [];
      records.push({ ...heading, ...lookUpSigner(trust, heading.signer), path });
      bySite.set(heading.siteId, records);
    } else damaged.push({ path, problem });
  }

  const sites = [...bySite.values()].flatMap((records) => historyOfSite(records) ?? []);
  // The damaged file may be the site's latest record, and the last verdict then an older one.
  for (const { path, problem } of damaged) {
    const folder = basename(dirname(path));
    sites.find(({ id }) => id === folder)?.warnings.push(problem);
  }
  const { compare } = new Intl.Collator('en', { numeric: true });
  return { sites: sites.sort((a, b) => compare(a.last.building, b.last.building) || compare(a.id, b.id)), damaged };
}

/** Undefined for a site with no intact record. */
export async function siteHistory(home: string, siteId: string): Promise<ArchivedSite | undefined> {
  return (await listArchive(home)).sites.find(({ id }) => id === siteId);
}

/** The record that the site's next inspection starts from, verified afresh. Undefined for a site with none. */
export async function latestRecord(home: string, siteId: string): Promise<OpenedRecord | undefined> {
  const { sites, damaged } = await listArchive(home);
  const last = sites.find(({ id }) => id === siteId)?.last;
  // Names sort by date. To pass over a later record would lose its year, and perhaps a failure, from the history.
  const later = damaged.find(
    ({ path }) => basename(dirname(path)) === siteId && (!last || basename(path) > basename(last.path)),
  );
  if (later) {
    const cure = 'Import a sound copy, or move the file out of the archive.';
    throw new BdacheckError('record', `${later.problem} It may be the site's latest record. ${cure}`);
  }
  return last && readRecord(last.path, await readTrust(home));
}
