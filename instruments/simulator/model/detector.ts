import type { Detector } from '../../../src/spectrum/capture.ts';
import type { Random } from './random.ts';

/** Averaging in decibels reads noise 2.51 dB low. */
const LOG_AVERAGE_SHARE = 0.561;
/** A signal under this share of the noise changes no reading, and is left out to save a random draw. */
const NEGLIGIBLE_SHARE = 1e-4;

/** The mean power of `looks` independent looks at a steady signal in Gaussian noise: a non-central chi-square. */
function mean(steadyMw: number, noiseMw: number, looks: number, random: Random): number {
  if (steadyMw < NEGLIGIBLE_SHARE * noiseMw) return (noiseMw * random.gamma(looks)) / looks;
  const inPhase = Math.sqrt(steadyMw) + Math.sqrt(noiseMw / (2 * looks)) * random.normal();
  return inPhase * inPhase + (noiseMw * random.gamma(looks - 0.5)) / looks;
}

/** The highest of the looks. It is exact for noise alone and for a strong signal, and close between them. */
function highest(steadyMw: number, noiseMw: number, looks: number, random: Random): number {
  const noisePeakMw = -noiseMw * Math.log(1 - random.uniform() ** (1 / looks));
  if (steadyMw < NEGLIGIBLE_SHARE * noiseMw) return noisePeakMw;
  const inPhase = Math.sqrt(Math.log(looks)) + random.normal() / Math.sqrt(1 + Math.log(looks));
  return Math.max(steadyMw + noisePeakMw + inPhase * Math.sqrt(2 * steadyMw * noiseMw), noisePeakMw / 100);
}

/** The lowest of the looks at noise is like one look at that much less of it. */
function lowest(steadyMw: number, noiseMw: number, looks: number, random: Random): number {
  return mean(steadyMw, noiseMw / looks, 1, random);
}

/** What one point of a trace reads, in mW. */
export function detect(
  detector: Detector,
  point: number,
  steadyMw: number,
  noiseMw: number,
  looks: number,
  random: Random,
): number {
  switch (detector) {
    case 'rms':
      return mean(steadyMw, noiseMw, looks, random);
    case 'sample':
      return mean(steadyMw, noiseMw, 1, random);
    case 'average':
      return mean(steadyMw, noiseMw * LOG_AVERAGE_SHARE ** (1 - 1 / looks), looks, random);
    case 'peak':
      return highest(steadyMw, noiseMw, looks, random);
    case 'min':
      return lowest(steadyMw, noiseMw, looks, random);
    case 'normal':
      // It shows a signal's peak, and noise as its highest and lowest by turns.
      return (point % 2 === 0 || steadyMw > noiseMw ? highest : lowest)(steadyMw, noiseMw, looks, random);
  }
}
