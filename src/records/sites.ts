import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { BdacheckError } from '../errors.ts';
import { fileError, readWhole, writeWhole } from '../storage/files.ts';
import { type Site, siteSchema } from './site.ts';
import { parseSite } from './site-faults.ts';
import { parseStored } from './stored-json.ts';

const MAX_BYTES = 8 * 2 ** 20;
const ENDING = '.json';

const storedSiteSchema = z.object({ formatVersion: z.literal(1), site: siteSchema });

const sitesFolder = (home: string): string => join(home, 'sites');

/** An id is checked before it becomes part of a path. */
function savedPath(home: string, id: string): string | undefined {
  const path = join(sitesFolder(home), id + ENDING);
  return siteSchema.shape.id.safeParse(id).success && existsSync(path) ? path : undefined;
}

/** Checks a site and keeps it under its id, in place of an earlier version. */
export async function saveSite(home: string, site: Site): Promise<void> {
  const stored: z.infer<typeof storedSiteSchema> = { formatVersion: 1, site: parseSite(site) };
  await writeWhole(join(sitesFolder(home), site.id + ENDING), `${JSON.stringify(stored, null, 2)}\n`);
}

/** Forgets a saved site, if there is one. Its records stay in the archive. */
export async function removeSite(home: string, id: string): Promise<void> {
  const path = savedPath(home, id);
  if (!path) return;
  await rm(path).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}

/** Undefined if no site was saved under this id. */
export async function loadSite(home: string, id: string): Promise<Site | undefined> {
  const path = savedPath(home, id);
  if (!path) return undefined;
  const { site } = parseStored(await readWhole(path, MAX_BYTES), storedSiteSchema, path, 'format');
  if (site.id !== id) throw new BdacheckError('format', `${path} holds the site ${site.id}, not ${id}.`);
  return site;
}

/** The saved sites, by id. One that cannot be read hides no other: it is left out, and `onDamaged` is told why. */
export async function listSites(home: string, onDamaged?: (problem: string) => void): Promise<Site[]> {
  const folder = sitesFolder(home);
  if (!existsSync(folder)) return [];
  const names = await readdir(folder).catch((error: unknown) => {
    throw fileError('read', folder, error);
  });
  const sites: Site[] = [];
  for (const name of names.filter((candidate) => candidate.endsWith(ENDING)).sort()) {
    try {
      const site = await loadSite(home, name.slice(0, -ENDING.length));
      if (site) sites.push(site);
    } catch (error) {
      if (!(error instanceof BdacheckError)) throw error;
      onDamaged?.(error.message);
    }
  }
  return sites;
}
