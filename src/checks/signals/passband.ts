import type { Band } from '../../rules/rule-set.ts';
import { contains, type Span } from '../../spectrum/capture.ts';
import { levelsIn, runIn, spanAround, spanOfRun, widthOf } from '../../spectrum/resolution.ts';
import { highest, median, quantile, type Run, runsOf } from '../../spectrum/statistics.ts';
import { fromDb, toDb } from '../../spectrum/units.ts';
import { phaseNoiseOf } from './phase-noise.ts';
import type { Port } from './port.ts';
import { heightDb, reachHz } from './signals.ts';
import type { Survey } from './survey.ts';

/** Noise that is twice the analyzer's own comes from something else. */
const RAISED_DB = 3;
const RAISED_SIGMAS = 4;
/** The standard error in dB of a median of one reading with a scatter of 1. */
const MEDIAN_ERROR_DB = 6.3;
/** A booster may pass only a part of a band, so each sixth is looked at by itself. */
const PARTS = 6;
const LEAST_POINTS_OUTSIDE = 10;
/** More than a passband's ripple and tilt. */
const BLOCK_RISE_DB = 10;
/** Thermal noise through a 9 dB noise figure and 100 dB of gain. No booster's noise is denser. */
export const DENSEST_NOISE_DBM_PER_HZ = -65;
/** How far the floor can lie over the phase noise and the analyzer's noise that make it, by the errors of both. */
const ACCOUNTED_DB = 4;
/** Raised noise this wide is a passband. Anything narrower may be a few filter windows side by side. */
const NARROWEST_PASSBAND_HZ = 1e6;
/** A signal this high lifts the running median where it has close neighbours. */
const LIFTING_HEIGHT_DB = 20;

/** The noise in one band. */
export interface Passband {
  band: Band;
  /** The floor outside the booster's bands, which is the analyzer's own. NaN if the capture has too little there. */
  outsideLevel: number;
  /** Whether the noise stands over that floor. */
  raised: boolean;
  /** Whether the band holds no wide noise of the booster's: all is the analyzer's, phase noise, or narrow humps. */
  quiet: boolean;
  /** The booster's noise where it is raised, else the floor. NaN if the capture misses the band. */
  level: number;
}

/** A signal too wide to be a peak, such as LTE. */
export interface Block extends Span {
  level: number;
}

export function passbandOf(survey: Survey, port: Port, band: Band): Passband {
  const { capture, floor, averageScatter, resolution } = survey;
  const outside = floor.slice();
  for (const passed of port.passed) levelsIn(capture, outside, passed).fill(Number.NaN);
  const pointsOutside = outside.reduce((count, level) => count + (Number.isNaN(level) ? 0 : 1), 0);
  const outsideLevel = pointsOutside < LEAST_POINTS_OUTSIDE ? Number.NaN : quantile(outside, 0.25);

  const inside = levelsIn(capture, floor, band);
  const length = Math.ceil(inside.length / PARTS);
  const parts = Array.from({ length: PARTS }, (_, at) => median(inside.subarray(at * length, (at + 1) * length)));
  const cells = Math.max(1, (length * resolution.stepHz) / resolution.cellHz);
  const least =
    outsideLevel + RAISED_DB + (RAISED_SIGMAS * MEDIAN_ERROR_DB * averageScatter.deviation) / Math.sqrt(cells);
  const raised = highest(parts) > least;
  const level = median(raised ? inside.filter((each) => each > least) : inside);
  const quiet = !Number.isNaN(outsideLevel) && (!raised || !hasOwnNoise(survey, band, least - RAISED_DB));
  return { band, outsideLevel, raised, quiet, level };
}

function hasOwnNoise(survey: Survey, band: Band, analyzerLevel: number): boolean {
  const { capture, floor, resolution } = survey;
  const phaseNoiseAt = phaseNoiseOf(survey);
  const { from, to } = runIn(capture, band);
  const stride = Math.ceil(NARROWEST_PASSBAND_HZ / 20 / resolution.stepHz);
  let ownHz = 0;
  for (let i = from; i <= to; i += stride) {
    const accounted = toDb(fromDb(analyzerLevel) + fromDb(phaseNoiseAt(capture.frequenciesHz[i] as number)));
    if ((floor[i] as number) > accounted + ACCOUNTED_DB && !isNearSignal(survey, i))
      ownHz += stride * resolution.stepHz;
  }
  return ownHz >= NARROWEST_PASSBAND_HZ;
}

function isNearSignal({ signals, capture, resolution }: Survey, index: number): boolean {
  const hz = capture.frequenciesHz[index] as number;
  return signals.some(
    (signal) =>
      heightDb(signal) > LIFTING_HEIGHT_DB && contains(spanAround(signal.frequencyHz, reachHz(signal, resolution)), hz),
  );
}

/** A reading of noise as dBm in each hertz at the booster's port. */
export function densityAtPort(survey: Survey, port: Port, reading: number): number {
  return reading + port.offsetDb - toDb(survey.resolution.noiseBandwidthHz);
}

/** Stretches of the band where the floor itself stands over the booster's noise. */
export function blocksIn(survey: Survey, port: Port, { band, level }: Passband): Block[] {
  const { capture, floor, resolution } = survey;
  const knowsDensity = port.calibrated && capture.rbwHz !== undefined;
  const densest = knowsDensity ? DENSEST_NOISE_DBM_PER_HZ - densityAtPort(survey, port, 0) : Infinity;
  const least = Math.min(level + BLOCK_RISE_DB, densest);
  const { from, to } = runIn(capture, band);
  const phaseNoiseAt = phaseNoiseOf(survey);
  return runsOf(to + 1, (i) => i >= from && (floor[i] as number) > least)
    .map((run) => ({ ...spanOfRun(capture, run), level: levelBetweenSignals(survey, run) }))
    .filter((block) => widthOf(block) > 2 * resolution.cellHz && block.level > least - RAISED_DB)
    .filter((block) => {
      const places = [0.1, 0.3, 0.5, 0.7, 0.9].map((part) => block.startHz + part * widthOf(block));
      return block.level > median(places.map(phaseNoiseAt)) + BLOCK_RISE_DB / 2;
    });
}

/** NaN where signals cover most of the run, for then it is they that lift the floor. */
function levelBetweenSignals(survey: Survey, { from, to }: Run): number {
  const between = survey.average.subarray(from, to + 1).filter((_, i) => !isNearSignal(survey, from + i));
  return between.length > (to - from) / 3 ? median(between) : Number.NaN;
}
