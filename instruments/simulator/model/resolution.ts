import { indexAtOrAbove } from '../../../src/spectrum/capture.ts';
import { fromDb } from '../../../src/spectrum/units.ts';
import type { Signal } from './spectrum.ts';

/** The points of a sweep as the analyzer's resolution filter fills them, before the detector. */
export interface Buckets {
  frequenciesHz: Float64Array;
  rbwHz: number;
  stepHz: number;
  /** Whether a point shows the mean of its bucket, the highest place in it, or its middle alone. */
  shows: 'mean' | 'highest' | 'middle';
  steadyMw: Float64Array;
  noiseMw: Float64Array;
}

/** A Gaussian filter's standard deviation and noise bandwidth, for a 3 dB width of one. */
export const SIGMA_PER_RBW = 0.42466;
export const NOISE_BANDWIDTH_PER_RBW = 1.06447;
/** 99 % of a bell's power lies within this many standard deviations. */
const SIGMAS_PER_WIDTH = 5.15;
/** A bell is 120 dB down this far out. */
const REACH_SIGMAS = 7.5;
/** The local oscillator's phase noise, which puts a skirt on every strong signal. */
const PHASE_NOISE = { perHz: fromDb(-112), cornerHz: 30e3, reachHz: 2e6 };

/** The share of a bell beyond `sigmas`, by Abramowitz and Stegun's 26.2.17. */
function tail(sigmas: number): number {
  if (sigmas < 0) return 1 - tail(-sigmas);
  const t = 1 / (1 + 0.2316419 * sigmas);
  const series = t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  return (series * Math.exp((-sigmas * sigmas) / 2)) / Math.sqrt(2 * Math.PI);
}

/** The density, `offsetHz` from its centre, of a bell that is spread evenly over `flatHz`. */
function bell(offsetHz: number, sigmaHz: number, flatHz: number): number {
  if (flatHz < sigmaHz / 10) return Math.exp(-((offsetHz / sigmaHz) ** 2) / 2) / (sigmaHz * Math.sqrt(2 * Math.PI));
  return (tail((offsetHz - flatHz / 2) / sigmaHz) - tail((offsetHz + flatHz / 2) / sigmaHz)) / flatHz;
}

/** A constant envelope stays constant in a filter that passes all of it, and turns to noise in a narrow one. */
function steadyShare(signal: Signal, rbwHz: number): number {
  return signal.flat ? 0 : 1 / (1 + (signal.widthHz / (2.5 * rbwHz)) ** 4);
}

/** Adds a signal to the points from `first` up to `end`. Its skirt is left out where it is under `floorMw`. */
export function resolve(buckets: Buckets, signal: Signal, first: number, end: number, floorMw: number): void {
  const { frequenciesHz, rbwHz, stepHz, shows, steadyMw, noiseMw } = buckets;
  const inFilterMwHz = signal.powerMw * rbwHz * NOISE_BANDWIDTH_PER_RBW;
  const bucketHz = shows === 'mean' ? stepHz : 0;
  const ownFlatHz = signal.flat ? signal.widthHz : 0;
  const flatHz = Math.max(bucketHz, ownFlatHz);
  // Of two flat spreads, the narrower is taken as a bell with the same variance.
  const sigmaHz = Math.sqrt(
    (rbwHz * SIGMA_PER_RBW) ** 2 +
      (signal.flat ? Math.min(bucketHz, ownFlatHz) ** 2 / 12 : (signal.widthHz / SIGMAS_PER_WIDTH) ** 2),
  );
  const coreHz = REACH_SIGMAS * sigmaHz + (flatHz + stepHz) / 2;
  const skirtMw = inFilterMwHz * PHASE_NOISE.perHz;
  const skirtHz = Math.min(PHASE_NOISE.cornerHz * Math.sqrt(skirtMw / floorMw), PHASE_NOISE.reachHz);
  const reachHz = Math.max(coreHz, skirtHz);
  const steady = steadyShare(signal, rbwHz);

  for (let i = Math.max(first, indexAtOrAbove(frequenciesHz, signal.frequencyHz - reachHz)); i < end; i++) {
    const fromCentreHz = (frequenciesHz[i] as number) - signal.frequencyHz;
    if (fromCentreHz > reachHz) break;
    const offsetHz = Math.max(0, Math.abs(fromCentreHz) - (shows === 'highest' ? stepHz / 2 : 0));
    const powerMw = offsetHz < coreHz ? inFilterMwHz * bell(offsetHz, sigmaHz, flatHz) : 0;
    const phaseNoiseMw = skirtMw / (1 + (offsetHz / PHASE_NOISE.cornerHz) ** 2);
    steadyMw[i] = (steadyMw[i] as number) + powerMw * steady;
    noiseMw[i] = (noiseMw[i] as number) + powerMw * (1 - steady) + phaseNoiseMw;
  }
}
