import type { CaptureSettings } from './capture.ts';

/** Files round their offset to a tenth of a decibel, or finer. */
const SAME_OFFSET_DB = 0.06;

/**
 * What to add to a capture's levels for a pad that the user states. The same offset in the instrument has allowed for
 * that pad already. Any other is taken for a further loss, since too small an offset could hide an emission.
 */
export function offsetToAdd(
  { appliedOffsetDb = 0 }: CaptureSettings,
  statedDb = 0,
): { offsetDb: number; note?: string } {
  if (appliedOffsetDb === 0 || statedDb === 0) return { offsetDb: statedDb };
  const applied = `The instrument has already added an offset of ${appliedOffsetDb} dB to the levels`;
  return Math.abs(appliedOffsetDb - statedDb) < SAME_OFFSET_DB
    ? { offsetDb: 0, note: `${applied}, so it is not added again.` }
    : { offsetDb: statedDb, note: `${applied}, and the stated ${statedDb} dB is added to that.` };
}
