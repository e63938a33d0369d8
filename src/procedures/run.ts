import { referenceFault } from '../checks/gain/readings.ts';
import type { Hookup } from '../checks/hookup.ts';
import { remarkText } from '../checks/verdict.ts';
import { BdacheckError, throwIfStopped } from '../errors.ts';
import type { Draft } from '../records/draft.ts';
import { captureReader } from '../records/evaluate/captures.ts';
import { referenceOf } from '../records/evaluate/measurements.ts';
import { type Attempt, lastAttempt, type Step, sameStep } from '../records/inspection.ts';
import { isOutdated } from '../records/outdated.ts';
import { isOffAir, outOfService, referenceBefore, stepTitle, subjectOf } from '../records/steps.ts';
import { type Bench, identitiesOf, noteInstruments, serialsOf } from './bench.ts';
import { saveAttempt } from './entries.ts';
import { hookupOf, sameHookup } from './hookups.ts';
import { measure } from './measure.ts';
import type { Operator } from './operator.ts';
import { askAboutPeaks } from './peaks.ts';
import { protectAnalyzer, protectBooster } from './safety.ts';
import { connect, warnIfOutOfService } from './service.ts';

export interface RunOptions {
  bench: Bench;
  operator: Operator;
  signal?: AbortSignal;
  /** Why steps that have a result already are done again. */
  reason?: string;
}

/** Leads and instruments drift with the temperature, so a reference serves for one working day. */
const REFERENCE_LIFE_MS = 12 * 3600e3;

export function usesGenerator(step: Step): boolean {
  return step.kind === 'reference' || step.kind === 'gain' || step.kind === 'isolation';
}

function hasFreshReference(draft: Draft, step: Step, bench: Bench): boolean {
  const taken = referenceBefore(draft.inspection, step);
  return (
    taken !== undefined &&
    Math.abs(Date.parse(draft.now()) - Date.parse(taken.at)) < REFERENCE_LIFE_MS &&
    String(taken.instruments) === String(identitiesOf(bench, true)) &&
    sameHookup(taken.hookup, hookupOf(draft.inspection, taken.step)) &&
    !referenceFault(referenceOf(taken, captureReader(draft.files)))
  );
}

/** Adds the references that the steps need and lack, ahead of the first step that takes their amplifier off the air. */
function withReferences(draft: Draft, steps: Step[], bench: Bench): Step[] {
  const all = [...steps];
  for (const step of steps.filter(({ kind }) => kind === 'gain' || kind === 'isolation')) {
    const reference: Step = { ...step, kind: 'reference' };
    if (all.some((other) => sameStep(other, reference)) || hasFreshReference(draft, step, bench)) continue;
    all.splice(
      all.findIndex((other) => other.amplifier === step.amplifier && isOffAir(other)),
      0,
      reference,
    );
  }
  return all;
}

/** Refuses, before any cable is moved or any RF is on, what could not be finished or could do harm. */
function refuseUnfit(draft: Draft, step: Step, { bench, reason }: RunOptions): void {
  const { inspection } = draft;
  const title = stepTitle(step, inspection.rules);
  const repeated =
    lastAttempt(inspection, step)?.evidence && !isOutdated(inspection, step) && step.kind !== 'reference';
  if (repeated && !reason?.trim())
    throw new BdacheckError('usage', `${title} has a result already. Give the reason for repeating it.`);
  if (step.kind === 'talk-test') return;
  const subject = subjectOf(inspection, step);
  // A reference comes before the booster goes off the air, which is the time to learn that a pad will not do.
  const coming: Step['kind'][] = step.kind === 'reference' ? ['gain', 'watch'] : [step.kind];
  const hookups = coming.map((kind) => hookupOf(inspection, { ...step, kind }));
  for (const hookup of hookups) protectAnalyzer(subject, hookup, bench.analyzer, inspection.rules);
  if (!usesGenerator(step)) return;
  if (!bench.generator) {
    throw new BdacheckError(
      'usage',
      `${title} needs a generator. Add one to the site's instruments, or type in, import or skip the step.`,
    );
  }
  for (const hookup of hookups) protectBooster(subject, hookup, bench.analyzer, bench.generator);
}

/** A reference that shows a pad missing ends the run while the booster is still out of the path. */
function requireGoodReference(draft: Draft, attempt: Attempt): void {
  const fault = referenceFault(referenceOf(attempt, captureReader(draft.files)));
  if (fault) throw new BdacheckError('unsafe', remarkText(fault));
}

async function runStep(draft: Draft, step: Step, options: RunOptions, connected: Hookup | undefined): Promise<Hookup> {
  const { bench, operator, signal, reason } = options;
  throwIfStopped(signal);
  operator.tell({ type: 'step', step, state: 'begun' });
  const hookup = hookupOf(draft.inspection, step);
  if (!sameHookup(connected, hookup)) await connect(draft, step, options);

  const evidence = await measure({ draft, step, hookup, ...options });
  const attempt = await saveAttempt(draft, {
    step,
    how: 'measured',
    reason: lastAttempt(draft.inspection, step) ? reason : undefined,
    hookup,
    instruments: step.kind === 'talk-test' ? undefined : identitiesOf(bench, usesGenerator(step)),
    serials: step.kind === 'talk-test' ? undefined : serialsOf(bench, usesGenerator(step)),
    evidence,
  });
  if (step.kind === 'watch') await askAboutPeaks(draft, step, operator, signal);
  operator.tell({ type: 'step', step, state: 'saved' });
  if (step.kind === 'reference') requireGoodReference(draft, attempt);
  return hookup;
}

/**
 * Measures the steps in turn: asks for each hook-up, gathers the captures, and saves each step as it ends. However it
 * ends, RF is off, and the operator is warned of any booster that is still off the air.
 */
export async function runSteps(draft: Draft, steps: Step[], options: RunOptions): Promise<void> {
  const { bench, operator } = options;
  try {
    const all = withReferences(draft, steps, bench);
    for (const step of all) refuseUnfit(draft, step, options);
    await noteInstruments(draft, bench, operator);
    let connected: Hookup | undefined;
    for (const step of all) {
      const left = outOfService(draft.inspection).filter((amplifier) => amplifier !== step.amplifier);
      for (const amplifier of left) await connect(draft, { kind: 'talk-test', amplifier }, options);
      connected = await runStep(draft, step, options, connected);
    }
  } finally {
    warnIfOutOfService(draft.inspection, operator);
  }
}
