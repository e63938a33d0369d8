import { BdacheckError } from '../errors.ts';
import type { Draft } from '../records/draft.ts';
import { captureReader } from '../records/evaluate/captures.ts';
import { gainOf, isolationOf } from '../records/evaluate/measurements.ts';
import { stepOutcome } from '../records/evaluate/outcomes.ts';
import { type Attempt, type Inspection, lastAttempt, type Step, sameStep } from '../records/inspection.ts';
import { entryOf, isOutdated } from '../records/outdated.ts';
import { outOfService, stepsOf, stepTitle } from '../records/steps.ts';

/** No booster has more gain, and no test set shows more isolation. */
const MOST_TYPED_DB = { gain: 130, isolation: 180 };

export function requireReason(reason: string | undefined, what: string): string {
  if (reason?.trim()) return reason.trim();
  throw new BdacheckError('usage', `Say ${what}; the record shows it.`);
}

/** The reason for a try, which a step that has a result cannot do without. */
export function reasonForTry(inspection: Inspection, step: Step, reason: string | undefined): string | undefined {
  const repeated = lastAttempt(inspection, step)?.evidence && !isOutdated(inspection, step);
  return repeated ? requireReason(reason, 'why the step is done again') : reason;
}

export function requireInService(inspection: Inspection, amplifier: string, before: string): void {
  if (!outOfService(inspection).includes(amplifier)) return;
  throw new BdacheckError('usage', `${amplifier} is out of service. Reconnect it before ${before}.`);
}

/** SIMULATED cannot be taken off an inspection again, so it is not put on one that holds real measurements. */
export function refuseSimulated({ simulated, attempts }: Inspection, what: string): void {
  if (simulated || !attempts.some(({ how, instruments }) => how === 'measured' && instruments)) return;
  throw new BdacheckError(
    'usage',
    `${what} SIMULATED, and this inspection holds real measurements. Practise on another site.`,
  );
}

/** Adds a try at a step to the inspection. */
export async function saveAttempt(draft: Draft, unstamped: Omit<Attempt, 'at'>, simulated = false): Promise<Attempt> {
  const attempt = { ...unstamped, at: draft.now(), entry: entryOf(draft.inspection.site, unstamped.step) };
  await draft.update((inspection) => {
    if (!stepsOf(inspection.site, inspection.rules).some((step) => sameStep(step, attempt.step))) {
      throw new BdacheckError('usage', `This site has no such step: ${Object.values(attempt.step).join(', ')}.`);
    }
    return { ...inspection, simulated: inspection.simulated || simulated, attempts: [...inspection.attempts, attempt] };
  });
  return attempt;
}

/** Whether the step is a reference whose last try cannot be used, as when it showed a pad missing. */
export function hasUnusableReference({ inspection, files }: Draft, step: Step): boolean {
  if (step.kind !== 'reference' || !lastAttempt(inspection, step)?.evidence) return false;
  return stepOutcome(inspection, files, step).verdict !== 'pass';
}

/** Leaves a step out. A result that was measured cannot be put out of sight this way. */
export async function skipStep(draft: Draft, step: Step, reason: string): Promise<void> {
  const { inspection } = draft;
  const outdated = isOutdated(inspection, step) && stepOutcome(inspection, draft.files, step).verdict !== 'fail';
  if (lastAttempt(inspection, step)?.evidence && !outdated && !hasUnusableReference(draft, step)) {
    throw new BdacheckError(
      'usage',
      `${stepTitle(step, inspection.rules)} has a result, so it can be repeated but not skipped.`,
    );
  }
  await saveAttempt(draft, { step, how: 'skipped', reason: requireReason(reason, 'why the step is skipped') });
}

/** Whether a try that was not typed has ever given the step a figure. A bound from the noise is none. */
export function wasMeasured({ inspection, files }: Draft, step: Step): boolean {
  return inspection.attempts.some((attempt) => {
    if (!sameStep(attempt.step, step) || !attempt.evidence || attempt.how === 'typed') return false;
    if (step.kind === 'gain') return gainOf(inspection, attempt, captureReader(files)).gainDb !== null;
    const { isolationDb, atLeast } = isolationOf(inspection, attempt, captureReader(files));
    return isolationDb !== null && !atLeast;
  });
}

/** Enters a gain or an isolation that was measured some other way. It is marked as typed wherever it is shown. */
export async function typeStep(draft: Draft, step: Step, valueDb: number, source: string): Promise<void> {
  if (step.kind !== 'gain' && step.kind !== 'isolation')
    throw new BdacheckError('usage', 'Only a gain or an isolation can be typed in.');
  if (!(valueDb > 0 && valueDb <= MOST_TYPED_DB[step.kind])) {
    throw new BdacheckError(
      'usage',
      `Give the ${step.kind} as a number of decibels over 0 and up to ${MOST_TYPED_DB[step.kind]}.`,
    );
  }
  if (wasMeasured(draft, step)) {
    throw new BdacheckError(
      'usage',
      `${stepTitle(step, draft.inspection.rules)} was measured, and a typed value cannot take its place. Measure it again, or import a file.`,
    );
  }
  const reason = requireReason(source, 'where the value comes from');
  await saveAttempt(draft, { step, how: 'typed', reason, evidence: { type: 'typed', valueDb } });
}

/** Enters the outcome of a talk test, which needs no instrument. */
export async function enterTalkTest(draft: Draft, amplifier: string, passed: boolean, reason?: string): Promise<void> {
  requireInService(draft.inspection, amplifier, 'the talk test');
  const step: Step = { kind: 'talk-test', amplifier };
  await saveAttempt(draft, {
    step,
    how: 'measured',
    reason: reasonForTry(draft.inspection, step, reason),
    evidence: { type: 'confirmation', passed },
  });
}
