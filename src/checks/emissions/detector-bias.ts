import { holdsPeaks } from '../../spectrum/resolution.ts';
import { toDb } from '../../spectrum/units.ts';
import type { Survey } from '../signals/survey.ts';

/** Averaging in dB reads noise this much low. */
const LOG_AVERAGE_DB = 2.5;
/** The highest of n readings of noise has a mean of Hₙ and a deviation of 1.28 or less, in units of one reading's mean. */
const PEAK_DEVIATION = 1.28;
const MOST_PEAK_BIAS_DB = 11;

/** What must be added to a reading of noise to get its power. */
export interface NoiseCorrection {
  likelyDb: number;
  /** The settings that a capture tells leave the truth between these two. */
  leastDb: number;
  mostDb: number;
}

export function noiseCorrection({ capture, scatter }: Survey): NoiseCorrection {
  // A video filter narrows the scatter too, so the scatter gives only the most that a peak detector can have added.
  const peakDb = -Math.max(0, Math.min(MOST_PEAK_BIAS_DB, toDb(PEAK_DEVIATION / scatter.deviation)));
  if (holdsPeaks(capture)) return { likelyDb: peakDb, leastDb: peakDb, mostDb: 0 };
  if (capture.detector === 'average') return { likelyDb: LOG_AVERAGE_DB, leastDb: 1, mostDb: LOG_AVERAGE_DB };
  if (capture.detector === 'rms') return { likelyDb: 0, leastDb: 0, mostDb: 0 };
  const smoothed = capture.traceMode === 'average' || (capture.vbwHz ?? Infinity) < (capture.rbwHz ?? 0);
  const mostDb = smoothed ? LOG_AVERAGE_DB : 0;
  return { likelyDb: mostDb, leastDb: capture.detector === 'sample' || smoothed ? 0 : peakDb, mostDb };
}

/** How much a sum over points overstates a tone. A peak detector widens it by one bucket. */
export function toneOverreadDb({ capture, resolution }: Survey): number {
  const mayHoldPeaks = holdsPeaks(capture) || capture.detector === undefined;
  return mayHoldPeaks ? toDb(1 + resolution.stepHz / resolution.noiseBandwidthHz) : 0;
}
