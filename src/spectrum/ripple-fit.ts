import { type Comb, type NoiseTrace, offTooth } from './cepstrum.ts';
import { valleyDepthDb } from './loop.ts';
import type { Run } from './statistics.ts';

/** Enough points to fit a level, a slope and a ripple to. */
const LEAST_POINTS = 16;
const LEAST_PIECES = 4;
/** A piece with less of its ripple in view than this share is left out. */
const LEAST_SHARE_SEEN = 0.15;
/** A carrier this near a tooth, in periods, could make that tooth with its phase noise. */
const NEAR_TOOTH = 0.2;
/** Channels on a raster of their own are this near the teeth of the ripple that they make, and this many of them. */
const ON_TOOTH = 0.08;
const ALIGNED_SHARE = 0.7;
const LEAST_ALIGNED = 3;
/** The analyzer's own noise may fill a valley in part, but a row of signals leaves it flat. */
const LEAST_VALLEY_SHARE = 0.35;
const VALLEY_SIGMAS = 2;

/** Weighted least squares of y on x. */
class LineFit {
  total = 0;
  count = 0;
  private x = 0;
  private y = 0;
  private xx = 0;
  private xy = 0;
  private yy = 0;

  add(x: number, y: number, weight: number): void {
    this.count++;
    this.total += weight;
    this.x += weight * x;
    this.y += weight * y;
    this.xx += weight * x * x;
    this.xy += weight * x * y;
    this.yy += weight * y * y;
  }

  /** The weighted sum of squares of x about its mean, which says how well the slope is known. */
  get leverage(): number {
    return this.xx - this.x ** 2 / this.total;
  }

  get slope(): number {
    return (this.xy - (this.x * this.y) / this.total) / this.leverage;
  }

  get slopeError(): number {
    const unexplained = this.yy - this.y ** 2 / this.total - this.slope ** 2 * this.leverage;
    return Math.sqrt(Math.max(0, unexplained) / (this.count - 2) / this.leverage);
  }

  at(x: number): number {
    return (this.y + this.slope * (x * this.total - this.x)) / this.total;
  }
}

interface Piece {
  amplitudeDb: number;
  weight: number;
}

/** Frequencies at which something other than feedback could make a tooth. */
export interface Suspects {
  /** Strong enough to bring phase noise, with how far to each side that can show. */
  carriers: readonly { frequencyHz: number; reachHz: number }[];
  /** A Class A booster has a window on each. */
  channelsHz: readonly number[];
}

/**
 * The amplitude of a comb, unless its valleys are flat. Feedback is in every period, so each few periods are fitted by
 * themselves, and the middle half of the answers counts.
 */
export function fittedAmplitudeDb(trace: NoiseTrace, run: Run, comb: Comb, weights: Float64Array): number | undefined {
  const period = 1 / (comb.delayS * trace.stepHz);
  const length = period * Math.ceil(LEAST_POINTS / period);
  const tooth = (comb.toothHz - trace.startHz) / trace.stepHz - run.from;
  const levels = trace.levels.subarray(run.from, run.to + 1);
  const ripple = weights.map((_, i) => Math.cos((2 * Math.PI * (i - tooth)) / period));

  const pieces: Piece[] = [];
  const valleys = new LineFit();
  for (let start = (tooth % (length / 2)) - length / 2; start < weights.length; start += length / 2) {
    const [from, end] = [Math.max(0, Math.ceil(start)), Math.ceil(start + length)];
    const part = (values: Float64Array): Float64Array => values.subarray(from, end);
    const piece = fitPiece(part(levels), part(ripple), part(weights), length, valleys);
    if (piece) pieces.push(piece);
  }
  if (pieces.length < LEAST_PIECES) return undefined;

  const amplitudeDb = middleHalfMean(pieces);
  // The pieces overlap by half, so each point of a valley was counted twice.
  const deepestDb = valleys.slope + VALLEY_SIGMAS * Math.SQRT2 * valleys.slopeError;
  const flatValleys = deepestDb < LEAST_VALLEY_SHARE * valleyDepthDb(amplitudeDb);
  return flatValleys ? undefined : amplitudeDb;
}

/** The weights of a window, less each tooth that a suspect could have made. */
export function withoutSuspectTeeth(trace: NoiseTrace, run: Run, comb: Comb, suspects: Suspects): Float64Array {
  const [startHz, stopHz] = [trace.startHz + run.from * trace.stepHz, trace.startHz + run.to * trace.stepHz];
  const channelsHz = suspects.channelsHz.filter((hz) => hz >= startHz && hz <= stopHz);
  const aligned = channelsHz.filter((hz) => offTooth(comb, hz) < ON_TOOTH);
  const isRaster = aligned.length >= Math.max(LEAST_ALIGNED, ALIGNED_SHARE * channelsHz.length);
  if (isRaster && aligned.length > LEAST_ALIGNED + 1) return new Float64Array(run.to - run.from + 1);
  const weights = trace.weights.slice(run.from, run.to + 1);
  const indexOf = (hz: number): number => Math.max(0, Math.round((hz - trace.startHz) / trace.stepHz) - run.from);
  const leaveOut = (hz: number, reachHz = Infinity): void => {
    const halfHz = Math.min(reachHz, 0.5 / comb.delayS);
    weights.fill(0, indexOf(hz - halfHz), indexOf(hz + halfHz));
  };
  // A short delay has few periods in a band, and a busy band has a carrier in most of them.
  for (const { frequencyHz, reachHz } of suspects.carriers) {
    if (offTooth(comb, frequencyHz) < NEAR_TOOTH) leaveOut(frequencyHz, reachHz);
  }
  for (const hz of [...(isRaster ? aligned : []), ...onePeriodApart(channelsHz, comb)]) leaveOut(hz);
  return weights;
}

/** Channels with a neighbour one period away on each side. A short row of windows is fitted too roughly to align. */
function onePeriodApart(channelsHz: readonly number[], { delayS }: Comb): number[] {
  const sorted = channelsHz.toSorted((a, b) => a - b);
  const isPeriod = (at: number): boolean =>
    Math.abs(((sorted[at + 1] ?? 0) - (sorted[at] ?? 0)) * delayS - 1) < 1.5 * ON_TOOTH;
  return sorted.filter((_, at) => isPeriod(at - 1) && isPeriod(at));
}

/** Fits level + slope + ripple, and adds what lies in the valleys to `valleys`. */
function fitPiece(
  levels: Float64Array,
  ripple: Float64Array,
  weights: Float64Array,
  length: number,
  valleys: LineFit,
): Piece | undefined {
  const [levelTrend, rippleTrend, fit] = [new LineFit(), new LineFit(), new LineFit()];
  const seen: number[] = [];
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] === 0) continue;
    seen.push(i);
    levelTrend.add(i, levels[i] as number, weights[i] as number);
    rippleTrend.add(i, ripple[i] as number, weights[i] as number);
  }
  for (const i of seen) {
    fit.add((ripple[i] as number) - rippleTrend.at(i), (levels[i] as number) - levelTrend.at(i), weights[i] as number);
  }
  // A cosine's mean square is a half.
  if (!((fit.leverage / fit.total) * seen.length > (LEAST_SHARE_SEEN * length) / 2)) return undefined;
  const amplitudeDb = fit.slope;
  for (const i of seen) {
    const level = (levels[i] as number) - levelTrend.at(i) + amplitudeDb * rippleTrend.at(i);
    if ((ripple[i] as number) < 0) valleys.add(ripple[i] as number, level, weights[i] as number);
  }
  return { amplitudeDb, weight: fit.leverage };
}

function middleHalfMean(pieces: Piece[]): number {
  const total = pieces.reduce((sum, piece) => sum + piece.weight, 0);
  let [passed, sum] = [0, 0];
  for (const { amplitudeDb, weight } of pieces.toSorted((a, b) => a.amplitudeDb - b.amplitudeDb)) {
    sum += amplitudeDb * Math.max(0, Math.min(passed + weight, 0.75 * total) - Math.max(passed, 0.25 * total));
    passed += weight;
  }
  return sum / (total / 2);
}
