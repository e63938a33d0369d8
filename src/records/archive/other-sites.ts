import { BdacheckError } from '../../errors.ts';
import { listDrafts } from '../draft.ts';
import { countingImports } from '../steps.ts';
import { indexArchive } from './index-cache.ts';

interface User {
  siteId: string;
  building: string;
  importDigests?: string[];
}

/** Every real inspection on this computer, signed or not, but for the records that were corrected. */
async function inspectionsIn(home: string): Promise<User[]> {
  const [{ drafts }, entries] = await Promise.all([listDrafts(home), indexArchive(home)]);
  const signed = entries.flatMap(({ heading, importDigests }) => (heading ? { ...heading, importDigests } : []));
  const open = drafts.map((draft) => ({
    ...draft,
    siteId: draft.site.id,
    building: draft.site.building.name,
    importDigests: countingImports(draft),
  }));
  const corrected = new Set([...signed, ...open].flatMap(({ correction, previous }) => (correction ? previous : [])));
  return [...signed.filter(({ digest }) => !corrected.has(digest)), ...open].filter(({ simulated }) => !simulated);
}

/** An analyzer numbers its files, so those of a day's buildings lie side by side and look alike. */
export async function refuseOtherSites(home: string, siteId: string, digest: string): Promise<void> {
  const other = (await inspectionsIn(home)).find(
    (user) => user.siteId !== siteId && user.importDigests?.includes(digest),
  );
  if (!other) return;
  throw new BdacheckError(
    'usage',
    `This capture already stands for a step at ${other.building} (${other.siteId}). Pick this building's own file. If the mistake was there, first repeat that step, in a correction if it is signed.`,
  );
}
