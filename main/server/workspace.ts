import type { z } from 'zod';
import { BdacheckError } from '../../src/errors.ts';
import { latestRecord } from '../../src/records/archive/archive.ts';
import type { Draft } from '../../src/records/draft.ts';
import { inspectionSchema } from '../../src/records/inspection.ts';
import { keyInfo } from '../../src/records/keys/key-file.ts';
import type { OpenedRecord } from '../../src/records/seal/open.ts';
import type { Site } from '../../src/records/site.ts';
import { checkSiteBands, parseSite, SiteFault } from '../../src/records/site-faults.ts';
import { loadSite, saveSite } from '../../src/records/sites.ts';
import { outOfService } from '../../src/records/steps.ts';
import { builtInRules, DEFAULT_RULES } from '../../src/rules/built-in.ts';
import type { RuleSet } from '../../src/rules/rule-set.ts';
import { PRACTICE_ID } from './bench/practice.ts';
import { adoptRules, ruleLibrary } from './rule-library.ts';

/** The parts of an inspection that are typed in. `id` keeps a stale window from writing into a later inspection. */
export const entriesSchema = inspectionSchema.pick({ id: true, floors: true, checklist: true });
export type Entries = z.infer<typeof entriesSchema>;

/** All that the screens edit of one site. */
export interface Workspace {
  site: Site;
  rules: RuleSet;
  /** Whether the rule set is one of the user's own, which can be changed. */
  ownRules: boolean;
  /** The site's rule set cannot be read. `rules` only stands in, so that the site opens and another can be chosen. */
  rulesLost: boolean;
  practice: boolean;
  /** Null while no inspection is under way. */
  entries: Entries | null;
}

/**
 * Sets a site up from a record. Another signer's name and instruments are not taken over, since this year's report
 * must not go out under their licence and calibration.
 */
export async function siteFromRecord(home: string, { record, signer }: OpenedRecord): Promise<Site> {
  const mine = (await keyInfo(home))?.publicKey === signer.publicKey;
  const { technician, instruments } =
    (await loadSite(home, record.site.id)) ?? (mine ? record.site : { technician: { name: '' }, instruments: [] });
  const rules = builtInRules(record.site.rules)?.id ?? (await adoptRules(home, record.rules)).source;
  const site = { ...record.site, technician, instruments, rules };
  await saveSite(home, site);
  return site;
}

/** An inspection under way has the last word on its site. A site that only the archive knows is set up from it. */
export async function openWorkspace(home: string, id: string, draft: Draft | undefined): Promise<Workspace> {
  const site = draft?.inspection.site ?? (await loadSite(home, id));
  const entry = (await ruleLibrary(home)).find(({ source }) => source === site?.rules);
  const rules = draft?.inspection.rules ?? entry?.rules;
  const entries = draft ? entriesSchema.parse(draft.inspection) : null;
  const rest = { ownRules: entry?.own ?? false, practice: id === PRACTICE_ID, entries };
  if (site && rules) return { site, rules, rulesLost: false, ...rest };
  const last = await latestRecord(home, id);
  if (!last && site) return { site, rules: DEFAULT_RULES, rulesLost: true, ...rest };
  if (!last) throw new BdacheckError('usage', 'There is no such site on this computer.');
  if (site) await saveSite(home, { ...site, rules: (await adoptRules(home, last.record.rules)).source });
  else await siteFromRecord(home, last);
  return openWorkspace(home, id, draft);
}

/** A fault is placed by the names on the screen, where a site file's would be placed by its fields. */
export function checkedSite(changed: Site, rules: RuleSet): Site {
  try {
    const site = parseSite(changed);
    checkSiteBands(site, rules);
    return site;
  } catch (error) {
    if (!(error instanceof SiteFault) || error.path[0] !== 'amplifiers') throw error;
    const amplifier = changed.amplifiers[Number(error.path[1])];
    const place = [changed.building.name, amplifier?.id, amplifier?.bands[Number(error.path[3])]?.band]
      .filter(Boolean)
      .join(', ');
    throw new BdacheckError('usage', place + error.message.slice(error.message.indexOf(': ')));
  }
}

/** Saves a site, and carries it into the inspection that is under way. */
export async function storeSite(home: string, changed: Site, rules: RuleSet, draft: Draft | undefined): Promise<void> {
  const site = checkedSite(changed, rules);
  const lost = draft && outOfService(draft.inspection).find((id) => !site.amplifiers.some((kept) => kept.id === id));
  if (lost) throw new BdacheckError('usage', `${lost} is out of service. Reconnect it before you rename or remove it.`);
  await draft?.update((inspection) => ({ ...inspection, site, rules }));
  await saveSite(home, site);
}
