import { dirname } from 'node:path';
import { BdacheckError } from '../../errors.ts';
import { loadRules } from '../../formats/rules-file.ts';
import { startCorrection, startInspection } from '../../procedures/start.ts';
import { latestRecord, storeRecord } from '../../records/archive/archive.ts';
import { Draft, listDrafts } from '../../records/draft.ts';
import { readTrust } from '../../records/keys/trust.ts';
import { type OpenedRecord, openRecord, readRecordBytes } from '../../records/seal/open.ts';
import type { Site } from '../../records/site.ts';
import { checkSiteBands } from '../../records/site-faults.ts';
import { readSiteFile } from '../../records/site-file.ts';
import { outOfService } from '../../records/steps.ts';
import type { RuleSet } from '../../rules/rule-set.ts';
import { say } from '../output.ts';
import { warn } from './operator.ts';
import { askPeopleAndInstruments } from './people.ts';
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
  const rules = await loadRules(site.rules, dirname(path));
  checkSiteBands(site, rules);
  return { site, rules };
}

async function unfinished(home: string, site: Site): Promise<Draft | undefined> {
  const { drafts, problems } = await listDrafts(home);
  for (const problem of problems) warn(problem);
  const found = drafts.find((inspection) => inspection.site.id === site.id);
  return found && Draft.open(home, found.id);
}

/** Practice on the simulator does not make the first real test of a site an annual one. */
async function previousRecord(
  home: string,
  source: Source,
  flags: StartFlags,
  terminal: Terminal,
): Promise<OpenedRecord | undefined> {
  if (flags.acceptance) return undefined;
  if (flags.previous) return takeRecord(home, flags.previous);
  if (source.record) return source.record;
  const latest = await latestRecord(home, source.site.id);
  if (!latest?.record.simulated) return latest;
  return (await terminal.yes("This site's last record is SIMULATED. Is this more practice, to compare with it?"))
    ? latest
    : undefined;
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

async function throwAway(draft: Draft, terminal: Terminal): Promise<boolean> {
  const { attempts, startedAt } = draft.inspection;
  if (outOfService(draft.inspection).length > 0) {
    throw new BdacheckError(
      'unsafe',
      'A booster is out of service. Run the command without --restart, and reconnect it first.',
    );
  }
  const agreed = await terminal.yes(
    `Throw away the inspection of ${startedAt.slice(0, 10)}, with its ${attempts.length} steps?`,
  );
  if (agreed) await draft.discard();
  return agreed;
}

/** The same command carries on; one that asks for another inspection must not get this one in silence. */
async function refuseAnother({ inspection }: Draft, home: string, source: Source, flags: StartFlags): Promise<void> {
  const asked = flags.previous ? await takeRecord(home, flags.previous) : source.record;
  const differs =
    (flags.correct !== undefined && !inspection.correction) ||
    (flags.acceptance ? inspection.kind !== 'acceptance' : asked !== undefined && asked.digest !== inspection.previous);
  if (!differs) return;
  const begun = `${inspection.correction ? 'correction' : `${inspection.kind} test`} of ${inspection.startedAt.slice(0, 10)}`;
  throw new BdacheckError(
    'usage',
    `This site has an unfinished ${begun}, which is not what you asked for. Finish it with the command that began it, or throw it away with --restart.`,
  );
}

/** The file may have been mended meanwhile, as for a larger pad. It may also be another building's, with the same id. */
async function takeEdits(draft: Draft, { site, rules }: Source, terminal: Terminal): Promise<void> {
  const { site: saved, correction } = draft.inspection;
  const lost = saved.amplifiers.filter(({ id }) => !site.amplifiers.some((amplifier) => amplifier.id === id));
  const doubts = [
    (saved.building.name !== site.building.name || saved.building.address !== site.building.address) &&
      `The inspection is of ${saved.building.name}, and the file's building differs.`,
    lost.length > 0 && `The file lacks ${lost.map(({ id }) => id).join(', ')}.`,
    correction &&
      saved.technician.name !== site.technician.name &&
      `The test was made by ${saved.technician.name}, and the file names ${site.technician.name}.`,
  ].filter(Boolean);
  if (doubts.length > 0 && !(await terminal.yes(`${doubts.join(' ')} Use the file's site in this inspection?`))) return;
  await draft.update((inspection) => ({ ...inspection, site, rules }));
}

/** Carries on with the site's unfinished inspection, or begins one. `path` is a site file or the site's last record. */
export async function openDraft(home: string, path: string, flags: StartFlags, terminal: Terminal): Promise<Draft> {
  const source = await readSource(home, path);
  const found = await unfinished(home, source.site);
  const kept = found && flags.restart && (await throwAway(found, terminal)) ? undefined : found;
  if (kept) {
    await refuseAnother(kept, home, source, flags);
    say(`Carrying on with the inspection that was begun on ${kept.inspection.startedAt.slice(0, 10)}.`);
  }
  const draft = kept ?? (await begin(home, source, flags, terminal));
  if (!source.record) await takeEdits(draft, source, terminal);
  return draft;
}
