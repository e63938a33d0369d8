import { type Capture, indexAtOrAbove, type Span } from '../../spectrum/capture.ts';
import { toneAt } from '../../spectrum/peaks.ts';
import { around, median } from '../../spectrum/statistics.ts';
import { averageTrace } from '../../spectrum/traces.ts';
import { fromDb, toDb } from '../../spectrum/units.ts';

/** Noise in a single sweep stands this far over its median at about one point in 60,000. */
export const TONE_SEEN_DB = 12;
/** From here up, noise moves the reading of a few sweeps by less than 0.2 dB. */
export const TONE_CLEAR_DB = 25;

export interface ToneLevel {
  frequencyHz: number;
  /** With the noise taken off; the highest reading, noise and all, if no tone is seen. */
  level: number;
  /** How far the reading stands over the noise beside it. */
  overNoiseDb: number;
  /** The standard error that the noise gives the level. */
  noiseErrorDb: number;
}

/** The points on each side whose median is taken for the noise: many times a tone's own width. */
const NOISE_POINTS = 150;

function toneLevelAt(capture: Capture, levels: Float64Array, index: number): ToneLevel {
  const { frequencyHz, level } = toneAt(capture, levels, index);
  const noise = median(around(levels, index, NOISE_POINTS));
  const overNoiseDb = level - noise;
  return {
    frequencyHz,
    level: overNoiseDb >= TONE_SEEN_DB ? toDb(fromDb(level) - fromDb(noise)) : level,
    overNoiseDb,
    noiseErrorDb: (10 / Math.LN10) * Math.sqrt(2 / (fromDb(overNoiseDb) * capture.sweeps.length)),
  };
}

/** The strongest signal within `withinHz` of a frequency; undefined if the capture has no level there. */
export function readTone(capture: Capture, frequencyHz: number, withinHz: number): ToneLevel | undefined {
  const levels = averageTrace(capture);
  const end = indexAtOrAbove(capture.frequenciesHz, frequencyHz + withinHz);
  let highest: number | undefined;
  for (let index = indexAtOrAbove(capture.frequenciesHz, frequencyHz - withinHz); index < end; index++) {
    const best = highest === undefined ? Number.NEGATIVE_INFINITY : (levels[highest] ?? 0);
    if ((levels[index] ?? Number.NaN) > best) highest = index;
  }
  return highest === undefined ? undefined : toneLevelAt(capture, levels, highest);
}

/** Every signal in a span that stands over the noise and is the highest within `apartHz`, by frequency. */
export function findTones(capture: Capture, span: Span, apartHz: number): ToneLevel[] {
  const { frequenciesHz } = capture;
  const levels = averageTrace(capture);
  const tones: ToneLevel[] = [];
  for (let index = indexAtOrAbove(frequenciesHz, span.startHz); index < levels.length; index++) {
    const [hz = 0, level = Number.NaN] = [frequenciesHz[index], levels[index]];
    if (hz > span.stopHz) break;
    const before = levels.subarray(indexAtOrAbove(frequenciesHz, hz - apartHz), index);
    const after = levels.subarray(index + 1, indexAtOrAbove(frequenciesHz, hz + apartHz));
    if (before.some((other) => other >= level) || after.some((other) => other > level)) continue;
    const tone = toneLevelAt(capture, levels, index);
    if (tone.overNoiseDb >= TONE_SEEN_DB) tones.push(tone);
  }
  return tones;
}
