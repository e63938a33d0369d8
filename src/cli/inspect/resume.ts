import { BdacheckError } from '../../errors.ts';
import { outOfServiceWarning } from '../../procedures/service.ts';
import { Draft, listDrafts } from '../../records/draft.ts';
import type { Inspection } from '../../records/inspection.ts';
import type { Site } from '../../records/site.ts';
import { instrumentIn, withInstrument } from '../../records/site-instruments.ts';
import { outOfService } from '../../records/steps.ts';
import type { RuleSet } from '../../rules/rule-set.ts';
import type { Terminal } from './terminal.ts';

/** Such as `annual test of 2026-03-09`. */
export function inspectionText({ correction, kind, startedAt }: Inspection): string {
  return `${correction ? 'correction of the ' : ''}${kind} test of ${startedAt.slice(0, 10)}`;
}

export function isSameBuilding({ building: one }: Site, { building: other }: Site): boolean {
  return one.name === other.name && one.address === other.address;
}

/** The site's unfinished inspection. A booster that any other one left off the air is warned of. */
export async function unfinished(home: string, site: Site, terminal: Terminal): Promise<Draft | undefined> {
  const { drafts, problems } = await listDrafts(home);
  const found = drafts.find((inspection) => inspection.site.id === site.id);
  const offAir = drafts.filter((other) => other !== found).flatMap((other) => outOfServiceWarning(other) ?? []);
  for (const text of [...problems, ...offAir]) terminal.warn(text);
  return found && Draft.open(home, found.id);
}

export async function throwAway(draft: Draft, terminal: Terminal): Promise<boolean> {
  if (outOfService(draft.inspection).length > 0) {
    throw new BdacheckError(
      'unsafe',
      'A booster is out of service. Run the command without --restart, and reconnect it first.',
    );
  }
  const agreed = await terminal.yes(
    `Throw away the unfinished ${inspectionText(draft.inspection)}, with all that was measured and entered in it?`,
  );
  if (agreed) await draft.discard();
  return agreed;
}

/** An address that was typed at an earlier sitting holds until the file gives another. */
function withKnownAddresses(site: Site, saved: Site): Site {
  return (['analyzer', 'generator'] as const).reduce((known, role) => {
    const resource = instrumentIn(saved, role)?.resource;
    return resource && !instrumentIn(site, role)?.resource ? withInstrument(known, role, { resource }) : known;
  }, site);
}

/** The file may have been mended meanwhile, as for a larger pad. It may also be another building's, with the same id. */
export async function takeEdits(draft: Draft, site: Site, rules: RuleSet, terminal: Terminal): Promise<void> {
  const { site: saved, correction, kind } = draft.inspection;
  const lost = saved.amplifiers.filter(({ id }) => !site.amplifiers.some((amplifier) => amplifier.id === id));
  const doubts = [
    !isSameBuilding(saved, site) && `The inspection is of ${saved.building.name}, and the file's building differs.`,
    lost.length > 0 && `The file lacks ${lost.map(({ id }) => id).join(', ')}.`,
    // A file that was written out from last year's record names last year's technician.
    (correction || (kind === 'annual' && saved.technician.name)) &&
      saved.technician.name !== site.technician.name &&
      `The test is by ${saved.technician.name}, and the file names ${site.technician.name}.`,
  ].filter(Boolean);
  if (doubts.length > 0 && !(await terminal.yes(`${doubts.join(' ')} Use the file's site in this inspection?`))) return;
  await draft.update((inspection) => ({ ...inspection, site: withKnownAddresses(site, saved), rules }));
}
