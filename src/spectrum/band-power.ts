import type { Capture, Span } from './capture.ts';
import { levelsIn, resolutionOf } from './resolution.ts';
import { fromDb, toDb } from './units.ts';

/**
 * The power in a span, in dB: each point in mW × point spacing / noise bandwidth. With an RMS or sample detector that is
 * right for tones and noise alike. It is NaN if the span holds no reading.
 */
export function bandPower(capture: Capture, levels: Float64Array, span: Span): number {
  const { stepHz, noiseBandwidthHz } = resolutionOf(capture);
  const readings = levelsIn(capture, levels, span).filter((level) => !Number.isNaN(level));
  if (readings.length === 0) return Number.NaN;
  return toDb((readings.reduce((sum, level) => sum + fromDb(level), 0) * stepHz) / noiseBandwidthHz);
}
