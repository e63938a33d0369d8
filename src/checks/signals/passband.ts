import type { Band } from '../../rules/rule-set.ts';
import type { Span } from '../../spectrum/capture.ts';
import { levelsIn, runIn, spanOfRun, widthOf } from '../../spectrum/resolution.ts';
import { best, highest, median, quantile, runsOf } from '../../spectrum/statistics.ts';
import { fromDb, toDb } from '../../spectrum/units.ts';
import { bandAt, type Port } from './port.ts';
import { heightDb } from './signals.ts';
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
/** A poor analyzer's phase noise at 100 kHz from a carrier. It falls by 20 dB a decade from there. */
const WORST_PHASE_NOISE_DBC_PER_HZ = -97;
const PHASE_NOISE_OFFSET_HZ = 100e3;
/** A carrier lower than this over the floor brings no phase noise that shows. */
export const PHASE_NOISE_HEIGHT_DB = 40;

/** The noise in one band. */
export interface Passband {
  band: Band;
  /** The floor outside the booster's bands, which is the analyzer's own. NaN if the capture has too little there. */
  outsideLevel: number;
  /** Whether the noise stands over that floor. */
  raised: boolean;
  /** The booster's noise where it is raised, else the floor. NaN if the capture misses the band. */
  level: number;
}

/** A signal too wide to be a peak, such as LTE. */
export interface Block extends Span {
  level: number;
}

export function passbandOf(survey: Survey, port: Port, band: Band): Passband {
  const { capture, floor, averageScatter, resolution } = survey;
  const outside = floor.filter((_, i) => !bandAt(port.passed, capture.frequenciesHz[i] as number));
  const outsideLevel = outside.length < LEAST_POINTS_OUTSIDE ? Number.NaN : quantile(outside, 0.25);

  const inside = levelsIn(capture, floor, band);
  const length = Math.ceil(inside.length / PARTS);
  const parts = Array.from({ length: PARTS }, (_, at) => median(inside.subarray(at * length, (at + 1) * length)));
  const cells = Math.max(1, (length * resolution.stepHz) / resolution.cellHz);
  const least =
    outsideLevel + RAISED_DB + (RAISED_SIGMAS * MEDIAN_ERROR_DB * averageScatter.deviation) / Math.sqrt(cells);
  const raised = highest(parts) > least;
  return { band, outsideLevel, raised, level: median(raised ? inside.filter((level) => level > least) : inside) };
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
  return runsOf(to + 1, (i) => i >= from && (floor[i] as number) > least)
    .map((run) => ({ ...spanOfRun(capture, run), level: median(floor.subarray(run.from, run.to + 1)) }))
    .filter((block) => widthOf(block) > 2 * resolution.cellHz && !isPhaseNoise(survey, block));
}

/** Whether the carriers in and beside a stretch of raised floor could make it with their phase noise. */
export function isPhaseNoise(survey: Survey, block: Block): boolean {
  const carriers = survey.signals.filter((signal) => heightDb(signal) > PHASE_NOISE_HEIGHT_DB);
  const share = fromDb(WORST_PHASE_NOISE_DBC_PER_HZ) * survey.resolution.noiseBandwidthHz;
  const phaseNoiseAt = (hz: number): number =>
    carriers.reduce((sum, { level, frequencyHz }) => {
      return sum + (share * fromDb(level)) / Math.max(1, ((hz - frequencyHz) / PHASE_NOISE_OFFSET_HZ) ** 2);
    }, 0);
  const places = [0.1, 0.3, 0.5, 0.7, 0.9].map((part) => block.startHz + part * widthOf(block));
  return toDb(median(places.map(phaseNoiseAt))) > block.level;
}

/** The passband that a frequency lies in or nearest to. */
export function nearestPassband(passbands: readonly Passband[], hz: number): Passband | undefined {
  return best(passbands, ({ band }) => -Math.max(band.startHz - hz, hz - band.stopHz));
}
