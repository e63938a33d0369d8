import { type Capture, indexAtOrAbove, type Span } from './capture.ts';
import { median, type Run } from './statistics.ts';

/** Of a Gaussian filter, over its 3 dB width. */
const NOISE_BANDWIDTH_PER_RBW = 1.0645;
export const RBW_PER_SIGMA = 2.3548;
/** Enough steps to find the usual one. */
const STEPS_SAMPLED = 200;

/** How finely a capture shows the spectrum. */
export interface Resolution {
  /** The usual distance between points. */
  stepHz: number;
  /** Where the capture does not tell its RBW this is the step, which serves to find peaks but not to measure power. */
  rbwHz: number;
  noiseBandwidthHz: number;
  /** The width that holds one independent reading: the RBW, or the step if that is wider. */
  cellHz: number;
}

export function resolutionOf(capture: Capture): Resolution {
  const hz = capture.frequenciesHz;
  const stride = Math.max(1, Math.floor(hz.length / STEPS_SAMPLED));
  const steps: number[] = [];
  for (let i = 1; i < hz.length; i += stride) steps.push((hz[i] as number) - (hz[i - 1] as number));
  const stepHz = median(steps) || capture.rbwHz || 1;
  const rbwHz = capture.rbwHz ?? stepHz;
  const noiseBandwidthHz = capture.noiseBandwidthHz ?? NOISE_BANDWIDTH_PER_RBW * rbwHz;
  return { stepHz, rbwHz, noiseBandwidthHz, cellHz: Math.max(rbwHz, stepHz) };
}

/** How many steps make up `widthHz`; at least one. */
export function pointsIn(resolution: Resolution, widthHz: number): number {
  return Math.max(1, Math.round(widthHz / resolution.stepHz));
}

/** The points inside a span. With none, `to` is under `from`. */
export function runIn(capture: Capture, span: Span): Run {
  const end = indexAtOrAbove(capture.frequenciesHz, span.stopHz);
  const to = capture.frequenciesHz[end] === span.stopHz ? end : end - 1;
  return { from: indexAtOrAbove(capture.frequenciesHz, span.startHz), to };
}

export function levelsIn(capture: Capture, levels: Float64Array, span: Span): Float64Array {
  const { from, to } = runIn(capture, span);
  return levels.subarray(from, to + 1);
}

export function spanOfRun(capture: Capture, run: Run): Span {
  return { startHz: capture.frequenciesHz[run.from] as number, stopHz: capture.frequenciesHz[run.to] as number };
}

export function widened(span: Span, byHz: number): Span {
  return { startHz: span.startHz - byHz, stopHz: span.stopHz + byHz };
}

export function spanAround(hz: number, reachHz: number): Span {
  return { startHz: hz - reachHz, stopHz: hz + reachHz };
}

export function widthOf(span: Span): number {
  return span.stopHz - span.startHz;
}

/** Whether each point shows the highest level in its bucket, or in the time that was held. */
export function holdsPeaks(capture: Capture): boolean {
  return capture.detector === 'peak' || capture.detector === 'normal' || capture.traceMode === 'max-hold';
}

export function middleOf(span: Span): number {
  return (span.startHz + span.stopHz) / 2;
}
