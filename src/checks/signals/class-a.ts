import { contains } from '../../spectrum/capture.ts';
import { levelsIn, middleOf, spanAround } from '../../spectrum/resolution.ts';
import { highest, median, quantile } from '../../spectrum/statistics.ts';
import type { Passband } from './passband.ts';
import { phaseNoiseOf } from './phase-noise.ts';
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
const NARROWEST_EMPTY_HZ = 300e3;
/** Feedback pushes its valleys 6 dB under the noise elsewhere in the passband, and the gaps between windows are not. */
const OVER_VALLEYS_DB = 2;
/** The skirts of neighbouring windows lift the gap between them. */
const UNDER_VALLEYS_DB = 8;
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
  passbands: readonly Passband[],
): boolean {
  const quietBetween = passbands.every(({ quiet }) => quiet);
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
  const emptyLevel = lowestEmptyStretch(survey, port, periodHz, usual - LEAST_DEPTH_DB / 2);
  // Between windows there is only what the empty stretch holds, and phase noise. Between teeth is the booster's noise.
  const phaseNoise = median(placesHz.map(phaseNoiseOf(survey)));
  const accounted = Math.max(emptyLevel, phaseNoise);
  // A stretch that is lifted over both of those has gain, so the booster is wideband and the humps are signals.
  const withoutGain = Math.max(phaseNoise, ...passbands.map(({ outsideLevel }) => outsideLevel));
  if (!quietBetween && emptyLevel > withoutGain + UNDER_VALLEYS_DB) return false;
  const asEmpty = emptyLevel <= median(valleys) + OVER_VALLEYS_DB && median(valleys) <= accounted + UNDER_VALLEYS_DB;
  return asEmpty && (!isEvenRow(alike) || holdsEveryChannel(port, placesHz, periodHz));
}

/** The usual level in the quietest stretch of the band that holds no hump; Infinity if there is none. */
function lowestEmptyStretch({ capture, average }: Survey, port: Port, periodHz: number, underLevel: number): number {
  const widthHz = Math.max(EMPTY_PERIODS * periodHz, NARROWEST_EMPTY_HZ);
  let lowest = Infinity;
  for (const band of port.judged) {
    for (let startHz = band.startHz; startHz + widthHz <= band.stopHz; startHz += widthHz / 4) {
      const levels = levelsIn(capture, average, { startHz, stopHz: startHz + widthHz });
      if (highest(levels) < underLevel && median(levels) < lowest) lowest = median(levels);
    }
  }
  return lowest;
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
