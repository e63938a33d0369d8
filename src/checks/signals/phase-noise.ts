import { quantile } from '../../spectrum/statistics.ts';
import { fromDb, toDb } from '../../spectrum/units.ts';
import { heightDb, type Signal } from './signals.ts';
import type { Survey } from './survey.ts';

/** A carrier lower than this over the floor brings no phase noise that shows. */
export const PHASE_NOISE_HEIGHT_DB = 40;
/** Phase noise is stated at this offset from the carrier. It falls by 20 dB a decade further out, and is flat close in. */
export const PHASE_NOISE_OFFSET_HZ = 100e3;
const FLAT_WITHIN_HZ = 50e3;
/** That of a poor analyzer. */
const WORST_DBC_PER_HZ = -97;
const PLACES_SAMPLED = 300;
const MOST_CARRIERS = 40;
/** Noise this far under the floor lifts it by a decibel. */
const UNDER_FLOOR_DB = 6;

/**
 * The most phase noise that the carriers can have put at a frequency, as a reading. Its strength is taken from the
 * trace, which it cannot exceed anywhere.
 */
export function phaseNoiseOf(survey: Survey): (hz: number) => number {
  const { shapeAt, dbcPerHz } = boundOf(survey);
  return (hz) => shapeAt(hz) + dbcPerHz;
}

/** How far to each side of a carrier that much phase noise would show over the noise, while the carrier is on. */
export function phaseNoiseReachOf(survey: Survey, noiseLevel: number): (carrier: Signal) => number {
  const { dbcPerHz } = boundOf(survey);
  return (carrier) => {
    // The floor beside a carrier may be its own phase noise.
    const overNoiseDb = carrier.level - Math.min(carrier.floor, noiseLevel);
    const overFloor = fromDb(overNoiseDb + dbcPerHz + UNDER_FLOOR_DB) * survey.resolution.noiseBandwidthHz;
    return PHASE_NOISE_OFFSET_HZ * Math.sqrt(overFloor);
  };
}

function boundOf(survey: Survey): { shapeAt: (hz: number) => number; dbcPerHz: number } {
  const { signals, average, floor, capture, resolution } = survey;
  const carriers = signals
    .filter((signal) => heightDb(signal) > PHASE_NOISE_HEIGHT_DB)
    .map(({ frequencyHz, index }) => ({ frequencyHz, power: fromDb(average[index] as number) || 0 }))
    .sort((a, b) => b.power - a.power)
    .slice(0, MOST_CARRIERS);
  const shapeAt = (hz: number): number => {
    let sum = 0;
    for (const { frequencyHz, power } of carriers) sum += power / ((hz - frequencyHz) ** 2 + FLAT_WITHIN_HZ ** 2);
    return toDb(sum * PHASE_NOISE_OFFSET_HZ ** 2 * resolution.noiseBandwidthHz);
  };
  const stride = Math.ceil(floor.length / PLACES_SAMPLED);
  const places = Array.from({ length: Math.ceil(floor.length / stride) }, (_, at) => at * stride);
  // Near a carrier the floor steps over its phase noise, so the trace itself is the bound there.
  const room = places.map(
    (i) => Math.max(floor[i] as number, average[i] as number) - shapeAt(capture.frequenciesHz[i] as number),
  );
  return { shapeAt, dbcPerHz: Math.min(WORST_DBC_PER_HZ, quantile(room, 0.05)) };
}
