import type { Band } from '../../../src/rules/rule-set.ts';
import { type Random, undulation } from './random.ts';

/** The filters of one band of a booster. Levels are relative to the gain that was set. */
export interface Passband {
  /** The response of the band filters, with their ripple. */
  bandDb(hz: number): number;
  /** The response of a Class A booster's channel filters; 0 for Class B. */
  windowDb(hz: number): number;
  /** The centres of the channel filters; none for Class B. */
  windowsHz: number[];
}

/** Beyond this distance from the band, the filters have taken the gain away. */
export const SKIRT_HZ = 2e6;
const SKIRT_DB_AT_1_MHZ = 45;
const STOP_BAND_DB = 150;

export const WINDOW_WIDTH_HZ = 25e3;
export const BETWEEN_WINDOWS_DB = 60;

export function passbandOf(band: Band, windowsHz: number[], random: Random): Passband {
  const rippleDb = undulation(random, random.between(0.3, 0.9), 6e6);
  return {
    windowsHz,
    bandDb(hz: number): number {
      const outsideMhz = Math.max(band.startHz - hz, hz - band.stopHz, 0) / 1e6;
      return rippleDb(hz) - Math.min(SKIRT_DB_AT_1_MHZ * outsideMhz ** 2, STOP_BAND_DB);
    },
    windowDb(hz: number): number {
      if (windowsHz.length === 0) return 0;
      const nearestHz = windowsHz.reduce((least, centreHz) => Math.min(least, Math.abs(hz - centreHz)), Infinity);
      return -Math.min(3 * (nearestHz / (WINDOW_WIDTH_HZ / 2)) ** 8, BETWEEN_WINDOWS_DB);
    },
  };
}
