import type { Capture } from './capture.ts';
import { detectionRiseDb, floorReach, noiseFloor, type Scatter, scatterOf, underMeanDb } from './noise.ts';
import { holdsPeaks, pointsIn, RBW_PER_SIGMA, type Resolution, resolutionOf } from './resolution.ts';
import { around, highest, median, quantile } from './statistics.ts';
import { fromDb } from './units.ts';

/** Up to this RBW a trace shows the shape of a voice channel's modulation. */
const WIDEST_RBW_FOR_SHAPE_HZ = 3e3;
/** Half of a 12.5 kHz channel. */
const CHANNEL_REACH_HZ = 6250;
/** Maxima closer than this are one signal's modulation; the narrowest channels are 6.25 kHz apart. */
const LEAST_SEPARATION_HZ = 5e3;
/** Within this of a signal's top lies 99 % of its power. */
const BODY_DB = 20;
/** The RMS width of the narrowest modulation, NXDN's, is about 750 Hz. */
const LEAST_MODULATION_HZ = 450;
/** That of analog FM in a 25 kHz channel is about 3 kHz. Noise that fills the channel measures 3.6. */
const MOST_MODULATION_HZ = 3300;
/** A bump this far under a neighbour may be that neighbour's phase noise. */
const SKIRT_DB = 20;
const SKIRT_REACH_CELLS = 8;
const FLAT_TOP_DB = 0.05;
const LOWER_QUARTILE_SIGMAS = -0.674;

export interface Tone {
  frequencyHz: number;
  level: number;
}

export interface Peak extends Tone {
  /** The highest point. */
  index: number;
  /** The noise beside it. */
  floor: number;
  /** Whether it has the width of a radio signal. Unknown where the RBW is too wide to show that. */
  modulated: boolean | undefined;
  /** Set where it is wider still than a radio signal. */
  broad?: true;
}

/** What a peak has to stand out from. */
export interface Background {
  resolution: Resolution;
  floor: Float64Array;
  scatter: Scatter;
  riseDb: number;
}

/** The background as one trace shows it. */
export function backgroundOf(capture: Capture, levels: Float64Array): Background {
  const scatter = scatterOf(capture, [levels]);
  return {
    resolution: resolutionOf(capture),
    floor: noiseFloor(capture, levels, scatter),
    scatter,
    riseDb: detectionRiseDb(scatter, levels.length),
  };
}

/** Every peak that noise cannot account for, by frequency; also at the ends of the trace, and with a flat top. */
export function findPeaks(
  capture: Capture,
  levels: Float64Array,
  background: Background = backgroundOf(capture, levels),
): Peak[] {
  const { resolution, riseDb } = background;
  const separation = pointsIn(resolution, Math.max(0.7 * resolution.rbwHz, LEAST_SEPARATION_HZ));
  const peaks: Peak[] = [];
  for (let index = 0; index < levels.length; index++) {
    const level = levels[index] as number;
    if (!(level > (background.floor[index] as number) + riseDb) || !isSummit(levels, index, separation)) continue;
    const floor = floorBeside(levels, index, background);
    if (level <= floor + riseDb || isOnSkirt(levels, index, background)) continue;
    const shape = showsShape(capture) ? shapeAt(capture, levels, index, floor, background) : undefined;
    const tone = toneAt(capture, levels, index, resolution);
    peaks.push({ ...tone, index, floor, modulated: undefined, ...shape });
  }
  return peaks;
}

function showsShape(capture: Capture): boolean {
  return capture.rbwHz !== undefined && capture.rbwHz <= WIDEST_RBW_FOR_SHAPE_HZ;
}

/** Of equal points the first counts, so a flat top is one peak. */
function isSummit(levels: Float64Array, index: number, separation: number): boolean {
  const level = levels[index] as number;
  for (let away = 1; away <= separation; away++) {
    if (levelAt(levels, index - away, -1) >= level || levelAt(levels, index + away, 1) > level) return false;
  }
  return true;
}

/** A missing bin must not split a peak in two, so the point after it stands in. */
function levelAt(levels: Float64Array, index: number, onward: number): number {
  if (index < 0 || index >= levels.length) return Number.NaN;
  return Number.isNaN(levels[index]) ? (levels[index + onward] ?? Number.NaN) : (levels[index] as number);
}

/** The higher side counts, so the top of a step is no peak. The lower quartile looks between neighbouring carriers. */
function floorBeside(levels: Float64Array, index: number, { resolution, scatter, floor }: Background): number {
  const reach = floorReach(resolution);
  const sides = [levels.subarray(Math.max(0, index - reach), index), levels.subarray(index + 1, index + reach + 1)];
  const quartiles = sides.filter((side) => side.length > reach / 2).map((side) => quantile(side, 0.25));
  return Math.max(floor[index] as number, highest(quartiles) + underMeanDb(scatter, LOWER_QUARTILE_SIGMAS));
}

function isOnSkirt(levels: Float64Array, index: number, { resolution, scatter, riseDb }: Background): boolean {
  const level = levels[index] as number;
  if (highest(around(levels, index, floorReach(resolution))) < level + SKIRT_DB) return false;
  const near = around(levels, index, pointsIn(resolution, SKIRT_REACH_CELLS * resolution.cellHz));
  return level <= median(near) + underMeanDb(scatter, 0) + riseDb;
}

/** A tone's frequency and level between the points. In dB a Gaussian filter is a parabola, which three points fix. */
export function toneAt(
  capture: Capture,
  levels: Float64Array,
  index: number,
  { stepHz, rbwHz }: Resolution = resolutionOf(capture),
): Tone {
  const hz = capture.frequenciesHz;
  const level = levels[index] as number;
  let [first, last] = [index, index];
  while (Math.abs((levels[first - 1] as number) - level) <= FLAT_TOP_DB) first--;
  while (Math.abs((levels[last + 1] as number) - level) <= FLAT_TOP_DB) last++;
  const [left, right] = [Number.isNaN(levels[index - 1]) ? 2 : 1, Number.isNaN(levels[index + 1]) ? 2 : 1];
  const rise = (level - (levels[index - left] as number)) / left;
  const fall = (level - (levels[index + right] as number)) / right;
  const bend = (rise + fall) / (left + right);
  if (last - first > 1 || !(bend > 0 && Number.isFinite(bend))) {
    return { frequencyHz: ((hz[first] as number) + (hz[last] as number)) / 2, level };
  }
  const shift = Math.max(-left / 2, Math.min(right / 2, rise / (2 * bend) - left / 2));
  // A neighbour in a null of the noise would bend the parabola more than the filter can.
  const mostLossDb = 3 * Math.min(1, ((2 * shift * stepHz) / rbwHz) ** 2);
  const lossDb = holdsPeaks(capture) ? 0 : Math.min(mostLossDb, bend * shift ** 2);
  return { frequencyHz: (hz[index] as number) + shift * stepHz, level: level + lossDb };
}

/** The centre of the power in a channel's width, and whether that power is spread wider than the filter spreads a tone. */
function shapeAt(
  capture: Capture,
  levels: Float64Array,
  index: number,
  floor: number,
  { resolution, riseDb }: Background,
): Pick<Peak, 'frequencyHz' | 'modulated' | 'broad'> {
  const top = levels[index] as number;
  const lowest = Math.max(top - BODY_DB, floor + riseDb / 2);
  const reach = pointsIn(resolution, CHANNEL_REACH_HZ);
  let [power, moment, square] = [0, 0, 0];
  for (let away = -reach; away <= reach; away++) {
    const level = levels[index + away] as number;
    if (!(level >= lowest && level <= top)) continue;
    const weight = fromDb(level - top);
    power += weight;
    moment += weight * away;
    square += weight * away ** 2;
  }
  const { stepHz, rbwHz } = resolution;
  const ofTone = (rbwHz / RBW_PER_SIGMA) ** 2 + stepHz ** 2 / (holdsPeaks(capture) ? 4 : 12);
  const ofSignal = (square / power - (moment / power) ** 2) * stepHz ** 2 - ofTone;
  const frequencyHz = (capture.frequenciesHz[index] as number) + (moment / power) * stepHz;
  if (ofSignal > MOST_MODULATION_HZ ** 2) return { frequencyHz, modulated: undefined, broad: true };
  if (ofSignal > Math.max(LEAST_MODULATION_HZ ** 2, ofTone / 2)) return { frequencyHz, modulated: true };
  const wouldShow = ofTone / 2 <= 2 * LEAST_MODULATION_HZ ** 2 && top - floor >= BODY_DB;
  return { frequencyHz, modulated: wouldShow ? false : undefined };
}
