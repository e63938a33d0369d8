import { contains, type Span } from '../../spectrum/capture.ts';
import { levelsIn, spanAround } from '../../spectrum/resolution.ts';
import { best, median, quantile } from '../../spectrum/statistics.ts';
import { toDb } from '../../spectrum/units.ts';
import type { Port } from './port.ts';
import { heightDb, type Signal, toleranceHz } from './signals.ts';
import type { Survey } from './survey.ts';

export const THERMAL_DBM_PER_HZ = -174;
/** A signal may have been this much weaker while the ambient capture was taken. */
const FADING_DB = 20;
/** Twice the power of the ambient capture's own floor. */
const OCCUPIED_DB = 3;
/** Carriers nearer than this many RBWs make one peak between them. */
const UNRESOLVED_RBWS = 1.5;
/** The widest spacing of channels that fill a stretch between them. */
const CHANNEL_SPACING_HZ = 25e3;

/** The listed channel that a signal is on. */
export function listedChannel(survey: Survey, port: Port, { frequencyHz }: Signal): number | undefined {
  const unresolvedHz = UNRESOLVED_RBWS * survey.resolution.cellHz;
  const nearest = best(port.channelsHz, (hz) => -Math.abs(hz - frequencyHz));
  if (nearest === undefined || Math.abs(nearest - frequencyHz) <= toleranceHz(survey.resolution)) return nearest;
  const merged = (hz: number): boolean =>
    Math.abs(hz - nearest) <= unresolvedHz && (hz - frequencyHz) * (nearest - frequencyHz) < 0;
  return port.channelsHz.some(merged) ? nearest : undefined;
}

/** Whether listed channels lie so close all across a stretch that their carriers merge into one block. */
export function filledByChannels(survey: Survey, port: Port, span: Span): boolean {
  const edges = [span.startHz, ...port.channelsHz.filter((hz) => contains(span, hz)), span.stopHz].sort(
    (a, b) => a - b,
  );
  const widestHz = 2 * CHANNEL_SPACING_HZ + 10 * survey.resolution.cellHz;
  return edges.length > 3 && edges.slice(1).every((hz, at) => hz - (edges[at] as number) <= widestHz);
}

/** The signal at the booster's input that accounts for one at its output. */
export function ambientSource(survey: Survey, { ambient }: Port, signal: Signal): Signal | undefined {
  if (!ambient) return undefined;
  const near = spanAround(signal.frequencyHz, toleranceHz(survey.resolution) + toleranceHz(ambient.resolution));
  const source = best(
    ambient.signals.filter(({ frequencyHz }) => contains(near, frequencyHz)),
    ({ level }) => level,
  );
  if (!source || ambient.capture.unit !== 'dBm') return source;
  // An amplifier cannot lift a signal further over the noise than it stood over thermal noise at the input.
  const mostHeightDb = source.level - THERMAL_DBM_PER_HZ - toDb(survey.resolution.noiseBandwidthHz);
  return heightDb(signal) <= mostHeightDb + FADING_DB ? source : undefined;
}

/** Whether a wide signal fills this span in the ambient capture. */
export function occupiedInAmbient({ ambient }: Port, span: Span): boolean {
  if (!ambient) return false;
  const { capture, floor, average } = ambient;
  const levels = [floor, average].map((trace) => median(levelsIn(capture, trace, span)));
  return Math.max(...levels) > quantile(floor, 0.1) + OCCUPIED_DB;
}
