import type { Span } from '../../spectrum/capture.ts';
import { runIn, spanAround, spanOfRun, widened } from '../../spectrum/resolution.ts';
import { runsOf } from '../../spectrum/statistics.ts';
import { ambientSource, listedChannel } from '../signals/known.ts';
import type { Passband } from '../signals/passband.ts';
import type { Port } from '../signals/port.ts';
import { heightDb, type Signal } from '../signals/signals.ts';
import type { Survey } from '../signals/survey.ts';
import { type FilterWindow, windowReachHz } from '../signals/windows.ts';

/** A booster's filter still has gain this far outside the band, where the antennas may be isolated less. */
export const SKIRT_HZ = 1.5e6;
/** The skirt counts down to this far under the passband's noise. */
const SKIRT_DEPTH_DB = 10;
/** The teeth of a comb stay under this height unless the loop is about to oscillate. */
export const HIGHEST_TOOTH_DB = 30;
/** In a quiet band, or where the sweeps are too few to tell a tone from a tooth, a peak is masked from this height. */
const DOUBTFUL_HEIGHT_DB = 15;
const FEW_SWEEPS = 6;
const HUMP_OVER_ANALYZER_DB = 4;
const HUMP_OVER_PASSBAND_DB = 10;

/** Signals are masked, but the teeth of the comb are the very thing to be measured. */
export function isNoTooth(survey: Survey, port: Port, passband: Passband, signal: Signal): boolean {
  const doubtful = passband.quiet || survey.capture.sweeps.length < FEW_SWEEPS;
  return (
    signal.texture === 'steady' ||
    heightDb(signal) > (doubtful ? DOUBTFUL_HEIGHT_DB : HIGHEST_TOOTH_DB) ||
    listedChannel(survey, port, signal) !== undefined ||
    ambientSource(survey, port, signal) !== undefined
  );
}

/** The stretches whose noise has a shape of its own, in every sweep. */
export function hiddenSpans(survey: Survey, port: Port, passband: Passband, windows: readonly FilterWindow[]): Span[] {
  // In a quiet band any listed channel may have a window, even one too low to be a peak.
  const channels = passband.quiet ? port.channelsHz.map((hz) => spanAround(hz, windowReachHz(survey, port))) : [];
  const hidden = [...windows.filter((window) => window.listed), ...channels].map((window) =>
    widened(window, 1.5 * survey.resolution.rbwHz),
  );
  return [...hidden, ...humpsIn(survey, passband)];
}

/**
 * Feedback leaves the mean of the noise in dB as it is. What lifts the floor well over the passband is LTE, phase noise
 * or a row of filter windows, and each of those has a ripple of its own.
 */
function humpsIn({ capture, floor }: Survey, { quiet, raised, level, outsideLevel }: Passband): Span[] {
  const least = quiet && !raised ? outsideLevel + HUMP_OVER_ANALYZER_DB : level + HUMP_OVER_PASSBAND_DB;
  const isHump = (index: number): boolean => (floor[index] as number) > least;
  return runsOf(floor.length, isHump).map((run) => spanOfRun(capture, run));
}

/** The band, and as much of the filter's skirts as still has gain. */
export function spanWithGain({ capture, floor }: Survey, { band, level, raised }: Passband): Span {
  const widest = runIn(capture, widened(band, raised ? SKIRT_HZ : 0));
  let { from, to } = runIn(capture, band);
  const hasGain = (index: number): boolean => (floor[index] as number) > level - SKIRT_DEPTH_DB;
  while (from > widest.from && hasGain(from - 1)) from--;
  while (to < widest.to && hasGain(to + 1)) to++;
  return spanOfRun(capture, { from, to });
}
