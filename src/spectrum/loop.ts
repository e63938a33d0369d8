import { RBW_PER_SIGMA } from './resolution.ts';
import { toDb } from './units.ts';

/** A loop gain `a` writes a ripple of amplitude 8.686·a dB on the noise. */
export const RIPPLE_DB_PER_GAIN = 20 / Math.LN10;
/** A margin of 0.2 dB. Nearer to 1 the ripple no longer grows enough to tell. */
const HIGHEST_GAIN = 0.977;
const PHASES = 48;
const HALVINGS = 12;
const NEGLIGIBLE_HARMONIC = 1e-4;

/** What flattens a ripple on its way to the trace. */
export interface Smoothing {
  rbwHz: number;
  /** The width that the detector sums up in a point; 0 for a sample detector. */
  bucketHz: number;
  /** The analyzer's own noise, over the booster's. */
  addedNoise: number;
}

/** The share of a faint ripple of this delay that the RBW filter and the detector leave. */
export function survivingShare(delayS: number, { rbwHz, bucketHz }: Smoothing): number {
  const turn = Math.PI * delayS * bucketHz;
  return Math.exp(-2 * ((Math.PI * delayS * rbwHz) / RBW_PER_SIGMA) ** 2) * (turn === 0 ? 1 : Math.sin(turn) / turn);
}

/** The margin, -20·log a, of the loop that would leave a ripple of this amplitude on the trace. */
export function marginFromRipple(amplitudeDb: number, delayS: number, smoothing: Smoothing): number {
  let [low, high] = [0, HIGHEST_GAIN];
  for (let step = 0; step < HALVINGS; step++) {
    const gain = (low + high) / 2;
    if (rippleOf(gain, delayS, smoothing) < amplitudeDb) low = gain;
    else high = gain;
  }
  return -2 * toDb((low + high) / 2);
}

/**
 * The amplitude in dB of the ripple's fundamental. The power 1 / |1 - a·exp(-jθ)|² is in proportion to
 * 1 + 2·Σ aⁿ·cos nθ, and the analyzer smooths each term before it takes the logarithm.
 */
function rippleOf(gain: number, delayS: number, smoothing: Smoothing): number {
  const terms: number[] = [];
  for (let n = 1; gain ** n * survivingShare(n * delayS, { ...smoothing, bucketHz: 0 }) > NEGLIGIBLE_HARMONIC; n++) {
    terms.push(2 * gain ** n * survivingShare(n * delayS, smoothing));
  }
  const powerAt = (phase: number): number => terms.reduce((sum, term, n) => sum + term * Math.cos((n + 1) * phase), 1);
  const added = smoothing.addedNoise * powerAt(Math.PI / 2);
  let amplitudeDb = 0;
  for (let at = 0.5; at < PHASES; at++) {
    const phase = (Math.PI * at) / PHASES;
    amplitudeDb += (2 / PHASES) * toDb(powerAt(phase) + added) * Math.cos(phase);
  }
  return amplitudeDb;
}

/** How far the noise falls from halfway down a tooth to the bottom of the valley. */
export function valleyDepthDb(amplitudeDb: number): number {
  const gain = Math.min(1, amplitudeDb / RIPPLE_DB_PER_GAIN);
  return toDb((1 + gain) ** 2 / (1 + gain ** 2));
}
