// The site may be edited at any time of an inspection. That must neither lose finished work nor hide a failure.
import { isDeepStrictEqual } from 'node:util';
import { BdacheckError } from '../errors.ts';
import { stepOutcome } from './evaluate/outcomes.ts';
import type { Inspection, InspectionFiles } from './inspection.ts';
import { stepsOf, unlistedSteps } from './steps.ts';

/** The new id of each amplifier of which nothing else has changed, by its old one. */
function renamings(before: Inspection, after: Inspection): Map<string, string> {
  const kept = new Set(after.site.amplifiers.map(({ id }) => id));
  const used = new Set([
    ...before.site.amplifiers.map(({ id }) => id),
    ...before.attempts.map(({ step }) => step.amplifier),
  ]);
  const plain = (value: object): unknown => JSON.parse(JSON.stringify({ ...value, id: undefined }));
  return new Map(
    before.site.amplifiers.flatMap((old, index) => {
      const now = after.site.amplifiers[index];
      const renamed = now && !kept.has(old.id) && !used.has(now.id) && isDeepStrictEqual(plain(old), plain(now));
      return renamed ? [[old.id, now.id]] : [];
    }),
  );
}

function renamed(inspection: Inspection, ids: Map<string, string>): Inspection {
  if (ids.size === 0) return inspection;
  const follow = <T extends { amplifier: string }>(item: T): T => ({
    ...item,
    amplifier: ids.get(item.amplifier) ?? item.amplifier,
  });
  return {
    ...inspection,
    attempts: inspection.attempts.map((attempt) => ({
      ...attempt,
      step: follow(attempt.step),
      ...(attempt.hookup && { hookup: follow(attempt.hookup) }),
    })),
    outages: inspection.outages.map(follow),
    owedSteps: inspection.owedSteps?.map(follow),
  };
}

/** Carries the work of a renamed amplifier over to its new name, and refuses to drop a step that has failed. */
export function followSiteEdit(before: Inspection, changed: Inspection, files: InspectionFiles): Inspection {
  const after = renamed(changed, renamings(before, changed));
  const dropped = new Set(unlistedSteps(after).map(({ kind, amplifier, band }) => String([kind, amplifier, band])));
  if (dropped.size === 0) return after;
  const failed = stepsOf(before.site, before.rules)
    .filter(({ kind, amplifier, band }) => dropped.has(String([kind, amplifier, band])))
    .map((step) => stepOutcome(before, files, step))
    .find((outcome) => outcome.hasFailed);
  if (!failed) return after;
  throw new BdacheckError(
    'usage',
    `${failed.title} has failed, so it cannot be taken off the site. Put it back, then mend the fault and repeat the step, or start the inspection again.`,
  );
}
