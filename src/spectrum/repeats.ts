import type { Capture } from './capture.ts';
import { isSameTrace } from './traces.ts';

/** A trace with noise on it changes at most points. One that was drawn by hand, or is off the screen, does not. */
const LEAST_CHANGING_SHARE = 0.5;

/** The capture without the sweeps that copy an earlier one. Noise never repeats, so those are one sweep read again. */
export function withoutRepeats(capture: Capture): Capture {
  // The slices of a recording have times of their own, and cannot be stale.
  if (capture.iq) return capture;
  const sweeps: Float64Array[] = [];
  for (const sweep of capture.sweeps) {
    if (!sweeps.some((earlier) => isSameTrace(earlier, sweep)) || !hasNoise(sweep)) sweeps.push(sweep);
  }
  return sweeps.length === capture.sweeps.length ? capture : { ...capture, sweeps };
}

function hasNoise(levels: Float64Array): boolean {
  const changing = levels.filter((level, i) => Math.abs(level - (levels[i - 1] ?? level)) > 0);
  return changing.length > LEAST_CHANGING_SHARE * levels.length;
}
