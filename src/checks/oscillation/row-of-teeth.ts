import { best, median } from '../../spectrum/statistics.ts';
import type { Signal } from '../signals/signals.ts';
import type { Survey } from '../signals/survey.ts';

/** Calls do not begin and end together on so many evenly spaced channels. */
const LEAST_TEETH = 8;
const EVEN_SHARE = 0.08;
const LEAST_EVEN_GAPS = 0.75;
/** A tooth may be hidden by a carrier, or be too low to see. */
const MOST_PERIODS_IN_GAP = 3;
/** The period of the shortest loop. */
const WIDEST_SPACING_HZ = 1.1e6;
const OVER_TEETH_DB = 20;

export interface RowOfTeeth {
  spacingHz: number;
  /** Those that tower over the rest. */
  lines: Signal[];
  teeth: Signal[];
}

/**
 * A burst that is short against a sweep, or lies in a max hold, leaves the teeth of its comb but not the valleys. It
 * shows as an even row of peaks that come and go with a much stronger line. `products` fill the row, but count only where
 * the line is seen to be unmodulated, since two carriers make such a row with their products too.
 */
export function rowOfTeeth(
  survey: Survey,
  unnamed: readonly Signal[],
  products: readonly Signal[],
): RowOfTeeth | undefined {
  const line = best(unnamed, ({ level }) => level);
  if (!line || line.sweeps?.length === survey.capture.sweeps.length) return undefined;
  const traces = new Set(line.sightings.map(({ trace }) => trace));
  const row = [...unnamed, ...products]
    .filter(({ strong }) => strong.length > 0 && strong.every(({ trace }) => traces.has(trace)))
    .sort((a, b) => a.frequencyHz - b.frequencyHz);
  const at = row.indexOf(line);
  const counting = row.filter((signal) => line.modulated === false || !products.includes(signal));
  if (counting.length <= LEAST_TEETH || at < 0) return undefined;

  const gapsHz = row.slice(1).map(({ frequencyHz }, before) => frequencyHz - (row[before] as Signal).frequencyHz);
  const spacingHz = median(gapsHz);
  const isEven = (gapHz = 0): boolean => {
    const periods = Math.round(gapHz / spacingHz);
    return periods >= 1 && periods <= MOST_PERIODS_IN_GAP && Math.abs(gapHz / spacingHz - periods) <= EVEN_SHARE;
  };
  const isOnRow = (place: number): boolean => isEven(gapsHz[place - 1]) || isEven(gapsHz[place]);
  const even = gapsHz.filter((gapHz) => isEven(gapHz)).length >= LEAST_EVEN_GAPS * gapsHz.length;
  const leastLevel = median(row.map(({ level }) => level)) + OVER_TEETH_DB;
  if (!even || spacingHz > WIDEST_SPACING_HZ || !isOnRow(at) || line.level < leastLevel) return undefined;
  const members = row.filter((_, place) => isOnRow(place));
  return {
    spacingHz,
    lines: members.filter(({ level }) => level >= leastLevel),
    teeth: members.filter(({ level }) => level < leastLevel),
  };
}
