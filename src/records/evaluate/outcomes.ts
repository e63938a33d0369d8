import type { Analysis } from '../../checks/analysis-schema.ts';
import type { Drift } from '../../checks/comparison-schema.ts';
import { referenceFault } from '../../checks/gain/readings.ts';
import { gainFigure } from '../../checks/gain/result.ts';
import type { GainResult, IsolationResult } from '../../checks/gain-schema.ts';
import { type Remark, type Verdict, worst } from '../../checks/verdict.ts';
import { mean } from '../../spectrum/statistics.ts';
import { formatSigned } from '../../spectrum/units.ts';
import {
  type Attempt,
  type Inspection,
  type InspectionFiles,
  isOwed,
  lastAttempt,
  type Step,
  sameStep,
} from '../inspection.ts';
import { whyOutdated } from '../outdated.ts';
import { isRequired, stepsOf, stepTitle } from '../steps.ts';
import { captureReader } from './captures.ts';
import { gainOf, isolationOf, referenceOf } from './measurements.ts';
import { watchOf } from './watches.ts';

interface Judged {
  /** Null for a step that is not done, or was skipped. */
  verdict: Verdict | null;
  /** The result in a few words, for a table. */
  figure: string;
  remarks: Remark[];
  gain?: GainResult;
  isolation?: IsolationResult;
  watch?: Analysis;
}

/** Where one step stands. */
export interface StepOutcome extends Judged {
  step: Step;
  title: string;
  /** By the rules, or because it has failed, now or at an earlier inspection. */
  required: boolean;
  /** True from a try that fails until one passes. */
  hasFailed: boolean;
  /** The try that counts. */
  attempt?: Attempt;
  tries: number;
  /** True when the amplifier or its cables have changed since, so that it must be done again. */
  outdated: boolean;
}

export function isolationFigure({ isolationDb, atLeast }: IsolationResult): string {
  return isolationDb === null ? 'not shown' : `${atLeast ? 'at least ' : ''}${isolationDb.toFixed(1)} dB`;
}

export function watchFigure({ checks, findings, stability }: Analysis): string {
  if (findings.some((finding) => finding.kind === 'oscillation')) return 'oscillating';
  if (checks.emissions === 'fail') return 'emission over the limit';
  if (stability && checks.oscillation !== 'pass') return `margin about ${stability.marginDb.toFixed(0)} dB`;
  return checks.oscillation === 'pass' && checks.emissions === 'pass' ? 'stable and clean' : 'not settled';
}

/** A gain step as it is shown: with its drift, while the cables are still in place to look into it. */
export function withDrift(outcome: StepOutcome, drifts: readonly Drift[] = []): StepOutcome {
  const { step, verdict, figure, remarks, gain } = outcome;
  const drift = drifts.find(({ amplifier, band }) => amplifier === step.amplifier && band === step.band);
  if (!drift || !verdict || typeof gain?.gainDb !== 'number') return outcome;
  return {
    ...outcome,
    verdict: worst([verdict, drift.verdict]),
    figure: drift.driftDb === null ? figure : `${figure}, drift ${formatSigned(drift.driftDb)} dB`,
    remarks: [...remarks, ...drift.remarks],
  };
}

function talkTest(attempt: Attempt): Judged {
  if (attempt.evidence?.type === 'confirmation' && attempt.evidence.passed)
    return { verdict: 'pass', figure: 'heard both ways', remarks: [] };
  const next = 'Check that the booster is on and both antenna lines are connected, then test again.';
  return {
    verdict: 'fail',
    figure: 'not heard',
    remarks: [{ verdict: 'fail', seen: 'A radio did not work both ways through the system.', next }],
  };
}

function judge(inspection: Inspection, attempt: Attempt, files: InspectionFiles): Judged {
  const captureOf = captureReader(files);
  switch (attempt.step.kind) {
    case 'reference': {
      const reference = referenceOf(attempt, captureOf);
      const fault = referenceFault(reference);
      if (fault)
        return { verdict: fault.verdict === 'fail' ? 'fail' : 'inconclusive', figure: 'not usable', remarks: [fault] };
      const lossDb = -mean(reference.readings.filter((reading) => reading.clear).map((reading) => reading.throughDb));
      return { verdict: 'pass', figure: `${lossDb.toFixed(1)} dB loss`, remarks: [] };
    }
    case 'ambient':
      return { verdict: 'pass', figure: 'captured', remarks: [] };
    case 'gain': {
      const gain = gainOf(inspection, attempt, captureOf);
      return { verdict: gain.verdict, figure: gainFigure(gain), remarks: gain.remarks, gain };
    }
    case 'isolation': {
      const measured = lastAttempt(inspection, { ...attempt.step, kind: 'gain' });
      const isolation = isolationOf(
        inspection,
        attempt,
        captureOf,
        measured?.evidence && gainOf(inspection, measured, captureOf),
      );
      return { verdict: isolation.verdict, figure: isolationFigure(isolation), remarks: isolation.remarks, isolation };
    }
    case 'watch': {
      const watch = watchOf(inspection, attempt, files);
      return { verdict: watch.verdict, figure: watchFigure(watch), remarks: watch.remarks, watch };
    }
    case 'talk-test':
      return talkTest(attempt);
  }
}

/** Two honest measurements of one gain agree better than this. */
const OTHER_GAIN_DB = 1;

interface Try extends Judged {
  attempt: Attempt;
  number: number;
}

/** A fault that comes and goes may be missed at the second try, so the first is not forgotten. */
function earlierResults(judged: Try[], tries: Attempt[]): Remark[] {
  const lastDb = judged.at(-1)?.gain?.gainDb ?? Number.POSITIVE_INFINITY;
  return judged.flatMap(({ attempt, number, verdict, figure, gain }): Remark[] => {
    const differs = typeof gain?.gainDb === 'number' && Math.abs(gain.gainDb - lastDb) > OTHER_GAIN_DB;
    if (attempt === tries.at(-1) || (verdict !== 'fail' && !differs)) return [];
    const what = verdict === 'fail' ? `failed (${figure})` : `gave ${figure}`;
    const why = tries[number]?.reason ?? tries.at(-1)?.reason ?? 'none given';
    return [{ verdict: 'note', seen: `Try ${number} ${what}. The reason for repeating it: ${why}` }];
  });
}

export function stepOutcome(inspection: Inspection, files: InspectionFiles, step: Step): StepOutcome {
  const tries = inspection.attempts.filter((attempt) => sameStep(attempt.step, step));
  const judged = tries.flatMap((attempt, index): Try[] =>
    attempt.evidence ? [{ ...judge(inspection, attempt, files), attempt, number: index + 1 }] : [],
  );
  const hasFailed = judged.findLast(({ verdict }) => verdict !== 'inconclusive')?.verdict === 'fail';
  const attempt = tries.at(-1);
  const outdated = whyOutdated(inspection, step);
  const standing = {
    step,
    title: stepTitle(step, inspection.rules),
    required: isRequired(step, inspection.rules) || hasFailed || isOwed(inspection, step),
    hasFailed,
    attempt,
    tries: tries.length,
    outdated: outdated !== undefined,
  };
  const last = judged.at(-1);
  if (!last || last.attempt !== attempt) {
    const seen = attempt ? `Skipped: ${attempt.reason}` : 'Not done.';
    const remark: Remark = standing.required
      ? {
          verdict: 'inconclusive',
          seen,
          next: `This step is required${isOwed(inspection, step) ? ', since it failed at an earlier inspection' : ''}.`,
        }
      : { verdict: 'note', seen };
    return { ...standing, verdict: null, figure: attempt ? 'skipped' : 'not done', remarks: [remark] };
  }
  const { number: _, ...result } = last;
  const remarks = [...result.remarks, ...earlierResults(judged, tries)];
  if (!outdated || result.verdict === 'fail') return { ...standing, ...result, remarks };
  const watch = result.watch && withRemark(result.watch, outdated);
  return { ...standing, verdict: 'inconclusive', figure: 'to be repeated', remarks: [outdated, ...remarks], watch };
}

function withRemark(analysis: Analysis, remark: Remark): Analysis {
  return {
    ...analysis,
    verdict: 'inconclusive',
    checks: { ...analysis.checks, oscillation: 'inconclusive' },
    remarks: [{ ...remark, check: 'oscillation' }, ...analysis.remarks],
  };
}

/** Every step of the inspection, in working order. */
export function stepOutcomes(inspection: Inspection, files: InspectionFiles): StepOutcome[] {
  return stepsOf(inspection.site, inspection.rules).map((step) => stepOutcome(inspection, files, step));
}
