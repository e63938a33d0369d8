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

/** Carries on with the site's unfinished inspection, or begins one. `path` is a site file or the site's last record. */
export async function openDraft(home: string, path: string, flags: StartFlags, terminal: Terminal): Promise<Draft> {
  const source = await readSource(home, path);
  let draft = await unfinished(home, source.site);
  if (draft && flags.restart) {
    const { attempts, startedAt } = draft.inspection;
    if (outOfService(draft.inspection).length > 0) {
      throw new BdacheckError(
        'unsafe',
        'A booster is out of service. Run the command without --restart, and reconnect it first.',
      );
    }
    if (
      await terminal.yes(`Throw away the inspection of ${startedAt.slice(0, 10)}, with its ${attempts.length} steps?`)
    ) {
      await draft.discard();
      draft = undefined;
    }
  }
  if (draft) say(`Carrying on with the inspection that was begun on ${draft.inspection.startedAt.slice(0, 10)}.`);
  draft ??= await begin(home, source, flags, terminal);
  // The file may have been mended meanwhile, as for a larger pad.
  if (!source.record) await draft.update((inspection) => ({ ...inspection, site: source.site, rules: source.rules }));
  return draft;
}
