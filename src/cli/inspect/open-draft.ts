import { dirname } from 'node:path';
import { BdacheckError } from '../../errors.ts';
import { loadRules } from '../../formats/rules-file.ts';
import { startCorrection, startInspection } from '../../procedures/start.ts';
import { latestRecord, siteHistory, storeRecord } from '../../records/archive/archive.ts';
import type { Draft } from '../../records/draft.ts';
import { readTrust } from '../../records/keys/trust.ts';
import { type OpenedRecord, openRecord, readRecordBytes } from '../../records/seal/open.ts';
import type { Site } from '../../records/site.ts';
import { readSiteFile } from '../../records/site-file.ts';
import type { RuleSet } from '../../rules/rule-set.ts';
import { say } from '../output.ts';
import { askPeopleAndInstruments } from './people.ts';
import { inspectionText, isSameBuilding, takeEdits, throwAway, unfinished } from './resume.ts';
import type { Terminal } from './terminal.ts';

export interface StartFlags {
  previous?: string;
  acceptance?: boolean;
  correct?: string;
  restart?: boolean;
}

interface Source {
  site: Site;
  rules: RuleSet;
  /** Set when the site was taken from a record. */
  record?: OpenedRecord;
}

/** Opens a record, and files it so that the archive holds the whole chain. */
async function takeRecord(home: string, path: string): Promise<OpenedRecord> {
  const zip = await readRecordBytes(path);
  const opened = openRecord(zip, await readTrust(home), path);
  await storeRecord(home, zip, path);
  return opened;
}

async function readSource(home: string, path: string): Promise<Source> {
  if (/\.zip$/i.test(path)) {
    const record = await takeRecord(home, path);
    return { site: record.record.site, rules: record.record.rules, record };
  }
  const site = await readSiteFile(path);
  return { site, rules: await loadRules(site.rules, dirname(path)) };
}

/** Neither practice on the simulator, nor another building whose file has the same id, is taken for the site's past. */
async function lastInArchive(home: string, site: Site, terminal: Terminal): Promise<OpenedRecord | undefined> {
  const latest = await latestRecord(home, site.id);
  if (!latest) return undefined;
  const { simulated, site: recorded } = latest.record;
  if (simulated) {
    const question = "This site's last record is SIMULATED. Is this more practice, to go on from it?";
    return (await terminal.yes(question)) ? latest : undefined;
  }
  const place = [recorded.building.name, recorded.building.address].filter(Boolean).join(', ');
  const question = `The last record with the id ${site.id} is of ${place}. Is this the same building?`;
  if (isSameBuilding(recorded, site) || (await terminal.yes(question))) return latest;
  throw new BdacheckError('usage', 'Give this building an id of its own in the site file.');
}

async function previousRecord(
  home: string,
  source: Source,
  flags: StartFlags,
  terminal: Terminal,
): Promise<OpenedRecord | undefined> {
  if (flags.acceptance) return undefined;
  const named = flags.previous ? await takeRecord(home, flags.previous) : source.record;
  if (!named) return lastInArchive(home, source.site, terminal);
  const last = (await siteHistory(home, named.record.site.id))?.last;
  if (last && last.digest !== named.digest && last.simulated === named.record.simulated) {
    terminal.warn(`Your archive has a later record of this site, which this inspection will leave out: ${last.path}`);
  }
  return named;
}

async function begin(home: string, source: Source, flags: StartFlags, terminal: Terminal): Promise<Draft> {
  const previous = await previousRecord(home, source, flags, terminal);
  if (previous && !previous.trusted) {
    say(
      `The last record is intact, but its signer is unknown to you: ${previous.signer.name}, ${previous.signer.fingerprint}.`,
    );
  }
  if (flags.correct !== undefined) {
    if (!previous) throw new BdacheckError('usage', 'There is no record of this site to correct.');
    return startCorrection(home, previous, flags.correct);
  }
  const site = source.record ? await askPeopleAndInstruments(source.site, terminal) : source.site;
  return startInspection({ home, site, rules: source.rules, previous });
}

/** The same command carries on; one that asks for another inspection must not get this one in silence. */
async function refuseAnother({ inspection }: Draft, home: string, source: Source, flags: StartFlags): Promise<void> {
  const asked = flags.previous ? await takeRecord(home, flags.previous) : source.record;
  const differs =
    (flags.correct !== undefined) !== Boolean(inspection.correction) ||
    (flags.acceptance ? inspection.kind !== 'acceptance' : asked !== undefined && asked.digest !== inspection.previous);
  if (!differs) return;
  throw new BdacheckError(
    'usage',
    `This site has an unfinished ${inspectionText(inspection)}, which is not what you asked for. Finish it with the command that began it, or throw it away with --restart.`,
  );
}

/** Carries on with the site's unfinished inspection, or begins one. `path` is a site file or the site's last record. */
export async function openDraft(home: string, path: string, flags: StartFlags, terminal: Terminal): Promise<Draft> {
  const source = await readSource(home, path);
  const found = await unfinished(home, source.site, terminal);
  const kept = found && flags.restart && (await throwAway(found, terminal)) ? undefined : found;
  if (kept) {
    await refuseAnother(kept, home, source, flags);
    say(`Carrying on with the ${inspectionText(kept.inspection)}.`);
  }
  const draft = kept ?? (await begin(home, source, flags, terminal));
  if (!source.record) await takeEdits(draft, source.site, source.rules, terminal);
  return draft;
}
