import type { Span } from '../../spectrum/capture.ts';
import { floorReach } from '../../spectrum/noise.ts';
import { around, highest, median, quantile } from '../../spectrum/statistics.ts';
import { heightDb, type Signal } from './signals.ts';
import type { Survey } from './survey.ts';

/** Noise moves the peak of a line that stands lower than this. */
const LEAST_HEIGHT_DB = 25;
/** A transmitter holds its frequency to a kilohertz, and so does an analyzer. */
const LEAST_DRIFT_HZ = 3e3;
/** Modulation and noise move a peak at random. A drift goes this many times further than it moves in one sweep. */
const DRIFT_PER_STEP = 5;
/** No modulation swings a carrier further, so a wider range needs no smooth path. */
const WIDEST_SWING_HZ = 15e3;
const LEAST_SIGHTINGS = 5;
/** Carriers that share a peak move it between a few places as they are keyed, and change its level. */
const LEAST_PLACES = 4;
const STEADY_LEVEL_DB = 3;
/** The booster's limiter sets the level of an oscillation, whichever mode it takes. */
const HOP_LEVEL_DB = 6;
/** Calls begin and end at random. So many exact handovers, with so few misses, are one signal. */
const LEAST_HOPS = 4;
const MOST_MISSED_SHARE = 0.1;

/** The frequencies that a line wandered over, if it did. */
export function drift(survey: Survey, signal: Signal): Span | undefined {
  const seen = signal.strong.filter(({ trace }) => trace < survey.capture.sweeps.length);
  if (!signal.sweeps || seen.length < LEAST_SIGHTINGS || !standsClear(survey, signal)) return undefined;
  const levels = seen.map(({ level }) => level);
  if (quantile(levels, 0.8) - quantile(levels, 0.2) > STEADY_LEVEL_DB) return undefined;

  const path = seen.map(({ frequencyHz }) => frequencyHz);
  const span = { startHz: quantile(path, 0), stopHz: highest(path) };
  const rangeHz = quantile(path, 0.95) - quantile(path, 0.05);
  const places = new Set(path.map((hz) => Math.round((2 * LEAST_PLACES * (hz - span.startHz)) / rangeHz))).size;
  const steps = path.slice(1).map((hz, at) => Math.abs(hz - (path[at] as number)));
  const smooth = rangeHz > DRIFT_PER_STEP * quantile(steps, 0.75);
  const wide = signal.texture !== 'noisy' && rangeHz > WIDEST_SWING_HZ + survey.resolution.cellHz / 2;
  // A line that moves within a sweep is as wide as a modulated carrier, but no carrier's centre leaves its channel.
  const leastHz = signal.modulated ? 2 * LEAST_DRIFT_HZ : LEAST_DRIFT_HZ;
  return rangeHz >= leastHz && places > LEAST_PLACES && (smooth || wide) ? span : undefined;
}

/** Those of the signals that are one line hopping: as strong as each other, and each there just when the others are not. */
export function hoppers(survey: Survey, signals: readonly Signal[]): Signal[] {
  const lines = signals.filter(
    (signal) => couldBeLine(survey, signal) && signal.sweeps?.length !== survey.capture.sweeps.length,
  );
  const levels = lines.map(({ level }) => level);
  for (const level of [highest(levels), median(levels)]) {
    const alike = lines.filter((line) => Math.abs(line.level - level) <= HOP_LEVEL_DB);
    if (takeTurns(alike)) return alike;
  }
  return [];
}

function couldBeLine(survey: Survey, signal: Signal): boolean {
  return signal.sweeps !== undefined && !signal.modulated && standsClear(survey, signal);
}

/** A line that moves far lifts the floor of the average along its path, so its own sweep is asked as well. */
function standsClear({ traces, resolution }: Survey, signal: Signal): boolean {
  if (heightDb(signal) >= LEAST_HEIGHT_DB) return true;
  const top = signal.strong.find(({ level }) => level === signal.level);
  const levels = top && traces[top.trace];
  return !!levels && signal.level - median(around(levels, signal.index, floorReach(resolution))) >= LEAST_HEIGHT_DB;
}

function takeTurns(lines: readonly Signal[]): boolean {
  const bySweep = new Map<number, Signal[]>();
  for (const line of lines) {
    for (const sweep of line.sweeps ?? []) bySweep.set(sweep, [...(bySweep.get(sweep) ?? []), line]);
  }
  const only = (sweep: number): Signal | undefined =>
    bySweep.get(sweep)?.length === 1 ? bySweep.get(sweep)?.[0] : undefined;
  const sweeps = [...bySweep.keys()];
  const length = highest(sweeps) - quantile(sweeps, 0) + 1;
  const alone = sweeps.filter(only);
  const hops = alone.filter((sweep) => only(sweep + 1) && only(sweep + 1) !== only(sweep)).length;
  const missed = length - alone.length;
  return hops >= LEAST_HOPS * (1 + missed) && missed <= MOST_MISSED_SHARE * length;
}
