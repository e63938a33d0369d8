import type { Span } from './capture.ts';
import { type Cepstrum, type Comb, cepstrumOf, combAt, type NoiseTrace } from './cepstrum.ts';
import { hasFeedbackShape } from './comb-shape.ts';
import { fittedAmplitudeDb, type Suspects, withoutSuspectTeeth } from './ripple-fit.ts';
import { median, type Run } from './statistics.ts';

/** A booster's own delay is a microsecond or more. Slower ripple comes from filters and cable mismatch. */
const SHORTEST_DELAY_S = 0.9e-6;
/** Gain and delay vary across a band, which narrow windows follow; wide ones see a fainter ripple. */
const WINDOWS_HZ = [1.5e6, 3e6, 6e6, 12e6];
const LEAST_PERIODS = 3;
const LEAST_POINTS = 24;
/** The chance that noise alone gives one trace a ripple. */
const FALSE_ALARM_RATE = 1e-4;
/** The strongest lines of a window that are tried. A step in the floor can make a stronger one than the loop. */
const LINES_TRIED = 2;
/** The ripple found period by period must be at least this share of the line. */
const LEAST_SHARE_OF_LINE = 0.5;
/** A margin of 30 dB. Fainter ripple says nothing that matters, and filters make it too. */
const FAINTEST_DB = 0.27;
const MAGNITUDES_SAMPLED = 2000;
/** The median of a Rayleigh distribution, in standard deviations of one of its parts. */
const RAYLEIGH_MEDIAN = 1.177;

export interface Ripple extends Comb {
  /** The window that it was seen in. */
  span: Span;
  amplitudeDb: number;
  /** The standard error of the amplitude. */
  errorDb: number;
}

export interface RippleSearch {
  ripples: Ripple[];
  /** The smallest amplitude that would have been found; Infinity if there was too little noise to look at. */
  faintestDb: number;
}

/** Looks for the ripple of a feedback loop, window by window. */
export function findRipples(trace: NoiseTrace, longestDelayS: number, suspects: Suspects): RippleSearch {
  const cepstra = windowsOf(trace).flatMap((run) => cepstrumOf(trace, run, longestDelayS) ?? []);
  const searched = cepstra.map((cepstrum) => cepstrum.magnitudes.subarray(firstBin(trace, cepstrum)));
  const tries = searched.reduce((sum, magnitudes) => sum + magnitudes.length, 0);
  const usual = pooledMedian(searched, tries);
  if (!(usual >= 0)) return { ripples: [], faintestDb: Infinity };
  // Noise gives Rayleigh magnitudes, which pass t times their median with the chance 2^(-t²).
  const threshold = usual * Math.sqrt(Math.log2(tries / FALSE_ALARM_RATE));

  const ripples = cepstra.flatMap((cepstrum) => rippleIn(trace, cepstrum, threshold, usual, suspects) ?? []);
  return { ripples, faintestDb: Math.min(...cepstra.map((cepstrum) => threshold * cepstrum.dbPerMagnitude)) };
}

/** Each width in turn, overlapping by half or more, until one spans the trace. */
function windowsOf(trace: NoiseTrace): Run[] {
  const total = trace.levels.length;
  const lengths = new Set(WINDOWS_HZ.map((widthHz) => Math.min(total, Math.round(widthHz / trace.stepHz))));
  return [...lengths]
    .filter((length) => length >= LEAST_POINTS)
    .flatMap((length) => {
      const hops = Math.ceil((2 * (total - length)) / length);
      return Array.from({ length: hops + 1 }, (_, hop) => {
        const from = hops === 0 ? 0 : Math.round((hop * (total - length)) / hops);
        return { from, to: from + length - 1 };
      });
    });
}

function firstBin(trace: NoiseTrace, { run, delayStepS }: Cepstrum): number {
  const widthHz = (run.to - run.from + 1) * trace.stepHz;
  return Math.round(Math.max(SHORTEST_DELAY_S, LEAST_PERIODS / widthHz) / delayStepS);
}

function pooledMedian(parts: Float64Array[], count: number): number {
  const stride = Math.ceil(count / MAGNITUDES_SAMPLED);
  const sample: number[] = [];
  for (const part of parts) for (let i = 0; i < part.length; i += stride) sample.push(part[i] as number);
  return median(sample);
}

function rippleIn(
  trace: NoiseTrace,
  cepstrum: Cepstrum,
  threshold: number,
  usual: number,
  suspects: Suspects,
): Ripple | undefined {
  const { magnitudes, dbPerMagnitude, run } = cepstrum;
  const height = (bin: number): number => magnitudes[bin] as number;
  const least = Math.max(threshold, FAINTEST_DB / dbPerMagnitude);
  const lines: number[] = [];
  for (let bin = firstBin(trace, cepstrum); bin < magnitudes.length - 1; bin++) {
    if (height(bin) > least && height(bin) > height(bin - 1) && height(bin) >= height(bin + 1)) lines.push(bin);
  }
  const errorDb = (usual / RAYLEIGH_MEDIAN) * dbPerMagnitude;
  const isHarmonic = (bin: number): boolean =>
    [2, 3, 4].some((order) =>
      lines.some((lower) => Math.abs(lower - bin / order) <= 1 && height(lower) > 0.7 * height(bin)),
    );
  for (const bin of lines.toSorted((a, b) => height(b) - height(a)).slice(0, LINES_TRIED)) {
    if (isHarmonic(bin)) continue;
    const comb = combAt(trace, cepstrum, bin);
    const weights = withoutSuspectTeeth(trace, run, comb, suspects);
    const amplitudeDb = fittedAmplitudeDb(trace, run, comb, weights) ?? 0;
    if (amplitudeDb < Math.max(FAINTEST_DB, LEAST_SHARE_OF_LINE * height(bin) * dbPerMagnitude)) continue;
    if (!hasFeedbackShape(trace, run, comb, weights, { amplitudeDb, errorDb })) continue;
    const span = { startHz: trace.startHz + run.from * trace.stepHz, stopHz: trace.startHz + run.to * trace.stepHz };
    return { ...comb, span, amplitudeDb, errorDb };
  }
  return undefined;
}
