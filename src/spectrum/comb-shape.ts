import { type Comb, type NoiseTrace, offTooth } from './cepstrum.ts';
import { RIPPLE_DB_PER_GAIN } from './loop.ts';
import { median, quantile, type Run } from './statistics.ts';

/** Fewer teeth can be the humps of a few carriers, or the edges of a block. */
const LEAST_TEETH = 3;
/** Where teeth are close, chance lines up more of them, so they must run on for this far, or be this many. */
const LEAST_EXTENT_HZ = 1.2e6;
const ENOUGH_TEETH = 6;
/** The third of a period about a tooth stands 1.65 amplitudes over the third about a valley. Half of that must show. */
const LEAST_FLANK_AMPLITUDES = 0.8;
/** Feedback's second harmonic is at most half its first; a row of narrow signals has one nearly as large. */
const MOST_SECOND_HARMONIC = 0.58;
const SIGMAS = 2;

/**
 * Whether a ripple has the shape that feedback gives. It rises to each tooth and falls after it, which phase noise and
 * the edge of a block do not, and it is no deeper or sharper than a loop can make, as filter windows and carriers are.
 */
export function hasFeedbackShape(
  trace: NoiseTrace,
  run: Run,
  comb: Comb,
  weights: Float64Array,
  { amplitudeDb, errorDb }: { amplitudeDb: number; errorDb: number },
): boolean {
  if (amplitudeDb - SIGMAS * errorDb > 1.1 * RIPPLE_DB_PER_GAIN) return false;
  // Teeth and valleys by turns.
  const sums: number[] = [];
  const totals: number[] = [];
  const firstTooth = Math.floor((trace.startHz + run.from * trace.stepHz - comb.toothHz) * comb.delayS);
  const points: { turns: number; residual: number; weight: number }[] = [];
  weights.forEach((weight, i) => {
    if (weight === 0) return;
    const hz = trace.startHz + (run.from + i) * trace.stepHz;
    const turns = (hz - comb.toothHz) * comb.delayS - firstTooth;
    const residual = (trace.levels[run.from + i] as number) - (trace.trend[run.from + i] as number);
    points.push({ turns, residual, weight });
    if (Math.abs(offTooth(comb, hz) - 0.25) < 1 / 12) return;
    const at = Math.round(2 * turns);
    sums[at] = (sums[at] ?? 0) + weight * residual;
    totals[at] = (totals[at] ?? 0) + weight;
  });
  const means = Array.from(sums, (sum, at) => (sum ?? Number.NaN) / (totals[at] ?? 0));
  const hasSecondHarmonic = comb.delayS * trace.stepHz < 0.2;
  const tooSharp =
    hasSecondHarmonic && secondHarmonicDb(points, amplitudeDb) - SIGMAS * errorDb > MOST_SECOND_HARMONIC * amplitudeDb;
  const leastTeeth = Math.max(LEAST_TEETH, Math.min(ENOUGH_TEETH, Math.round(LEAST_EXTENT_HZ * comb.delayS)));
  const flankHolds = (falls: number[]): boolean => {
    if (falls.length < leastTeeth) return false;
    // Of a few teeth, each must show; of many, most.
    const weakestDb =
      quantile(falls, falls.length < ENOUGH_TEETH ? 0 : 0.25) + SIGMAS * errorDb * Math.sqrt(2 * falls.length);
    return Math.min(median(falls), 2 * weakestDb) >= LEAST_FLANK_AMPLITUDES * amplitudeDb;
  };
  return !tooSharp && [-1, 1].every((side) => flankHolds(fallsOf(means, side)));
}

/** The fall from each tooth to the valley on one side of it, where both are in view. */
function fallsOf(means: readonly number[], side: number): number[] {
  return means
    .map((mean, at) => (at % 2 === 0 ? mean - (means[at + side] ?? Number.NaN) : Number.NaN))
    .filter((fall) => !Number.isNaN(fall));
}

function secondHarmonicDb(
  points: readonly { turns: number; residual: number; weight: number }[],
  firstDb: number,
): number {
  let [total, sum, cosines, product] = [0, 0, 0, 0];
  for (const { turns, residual, weight } of points) {
    const first = Math.cos(2 * Math.PI * turns);
    const [second, rest] = [2 * first * first - 1, residual - firstDb * first];
    total += weight;
    sum += weight * rest;
    cosines += weight * second;
    product += weight * second * rest;
  }
  return (2 * (product - (sum * cosines) / total)) / total;
}
