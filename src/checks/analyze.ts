import type { Capture } from '../spectrum/capture.ts';
import { withoutRepeats } from '../spectrum/repeats.ts';
import type { AnalysisOptions } from './analysis-options.ts';
import type { Analysis } from './analysis-schema.ts';
import { judgeEmissions } from './emissions/judge.ts';
import { withStaleness } from './oscillation/doubts.ts';
import { judgeOscillation } from './oscillation/judge.ts';
import { findingsOf } from './signals/findings.ts';
import { pictureOf } from './signals/picture.ts';
import { portOf } from './signals/port.ts';
import { isBurstSlice } from './signals/survey.ts';
import { type Remark, type Verdict, worst } from './verdict.ts';

export type { AnalysisOptions, Identified } from './analysis-options.ts';

/** Explains every signal in a capture of a booster's output, and judges it for oscillation and emissions. */
export function analyze(given: Capture, options: AnalysisOptions): Analysis {
  const port = portOf(given, options);
  const capture = withoutRepeats(given);
  const picture = pictureOf(capture, port);
  const emissions = judgeEmissions(picture, port);
  const findings = findingsOf(picture, port, emissions);
  const oscillation = judgeOscillation(picture, port, findings);
  const onOscillation = withStaleness(oscillation.remarks, given.sweeps.length, capture.sweeps.length);

  const checks = { oscillation: verdictOf(onOscillation), emissions: verdictOf(emissions.remarks) };
  return {
    verdict: worst(Object.values(checks)),
    unit: capture.unit,
    bands: port.judged.map((band) => band.id),
    checks,
    stability: oscillation.stability,
    longestDelayUs: oscillation.longestDelayUs,
    findings,
    limits: emissions.limits,
    searched: emissions.searched,
    watched: {
      sweeps: capture.sweeps.filter((_, sweep) => !isBurstSlice(capture, sweep)).length,
      seconds: capture.watchedS ?? null,
    },
    remarks: [
      ...onOscillation.map((remark) => ({ ...remark, check: 'oscillation' as const })),
      ...emissions.remarks.map((remark) => ({ ...remark, check: 'emissions' as const })),
    ],
    simulated: [capture, ...(options.searches ?? [])].some(({ simulated }) => simulated),
  };
}

function verdictOf(remarks: readonly Remark[]): Verdict {
  return worst(remarks.map(({ verdict }) => verdict));
}
