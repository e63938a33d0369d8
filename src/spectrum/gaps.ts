import type { Capture, Span } from './capture.ts';
import { holdsPeaks, resolutionOf, spanOfRun, widened } from './resolution.ts';

/** Instruments round their settings. */
const ROUNDING = 1.01;

/** Whether a signal between two points would show: the filter reaches it, or the detector looks at the whole bucket. */
export function seesBetweenPoints(capture: Capture): boolean {
  const { stepHz, rbwHz } = resolutionOf(capture);
  // Holding the highest of many sweeps does not help a detector that looks at the same instant of each.
  const bucket =
    holdsPeaks({ ...capture, traceMode: undefined }) || capture.detector === 'rms' || capture.detector === 'average';
  return bucket || stepHz <= rbwHz * ROUNDING;
}

/** The stretches that a trace has readings for. A missing bin breaks one unless the filter bridges it. */
export function spansSeen(capture: Capture, levels: Float64Array): Span[] {
  const { stepHz, rbwHz } = resolutionOf(capture);
  // Segments that are joined may differ in their steps.
  const widestStepHz = Math.max(1.5 * stepHz, rbwHz * ROUNDING);
  const hz = capture.frequenciesHz;
  const runs: { from: number; to: number }[] = [];
  for (let i = 0; i < levels.length; i++) {
    if (Number.isNaN(levels[i])) continue;
    const last = runs.at(-1);
    if (last && (hz[i] as number) - (hz[last.to] as number) <= widestStepHz) last.to = i;
    else runs.push({ from: i, to: i });
  }
  return runs.map((run) => spanOfRun(capture, run));
}

/** The parts of `span` that none of `seen` comes within `slackHz` of. */
export function spansMissed(span: Span, seen: readonly Span[], slackHz = 0): Span[] {
  const missed: Span[] = [];
  let startHz = span.startHz;
  for (const part of merged(seen.map((each) => widened(each, slackHz)))) {
    missed.push({ startHz, stopHz: Math.min(part.startHz, span.stopHz) });
    startHz = Math.max(startHz, part.stopHz);
  }
  return [...missed, { startHz, stopHz: span.stopHz }].filter((part) => part.stopHz > part.startHz);
}

/** In order, with those that overlap or come within `slackHz` joined. */
export function merged(spans: readonly Span[], slackHz = 0): Span[] {
  const joined: Span[] = [];
  for (const { startHz, stopHz } of spans.toSorted((a, b) => a.startHz - b.startHz)) {
    const last = joined.at(-1);
    if (last && startHz <= last.stopHz + slackHz) last.stopHz = Math.max(last.stopHz, stopHz);
    else joined.push({ startHz, stopHz });
  }
  return joined;
}
