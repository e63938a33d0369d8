import { best, median, sum } from '../../spectrum/statistics.ts';
import type { Signal } from '../signals/signals.ts';
import type { Survey } from '../signals/survey.ts';

/** Chance does not put so many signals in an even row. */
const LEAST_TEETH = 8;
const EVEN_SHARE = 0.08;
const LEAST_EVEN_GAPS = 0.7;
/** A tooth may be hidden by a carrier, or be too low to see. */
const MOST_PERIODS_IN_GAP = 3;
/** The period of the shortest loop. */
export const WIDEST_SPACING_HZ = 1.1e6;
export const OVER_TEETH_DB = 20;
/** The modes of one oscillation share the booster's output. */
const MODES_WITHIN_DB = 25;
/** Carriers, their products and filter windows that stand in an even row are a whole number of these apart. */
export const CHANNEL_STEP_HZ = 6250;
/** A hard oscillation mixes every carrier onto every tooth. The row then shows only among the strongest signals. */
const DEPTHS_DB = [Infinity, 45, 35];
const LEAST_BARE_LINES = 3;
/** Of the mean spacing, however long the row. */
const SPACING_ERROR_HZ = 150;

export interface RowOfTeeth {
  spacingHz: number;
  /** Those that tower over the rest. */
  lines: Signal[];
  teeth: Signal[];
}

/**
 * A comb shows only its teeth when its valleys are under the analyzer's noise, or are filled by the quiet time around a
 * burst. It is then an even row of peaks with a much stronger line on it. Channels can stand so too, so the row must be
 * off their raster, hold several bare lines, or come and go with the line.
 */
export function rowOfTeeth(
  survey: Survey,
  candidates: readonly Signal[],
  isProduct: (signal: Signal) => boolean,
): RowOfTeeth | undefined {
  const line = best(candidates, ({ level, modulated }) => (modulated ? -Infinity : level));
  if (!line) return undefined;
  for (const depthDb of DEPTHS_DB) {
    const steady = evenRow(
      line,
      candidates.filter(({ level }) => level > line.level - depthDb),
    );
    if (steady && (isOffRaster(survey, steady) || isOfBareLines(steady))) return steady;
  }
  if (line.sweeps?.length === survey.capture.sweeps.length) return undefined;

  const traces = new Set(line.sightings.map(({ trace }) => trace));
  const withLine = candidates.filter(
    ({ strong }) => strong.length > 0 && strong.every(({ trace }) => traces.has(trace)),
  );
  const burst = evenRow(line, withLine);
  // Two carriers that are keyed together bring a row of products, so those count only beside a bare line.
  const counting = burst?.teeth.filter((tooth) => line.modulated === false || !isProduct(tooth)) ?? [];
  return counting.length >= LEAST_TEETH ? burst : undefined;
}

/** `row` is in order of frequency. */
function evenRow(line: Signal, row: readonly Signal[]): RowOfTeeth | undefined {
  const gapsHz = row.slice(1).map(({ frequencyHz }, before) => frequencyHz - (row[before] as Signal).frequencyHz);
  const usualHz = median(gapsHz);
  const periodsIn = (gapHz: number): number => Math.round(gapHz / usualHz);
  const isEven = (gapHz = 0): boolean =>
    periodsIn(gapHz) >= 1 &&
    periodsIn(gapHz) <= MOST_PERIODS_IN_GAP &&
    Math.abs(gapHz / usualHz - periodsIn(gapHz)) <= EVEN_SHARE;
  const evenGapsHz = gapsHz.filter((gapHz) => isEven(gapHz));
  if (evenGapsHz.length < Math.max(LEAST_TEETH, LEAST_EVEN_GAPS * gapsHz.length)) return undefined;

  const members = row.filter((_, at) => isEven(gapsHz[at - 1]) || isEven(gapsHz[at]));
  const overTeeth = median(members.map(({ level }) => level)) + OVER_TEETH_DB;
  if (usualHz > WIDEST_SPACING_HZ || !members.includes(line) || line.level < overTeeth) return undefined;
  return {
    spacingHz: sum(evenGapsHz) / sum(evenGapsHz.map(periodsIn)),
    lines: members.filter(
      ({ level, modulated }) => !modulated && level >= Math.max(overTeeth, line.level - MODES_WITHIN_DB),
    ),
    teeth: members.filter(({ level }) => level < overTeeth),
  };
}

/** Just two strong ones may be the tones of an intermodulation test, whose products are bare too. */
function isOfBareLines({ lines, teeth }: RowOfTeeth): boolean {
  return (
    lines.length !== 2 && [...lines, ...teeth].filter(({ modulated }) => modulated === false).length >= LEAST_BARE_LINES
  );
}

export function isOffRaster({ resolution }: Survey, { spacingHz, teeth }: RowOfTeeth): boolean {
  const offHz = Math.abs(spacingHz - CHANNEL_STEP_HZ * Math.round(spacingHz / CHANNEL_STEP_HZ));
  const noisy = teeth.filter(({ texture }) => texture === 'noisy').length;
  // The peak of a hump of noise falls anywhere on it.
  const errorHz = (resolution.cellHz * (noisy > teeth.length / 2 ? 2 : 1)) / teeth.length;
  return offHz > SPACING_ERROR_HZ + errorHz;
}
