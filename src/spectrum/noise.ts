import type { Capture } from './capture.ts';
import { pointsIn, type Resolution, resolutionOf } from './resolution.ts';
import { around, median, quantile } from './statistics.ts';
import { toDb } from './units.ts';

/** The chance that noise alone gives one capture a peak. */
const FALSE_ALARM_RATE = 1e-4;
/** However smooth the trace, a filter's ripple and the error of the floor itself can reach a few decibels. */
const LEAST_RISE_DB = 6;
/** The floor is taken from this far to each side: wide against a carrier, narrow against a booster's passband. */
const FLOOR_REACH_CELLS = 20;
const LEAST_FLOOR_REACH_HZ = 150e3;
/** The median distance between two Gaussian readings, in standard deviations. */
const MEDIAN_DIFFERENCE_SIGMAS = 0.954;
const DB_PER_RELATIVE_POWER = 10 / Math.LN10;
const SWEEPS_SAMPLED = 8;
const PAIRS_SAMPLED = 1500;
const PARTS = 8;

/** How the power that noise gives a point scatters about its mean, as shares of that mean. */
export interface Scatter {
  /** The standard deviation: 1 for a single reading of noise, less after averaging or peak detection. */
  deviation: number;
  /** The scale of the distribution's exponential tail. */
  tail: number;
}

/** Measures the scatter on the traces themselves, so it holds for any detector, video filter and sweep time. */
export function scatterOf(capture: Capture, traces: readonly Float64Array[]): Scatter {
  const resolution = resolutionOf(capture);
  // Far enough to be independent, and odd, since the normal detector alternates between high and low.
  const lag = pointsIn(resolution, 1.5 * resolution.cellHz) | 1;
  const byPart = Array.from({ length: PARTS }, (): number[] => []);
  for (let at = 0; at < traces.length; at += Math.ceil(traces.length / SWEEPS_SAMPLED)) {
    const levels = traces[at] as Float64Array;
    for (let i = lag; i < levels.length; i += Math.ceil(levels.length / PAIRS_SAMPLED)) {
      const difference = Math.abs((levels[i] as number) - (levels[i - lag] as number));
      // Equal levels are the bottom of the screen, not noise.
      if (difference > 1e-9) byPart[Math.floor((PARTS * i) / levels.length)]?.push(difference);
    }
  }
  // The smooth skirt of a carrier can fill half of a trace, and would make the noise seem smooth too.
  const usualDb = quantile(byPart.map(median), 0.7) || 0;
  const deviation = Math.min(1, usualDb / MEDIAN_DIFFERENCE_SIGMAS / DB_PER_RELATIVE_POWER);
  // A mean of powers is gamma distributed. The highest of several readings keeps the longer tail of a single one.
  const averagesPower = capture.traceMode !== 'max-hold' && ['rms', 'sample'].includes(capture.detector ?? '');
  return { deviation, tail: averagesPower ? deviation ** 2 : deviation };
}

/** The scatter that is left in the mean of independent readings. */
export function averaged(scatter: Scatter, readings: number): Scatter {
  return { deviation: scatter.deviation / Math.sqrt(readings), tail: scatter.tail / readings };
}

/** The median distance in dB between two readings of noise. */
export function usualDifferenceDb(scatter: Scatter): number {
  return scatter.deviation * MEDIAN_DIFFERENCE_SIGMAS * DB_PER_RELATIVE_POWER;
}

/** How far over its mean noise can reach in so many tries, at the false-alarm rate (Bernstein's inequality). */
export function noiseReachDb(scatter: Scatter, tries: number): number {
  const surprise = Math.log(Math.max(1, tries) / FALSE_ALARM_RATE);
  return toDb(1 + scatter.deviation * Math.sqrt(2 * surprise) + scatter.tail * surprise);
}

/** How far over the floor a point must stand to be a signal. */
export function detectionRiseDb(scatter: Scatter, tries: number): number {
  return Math.max(LEAST_RISE_DB, noiseReachDb(scatter, tries));
}

/** How far the quantile at `sigmas` of a Gaussian lies under the mean power (Wilson and Hilferty's cube-root rule). */
export function underMeanDb({ deviation }: Scatter, sigmas: number): number {
  return -3 * toDb(1 - deviation ** 2 / 9 + (sigmas * deviation) / 3);
}

export function floorReach(resolution: Resolution): number {
  return pointsIn(resolution, Math.max(FLOOR_REACH_CELLS * resolution.cellHz, LEAST_FLOOR_REACH_HZ));
}

/** The mean noise power at each point. A running median steps over carriers, yet follows a passband's edges. */
export function noiseFloor(capture: Capture, levels: Float64Array, scatter: Scatter): Float64Array {
  const toMeanDb = underMeanDb(scatter, 0);
  return runningMedian(levels, floorReach(resolutionOf(capture))).map((level) => level + toMeanDb);
}

/** Worked out a few times in each reach and joined by straight lines, which keeps the cost in step with the length. */
export function runningMedian(levels: Float64Array, reach: number): Float64Array {
  const stride = Math.max(1, Math.ceil(reach / 8));
  const medians = new Float64Array(levels.length);
  let left = median(around(levels, 0, reach));
  for (let from = 0; from < levels.length; from += stride) {
    const right = median(around(levels, Math.min(from + stride, levels.length - 1), reach));
    const [start, end] = [Number.isNaN(left) ? right : left, Number.isNaN(right) ? left : right];
    for (let i = from; i < Math.min(from + stride, levels.length); i++) {
      medians[i] = start + ((end - start) * (i - from)) / stride;
    }
    left = right;
  }
  return medians;
}
