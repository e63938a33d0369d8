import type { Span } from './capture.ts';
import { type Cepstrum, type Comb, cepstrumOf, combAt, type NoiseTrace } from './cepstrum.ts';
import { hasFeedbackShape } from './comb-shape.ts';
import { fittedAmplitudeDb, type Suspects, withoutSuspectTeeth } from './ripple-fit.ts';
import { median, type Run } from './statistics.ts';

/** A booster's own delay is a microsecond or more. Slower ripple comes from filters and cable mismatch. */
const SHORTEST_DELAY_S = 0.9e-6;
const LEAST_PERIODS = 3;
const LEAST_POINTS = 24;
/** The chance that noise alone gives one trace a ripple. */
const FALSE_ALARM_RATE = 1e-4;
/** The strongest lines of a window that are tried. A step in the floor can make a stronger one than the loop. */
const LINES_TRIED = 2;
/** The ripple found period by period must be at least this share of the line. */
const LEAST_SHARE_OF_LINE = 0.5;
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

/** A window whose cepstrum has a line that noise cannot account for. */
export interface Lead {
  span: Span;
  /** The amplitude of that line. */
  lineDb: number;
  /** Fits the ripple, which takes time. It gives nothing if the ripple is not a loop's. */
  ripple(): Ripple | undefined;
}

export interface RippleSearch {
  leads: Lead[];
  /** The smallest amplitude that would have been found; Infinity if there was too little noise to look at. */
  faintestDb: number;
}

export interface RippleQuery extends Suspects {
  longestDelayS: number;
  /** A smaller amplitude is ignored. */
  faintestDb: number;
  /** Gain and delay vary across a band, which narrow windows follow; wide ones see a fainter ripple. */
  windowsHz: readonly number[];
}

/** Looks for the ripple of a feedback loop, window by window. */
export function findRipples(trace: NoiseTrace, query: RippleQuery): RippleSearch {
  const cepstra = windowsOf(trace, query.windowsHz).flatMap((run) => cepstrumOf(trace, run, query.longestDelayS) ?? []);
  const searched = cepstra.map((cepstrum) => cepstrum.magnitudes.subarray(firstBin(trace, cepstrum)));
  const tries = searched.reduce((sum, magnitudes) => sum + magnitudes.length, 0);
  const usual = pooledMedian(searched, tries);
  if (!(usual >= 0)) return { leads: [], faintestDb: Infinity };
  // Noise gives Rayleigh magnitudes, which pass t times their median with the chance 2^(-t²).
  const threshold = usual * Math.sqrt(Math.log2(tries / FALSE_ALARM_RATE));

  const leads = cepstra.flatMap((cepstrum): Lead | [] => {
    const { magnitudes, dbPerMagnitude, run } = cepstrum;
    const lines = linesIn(
      magnitudes,
      firstBin(trace, cepstrum),
      Math.max(threshold, query.faintestDb / dbPerMagnitude),
    );
    if (lines[0] === undefined) return [];
    const span = { startHz: trace.startHz + run.from * trace.stepHz, stopHz: trace.startHz + run.to * trace.stepHz };
    const errorDb = (usual / RAYLEIGH_MEDIAN) * dbPerMagnitude;
    let fitted: [Ripple | undefined] | undefined;
    const ripple = (): Ripple | undefined => {
      fitted ??= [rippleIn(trace, cepstrum, lines, { span, errorDb }, query)];
      return fitted[0];
    };
    return { span, lineDb: (magnitudes[lines[0]] as number) * dbPerMagnitude, ripple };
  });
  return { leads, faintestDb: Math.min(...cepstra.map((cepstrum) => threshold * cepstrum.dbPerMagnitude)) };
}

/** The ripples of the first leads that prove to have one. */
export function confirmed(leads: readonly Lead[], most: number): Ripple[] {
  const ripples: Ripple[] = [];
  for (const lead of leads) {
    const ripple = lead.ripple();
    if (ripple && ripples.push(ripple) === most) break;
  }
  return ripples;
}

/** Each width in turn, overlapping by half or more, until one spans the trace. */
function windowsOf(trace: NoiseTrace, widthsHz: readonly number[]): Run[] {
  const total = trace.levels.length;
  const lengths = new Set(widthsHz.map((widthHz) => Math.min(total, Math.round(widthHz / trace.stepHz))));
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

/** The bins of the maxima over `least`, highest first. */
function linesIn(magnitudes: Float64Array, first: number, least: number): number[] {
  const lines: number[] = [];
  for (let bin = first; bin < magnitudes.length - 1; bin++) {
    const height = magnitudes[bin] as number;
    if (height > least && height > (magnitudes[bin - 1] as number) && height >= (magnitudes[bin + 1] as number))
      lines.push(bin);
  }
  return lines.sort((a, b) => (magnitudes[b] as number) - (magnitudes[a] as number));
}

function rippleIn(
  trace: NoiseTrace,
  cepstrum: Cepstrum,
  lines: readonly number[],
  { span, errorDb }: Pick<Ripple, 'span' | 'errorDb'>,
  query: RippleQuery,
): Ripple | undefined {
  const { magnitudes, dbPerMagnitude, run } = cepstrum;
  const height = (bin: number): number => magnitudes[bin] as number;
  const isHarmonic = (bin: number): boolean =>
    [2, 3, 4].some((order) =>
      lines.some((lower) => Math.abs(lower - bin / order) <= 1 && height(lower) > 0.7 * height(bin)),
    );
  for (const bin of lines.slice(0, LINES_TRIED)) {
    if (isHarmonic(bin)) continue;
    const comb = combAt(trace, cepstrum, bin);
    const weights = withoutSuspectTeeth(trace, run, comb, query);
    const amplitudeDb = fittedAmplitudeDb(trace, run, comb, weights) ?? 0;
    if (amplitudeDb < Math.max(query.faintestDb, LEAST_SHARE_OF_LINE * height(bin) * dbPerMagnitude)) continue;
    if (!hasFeedbackShape(trace, run, comb, weights, { amplitudeDb, errorDb })) continue;
    return { ...comb, span, amplitudeDb, errorDb };
  }
  return undefined;
}
