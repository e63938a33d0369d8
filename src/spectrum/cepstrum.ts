import FFT from 'fft.js';
import type { Run } from './statistics.ts';

/** Zeros after the data put points between the delays that a window resolves. */
const PADDING = 2;
/** The share of a window, at each end, over which it fades in. */
const TAPER = 0.15;
/** One stray signal must not outweigh the noise; a ripple keeps within this. */
const CLIP_DB = 12;

/** Levels in dB on an even grid, with how much each can be trusted. A weight of 0 is a point that a signal hides. */
export interface NoiseTrace {
  startHz: number;
  stepHz: number;
  levels: Float64Array;
  weights: Float64Array;
  /** The passband's shape, without the ripple. */
  trend: Float64Array;
}

/** A ripple by its period and by where one of its teeth stands. */
export interface Comb {
  delayS: number;
  toothHz: number;
}

/** The FFT of a stretch of a trace in dB. A ripple of period 1/τ is a line at the delay τ. */
export interface Cepstrum {
  run: Run;
  delayStepS: number;
  /** Scaled so that noise gives the same magnitudes in any window. */
  magnitudes: Float64Array;
  /** Turns a magnitude into the amplitude of a ripple. */
  dbPerMagnitude: number;
  /** The weighted residuals that were transformed. */
  input: Float64Array;
}

const transforms = new Map<number, { fft: FFT; output: Float64Array }>();

export function cepstrumOf(trace: NoiseTrace, run: Run, longestDelayS: number): Cepstrum | undefined {
  const count = run.to - run.from + 1;
  const size = 2 ** Math.ceil(Math.log2(PADDING * count));
  const input = new Float64Array(size);
  const weights = new Float64Array(count);
  let [total, sum, variance] = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    const trust = trace.weights[run.from + i] as number;
    if (trust === 0) continue;
    const fade = Math.min(1, Math.min(i + 0.5, count - i - 0.5) / (TAPER * count));
    weights[i] = fade * trust;
    input[i] = (trace.levels[run.from + i] as number) - (trace.trend[run.from + i] as number);
    total += fade * trust;
    sum += fade * trust * (input[i] as number);
    variance += fade * fade * trust;
  }
  if (total === 0) return undefined;
  for (let i = 0; i < count; i++) {
    input[i] = (weights[i] as number) * Math.max(-CLIP_DB, Math.min(CLIP_DB, (input[i] as number) - sum / total));
  }

  const transform = transforms.get(size) ?? { fft: new FFT(size), output: new Float64Array(2 * size) };
  transforms.set(size, transform);
  const { fft, output } = transform;
  fft.realTransform(output, input);
  const delayStepS = 1 / (size * trace.stepHz);
  const magnitudes = new Float64Array(Math.min(size / 2, Math.ceil(longestDelayS / delayStepS) + 2));
  for (let k = 0; k < magnitudes.length; k++) {
    magnitudes[k] = Math.sqrt(((output[2 * k] as number) ** 2 + (output[2 * k + 1] as number) ** 2) / variance);
  }
  return { run, delayStepS, magnitudes, dbPerMagnitude: (2 * Math.sqrt(variance)) / total, input };
}

/** The comb behind the cepstrum's line at `bin`, with its delay between the bins and its tooth nearest the middle. */
export function combAt(trace: NoiseTrace, cepstrum: Cepstrum, bin: number): Comb {
  const [before = 0, top = 0, after = 0] = cepstrum.magnitudes.subarray(bin - 1, bin + 2);
  const delayS = (bin + (after - before) / (2 * (2 * top - before - after))) * cepstrum.delayStepS;
  const middle = (cepstrum.run.to - cepstrum.run.from) / 2;
  let [inPhase, quadrature] = [0, 0];
  for (let i = 0; i <= 2 * middle; i++) {
    const phase = 2 * Math.PI * delayS * trace.stepHz * (i - middle);
    inPhase += (cepstrum.input[i] as number) * Math.cos(phase);
    quadrature += (cepstrum.input[i] as number) * Math.sin(phase);
  }
  const middleHz = trace.startHz + (cepstrum.run.from + middle) * trace.stepHz;
  return { delayS, toothHz: middleHz + Math.atan2(quadrature, inPhase) / (2 * Math.PI * delayS) };
}

/** How far a frequency lies from the nearest tooth, in periods: 0 on a tooth, 0.5 in a valley. */
export function offTooth(comb: Comb, hz: number): number {
  const periods = (hz - comb.toothHz) * comb.delayS;
  return Math.abs(periods - Math.round(periods));
}
