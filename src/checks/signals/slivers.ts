import { median } from '../../spectrum/statistics.ts';
import { reachHz, type Signal } from './signals.ts';
import type { Survey } from './survey.ts';

/** Modulation moves a carrier's skirt by about this much from sweep to sweep. */
const SAME_SKIRT_DB = 4;
const UNDER_CARRIER_DB = 6;

/**
 * A call that begins or ends just as the sweep crosses it leaves only a piece of its skirt, which looks like a peak of
 * its own. It is in one sweep, which lacks the carrier, and has the level that the skirt has there in the others.
 */
export function isSliver({ capture, resolution, signals }: Survey, signal: Signal): boolean {
  const [only, another] = signal.sweeps ?? [];
  if (only === undefined || another !== undefined) return false;
  const levelIn = (sweep: number): number => capture.sweeps[sweep]?.[signal.index] ?? Number.NaN;
  return signals.some(
    (carrier) =>
      carrier.level > signal.level + UNDER_CARRIER_DB &&
      Math.abs(carrier.frequencyHz - signal.frequencyHz) <= reachHz(carrier, resolution) &&
      carrier.sweeps?.includes(only) === false &&
      Math.abs(median(carrier.sweeps.map(levelIn)) - levelIn(only)) <= SAME_SKIRT_DB,
  );
}
