import { bandOf } from '../rules/bands.ts';
import { type Capture, contains, overlaps, spanOf } from '../spectrum/capture.ts';
import { findPeaks } from '../spectrum/peaks.ts';
import { resolutionOf } from '../spectrum/resolution.ts';
import { averageTrace, maxHoldTrace } from '../spectrum/traces.ts';
import type { AnalysisOptions } from './analysis-options.ts';
import type { Analysis, Finding } from './analysis-schema.ts';
import { worst } from './verdict.ts';

export type { AnalysisOptions, Identified } from './analysis-options.ts';

/** Names each peak by the channel list and the ambient capture, and holds those out of band to the spurious limit. */
export function analyze(capture: Capture, options: AnalysisOptions): Analysis {
  const { rules, ambient, offsetDb = 0 } = options;
  const span = spanOf(capture);
  const bands = options.bands?.map((id) => bandOf(rules, id)) ?? rules.bands.filter((band) => overlaps(band, span));
  const outsideHz = ambient ? findPeaks(ambient, averageTrace(ambient)).map((peak) => peak.frequencyHz) : [];
  const limit = rules.limits.find(({ quantity }) => quantity === 'spurious')?.limit ?? Infinity;
  const { cellHz } = resolutionOf(capture);
  const findings = findPeaks(capture, maxHoldTrace(capture)).map(({ frequencyHz, level }): Finding => {
    const at = { frequencyHz, level: level + offsetDb };
    const near = (hz: number): boolean => Math.abs(hz - frequencyHz) <= cellHz;
    if (options.channelsHz?.some(near)) return { ...at, kind: 'carrier', verdict: 'pass', reason: 'On the list.' };
    if (outsideHz.some(near)) return { ...at, kind: 'ambient', verdict: 'pass', reason: 'In the ambient capture.' };
    if (rules.bands.some((band) => contains(band, frequencyHz))) {
      return { ...at, kind: 'unexplained', verdict: 'inconclusive', reason: 'Nothing explains it.' };
    }
    return { ...at, kind: 'spurious', verdict: at.level > limit ? 'fail' : 'pass', reason: 'Outside the bands.' };
  });
  const verdictOf = (spurious: boolean): Analysis['verdict'] =>
    worst(['pass', ...findings.filter(({ kind }) => (kind === 'spurious') === spurious).map(({ verdict }) => verdict)]);
  const checks = { oscillation: verdictOf(false), emissions: verdictOf(true) };
  return {
    verdict: worst(Object.values(checks)),
    unit: capture.unit,
    bands: bands.map((band) => band.id),
    checks,
    stability: null,
    longestDelayUs: null,
    findings,
    limits: [],
    searched: [span],
    watched: { sweeps: capture.sweeps.length, seconds: capture.watchedS ?? null },
    remarks: [],
    simulated: capture.simulated ?? false,
  };
}
