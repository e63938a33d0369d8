import { contains } from '../../spectrum/capture.ts';
import { levelsIn, middleOf, spanAround } from '../../spectrum/resolution.ts';
import { highest, median, quantile } from '../../spectrum/statistics.ts';
import type { Port } from './port.ts';
import type { Survey } from './survey.ts';
import { type FilterWindow, isEvenRow, SAME_NOISE_DB } from './windows.ts';

export const LEAST_WINDOWS = 3;
/** Teeth stand this far over their valleys only within 1.7 dB of oscillation, and there no two are of one height. */
const LEAST_DEPTH_DB = 20;
/** Where the valleys hold none of the booster's noise, the carriers' phase noise or the analyzer's sets their depth. */
const LEAST_QUIET_DEPTH_DB = 12;
const LEAST_ALIKE_SHARE = 0.7;
/** Half of the longest period of a comb, so that a valley is in reach. */
const VALLEY_REACH_HZ = 550e3;
/** A comb has a tooth in every period. */
const EMPTY_PERIODS = 2;
/** How far the middle of a hump of noise may lie from its channel, in periods of the row. */
const ON_ROW = 0.2;

/**
 * Whether humps of noise can only be the windows of a Class A booster. They are deep and of one level, as one gain makes
 * them. If they stand evenly, their row ends at full height inside the band, where a comb would fade, and takes in
 * every listed channel.
 */
export function showsClassA(
  survey: Survey,
  port: Port,
  possible: readonly FilterWindow[],
  quietBetween: boolean,
): boolean {
  const isSummit = (hump: FilterWindow): boolean =>
    hump.listed || highest(levelsIn(survey.capture, survey.average, hump)) <= hump.level + SAME_NOISE_DB;
  const humps = possible.filter(isSummit);
  const usual = median(humps.map(({ level }) => level));
  const alike = humps.filter(({ level }) => Math.abs(level - usual) <= SAME_NOISE_DB);
  if (alike.length < Math.max(LEAST_WINDOWS, LEAST_ALIKE_SHARE * humps.length)) return false;
  const valleys = alike.map((hump) =>
    quantile(levelsIn(survey.capture, survey.average, spanAround(middleOf(hump), VALLEY_REACH_HZ)), 0.05),
  );
  if (!(usual - median(valleys) >= (quietBetween ? LEAST_QUIET_DEPTH_DB : LEAST_DEPTH_DB))) return false;

  const placesHz = alike.map(middleOf);
  const periodHz = Math.min(...placesHz.slice(1).map((hz, at) => hz - (placesHz[at] as number)));
  return (
    hasEmptyStretch(survey, port, periodHz, usual - LEAST_DEPTH_DB / 2) &&
    (!isEvenRow(alike) || holdsEveryChannel(port, placesHz, periodHz))
  );
}

function hasEmptyStretch({ capture, average }: Survey, port: Port, periodHz: number, underLevel: number): boolean {
  return port.judged.some((band) => {
    const widthHz = EMPTY_PERIODS * periodHz;
    for (let startHz = band.startHz; startHz + widthHz <= band.stopHz; startHz += periodHz / 2) {
      const levels = levelsIn(capture, average, { startHz, stopHz: startHz + widthHz });
      if (levels.length > 0 && highest(levels) < underLevel) return true;
    }
    return false;
  });
}

function holdsEveryChannel(port: Port, placesHz: readonly number[], roughPeriodHz: number): boolean {
  const gapsHz = placesHz.slice(1).map((hz, at) => hz - (placesHz[at] as number));
  const periods = gapsHz.reduce((sum, gapHz) => sum + Math.round(gapHz / roughPeriodHz), 0);
  const [firstHz, lastHz] = [placesHz[0] as number, placesHz.at(-1) as number];
  return port.channelsHz
    .filter((hz) => port.judged.some((band) => contains(band, hz)))
    .map((hz) => ((hz - firstHz) * periods) / (lastHz - firstHz))
    .every((turns) => Math.abs(turns - Math.round(turns)) <= ON_ROW);
}
