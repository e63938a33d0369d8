import { LANES, type Lane } from './lanes.ts';

/** An 8-bit converter's top code is 127/128 of its range. */
export const NEAR_RAIL = 0.99;
/** Receivers of 12 and 14 bits often store their samples in 16 without scaling them up. */
const RAILS_IN_16_BITS = [2 ** 11, 2 ** 13, 2 ** 15];
/** Noise that is clipped this often makes distortion some 50 dB down. A file scaled to touch the rail once is not clipped. */
const CLIPPED_SHARE = 1e-4;
const MIN_CLIPPED_VALUES = 4;

/** Whether values pile up on their own peak, and that peak is the end of a converter's range. */
export function isClipped(lane: Lane, values: ArrayLike<number>, peak: number): boolean {
  const { zero, fullScale } = LANES[lane];
  const rails = lane === 'i16' ? RAILS_IN_16_BITS : [fullScale];
  if (!rails.some((rail) => peak >= NEAR_RAIL * rail && peak <= rail / NEAR_RAIL)) return false;
  // Two's complement reaches one step further down than up.
  const edge = lane.startsWith('i') ? peak - Math.max(1, peak / 2 ** 11) : peak;
  let left = Math.max(MIN_CLIPPED_VALUES, CLIPPED_SHARE * values.length);
  for (let index = 0; index < values.length && left > 0; index++) {
    if (Math.abs((values[index] as number) - zero) >= edge) left--;
  }
  return left <= 0;
}
