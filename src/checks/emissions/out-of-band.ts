import { contains, type Span } from '../../spectrum/capture.ts';
import { averaged, noiseReachDb } from '../../spectrum/noise.ts';
import { pointsIn, runIn, spanAround, widened } from '../../spectrum/resolution.ts';
import { highest, quantile, runsOf } from '../../spectrum/statistics.ts';
import { fromDb, toDb } from '../../spectrum/units.ts';
import type { Explained } from '../signals/explain.ts';
import { occupiedInAmbient } from '../signals/known.ts';
import type { Picture } from '../signals/picture.ts';
import { bandAt, type Port } from '../signals/port.ts';
import { reachHz, type Signal } from '../signals/signals.ts';
import type { Survey } from '../signals/survey.ts';
import { noiseCorrection, toneOverreadDb } from './detector-bias.ts';

/** The RBW filter spreads whatever is inside the band this many RBWs across its edge. */
const EDGE_RBWS = 1.5;
/** In a wide search the band's carriers merge, and their skirts cannot be followed one by one. */
const WIDE_EDGE_RBWS = 4;
const WIDEST_FINE_RBW_HZ = 30e3;
/** The booster's filter has gain this far outside a band, so what is on the air there may come through. */
const FILTER_REACH_HZ = 15e6;
/** Noise this far over the quietest part of a capture is not the analyzer's. */
const OVER_ANALYZER_DB = 5;
/** No analyzer reads its own noise this high, even at full attenuation. */
const NOISIEST_ANALYZER_DBM_PER_HZ = -85;
const CHANNEL_HZ = 12.5e3;
const SIGMAS = 3;
const WINDOW_HOPS = 4;

/** Power outside the bands, in one limit's bandwidth, as the analyzer read it. */
export interface Emission {
  frequencyHz: number;
  level: number;
  /** The bounds that the detector and chance leave on the level. */
  least: number;
  most: number;
  /** Left out for noise. */
  line?: Explained;
  /** Noise that may be no more than the analyzer's own. */
  atFloor?: boolean;
}

/** The part of a capture that answers to the limits on emissions. */
export interface OutOfBand {
  survey: Survey;
  lines: Explained[];
  /** 1 at each point that counts. */
  counts: Uint8Array;
}

/** `elsewhere` is what a finer capture has already judged. */
export function outOfBandOf({ survey, explained }: Picture, port: Port, elsewhere: readonly Span[]): OutOfBand {
  const { capture, resolution, average } = survey;
  const counts = new Uint8Array(average.map((level) => (Number.isNaN(level) ? 0 : 1)));
  const leaveOut = (span: Span): void => {
    const { from, to } = runIn(capture, span);
    counts.fill(0, from, to + 1);
  };
  const edgeRbws = resolution.rbwHz > WIDEST_FINE_RBW_HZ ? WIDE_EDGE_RBWS : EDGE_RBWS;
  for (const band of port.passed) leaveOut(widened(band, edgeRbws * resolution.rbwHz + resolution.stepHz / 2));
  elsewhere.forEach(leaveOut);

  const isLine = (entry: Explained): boolean =>
    answersToLimits(survey, port, entry) && !elsewhere.some((span) => contains(span, entry.signal.frequencyHz));
  for (const { signal } of explained.filter((entry) => !isLine(entry))) {
    leaveOut(spanAround(signal.frequencyHz, reachHz(signal, resolution)));
  }
  return { survey, counts, lines: explained.filter(isLine) };
}

function answersToLimits(survey: Survey, port: Port, { kind, signal, verdict }: Explained): boolean {
  if (bandAt(port.passed, signal.frequencyHz, survey.resolution.stepHz / 2) || kind === 'carrier') return false;
  if (kind === 'ambient') return !bandAt(port.passed, signal.frequencyHz, FILTER_REACH_HZ) && verdict !== 'pass';
  // Follow-up captures may have shown that the analyzer made it.
  return verdict !== 'pass';
}

/** The width that holds a carrier's power once the filter has spread it. A filter wider than that holds it all. */
export function channelWidthHz({ resolution }: Survey): number {
  return CHANNEL_HZ + Math.min(2 * CHANNEL_HZ, 2.5 * resolution.rbwHz);
}

/** A signal's power in a bandwidth, in the trace where it is strongest. `counts` leaves points out. */
export function powerAround(survey: Survey, signal: Signal, bandwidthHz: number, counts?: Uint8Array): number {
  const { capture, resolution } = survey;
  const top = signal.sweeps && signal.strong.find(({ level }) => level === signal.level);
  const held =
    capture.traceMode === 'max-hold' || (!top && signal.strong.some(({ trace }) => trace >= capture.sweeps.length));
  if (held || capture.rbwHz === undefined) return signal.level;
  const levels = (top && signal.texture !== 'noisy' && survey.traces[top.trace]) || survey.average;
  const { from, to } = runIn(capture, spanAround(top?.frequencyHz ?? signal.frequencyHz, bandwidthHz / 2));
  let sum = 0;
  for (let i = from; i <= to; i++) if (counts?.[i] !== 0) sum += fromDb(levels[i] as number) || 0;
  const summed = toDb((sum * resolution.stepHz) / resolution.noiseBandwidthHz) - toneOverreadDb(survey);
  if (signal.texture === 'noisy') return summed + toneOverreadDb(survey) + noiseCorrection(survey).likelyDb;
  // With one or two points in the bandwidth the sum is no better than the peak, and can be far worse.
  return to - from < 2 ? signal.level : Math.max(signal.level, summed);
}

export function lineEmissions({ survey, lines, counts }: OutOfBand, bandwidthHz: number): Emission[] {
  return lines.map((line) => {
    const level = powerAround(survey, line.signal, bandwidthHz, counts);
    return { frequencyHz: line.signal.frequencyHz, level, least: level, most: level, line };
  });
}

/** The noise in each window of the bandwidth, with the lines taken out. A burst counts at its own level. */
export function noiseEmissions(outside: OutOfBand, port: Port, bandwidthHz: number): Emission[] {
  const { survey, counts } = outside;
  const { capture, resolution, scatter, floor } = survey;
  if (capture.rbwHz === undefined) return [];
  const length = pointsIn(resolution, bandwidthHz);
  const starts = windowStarts(counts, length);
  const bySweep = capture.sweeps.map((_, sweep) => windowMeans(noiseOnly(outside, sweep), starts, length));

  const cells = Math.max(1, (length * resolution.stepHz) / resolution.cellHz);
  const burstDb = 2 * noiseReachDb(averaged(scatter, cells), 1);
  const toBandwidthDb = toDb(bandwidthHz / resolution.noiseBandwidthHz);
  const correction = noiseCorrection(survey);
  const analyzerLevel = Math.min(
    quantile(floor, 0.1) + OVER_ANALYZER_DB + noiseReachDb(averaged(survey.averageScatter, cells), starts.length),
    NOISIEST_ANALYZER_DBM_PER_HZ + toDb(resolution.noiseBandwidthHz),
  );
  const powers = new Float64Array(bySweep.length);
  return starts.flatMap((start, at) => {
    const frequencyHz = capture.frequenciesHz[Math.min(start + (length >> 1), counts.length - 1)] as number;
    for (let sweep = 0; sweep < powers.length; sweep++) powers[sweep] = bySweep[sweep]?.[at] as number;
    const { mean, count } = meanOfStrongest(powers, burstDb);
    if (count === 0) return [];
    const level = toDb(mean) + toBandwidthDb;
    const chanceDb = toDb(1 + SIGMAS * averaged(scatter, cells * count).deviation);
    const least = level + correction.leastDb - chanceDb;
    const atFloor = toDb(mean) < analyzerLevel;
    if (!atFloor && comesThrough(port, spanAround(frequencyHz, bandwidthHz))) return [];
    return { frequencyHz, level: level + correction.likelyDb, least, most: level + correction.mostDb, atFloor };
  });
}

function comesThrough(port: Port, span: Span): boolean {
  return bandAt(port.passed, span.startHz, FILTER_REACH_HZ) !== undefined && occupiedInAmbient(port, span);
}

/** Windows overlap, and each stretch that counts has one at each end. A stretch shorter than a window has one. */
function windowStarts(counts: Uint8Array, length: number): number[] {
  const hop = Math.ceil(length / WINDOW_HOPS);
  return runsOf(counts.length, (i) => counts[i] === 1).flatMap(({ from, to }) => {
    const last = Math.max(from, to - length + 1);
    return Array.from({ length: Math.ceil((last - from) / hop) + 1 }, (_, at) => Math.min(last, from + at * hop));
  });
}

/** A sweep in mW, with the floor in place of each line and nothing at the points that do not count. */
function noiseOnly({ survey, counts, lines }: OutOfBand, sweep: number): Float64Array {
  const levels = survey.capture.sweeps[sweep] as Float64Array;
  const powers = new Float64Array(levels.length);
  for (let i = 0; i < powers.length; i++) if (counts[i] === 1) powers[i] = fromDb(levels[i] as number) || 0;
  for (const { signal } of lines) {
    const seen = signal.sightings.find(({ trace }) => trace === sweep) ?? signal;
    const { from, to } = runIn(survey.capture, spanAround(seen.frequencyHz, reachHz(seen, survey.resolution)));
    const beside = fromDb(seen.floor);
    if (signal.texture !== 'noisy') for (let i = from; i <= to; i++) powers[i] = Math.min(powers[i] as number, beside);
  }
  return powers;
}

function windowMeans(powers: Float64Array, starts: readonly number[], length: number): Float64Array {
  const means = new Float64Array(starts.length);
  for (let at = 0; at < means.length; at++) {
    const start = starts[at] as number;
    let sum = 0;
    for (let i = start; i < Math.min(start + length, powers.length); i++) sum += powers[i] as number;
    means[at] = sum / length;
  }
  return means;
}

/** The mean of the powers that are within `withinDb` of the highest. */
function meanOfStrongest(powers: Float64Array, withinDb: number): { mean: number; count: number } {
  const least = highest(powers) / fromDb(withinDb);
  let [sum, count] = [0, 0];
  for (const power of powers) {
    if (!(power > 0 && power >= least)) continue;
    sum += power;
    count++;
  }
  return { mean: sum / count, count };
}
