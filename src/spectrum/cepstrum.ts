import FFT from 'fft.js';
import type { Run } from './statistics.ts';

/** Zeros after the data put points between the delays that a window resolves. */
const PADDING = 1.5;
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
}

interface Transform {
  fft: FFT;
  input: Float64Array;
  output: Float64Array;
}

const transforms = new Map<number, Transform>();

function transformFor({ from, to }: Run): Transform {
  const size = 2 ** Math.ceil(Math.log2(PADDING * (to - from + 1)));
  const transform = transforms.get(size) ?? {
    fft: new FFT(size),
    input: new Float64Array(size),
    output: new Float64Array(2 * size),
  };
  transforms.set(size, transform);
  return transform;
}

/** Fills `input` with the weighted ripple of a window. Gives the sum of the weights, and the variance that they pass. */
function fillWindow(trace: NoiseTrace, run: Run, input: Float64Array): { total: number; variance: number } {
  const { levels, trend, weights } = trace;
  const count = run.to - run.from + 1;
  let total = 0;
  let sum = 0;
  let variance = 0;
  input.fill(0);
  for (let i = 0, at = run.from; i < count; i++, at++) {
    if (weights[at] === 0) continue;
    const fade = Math.min(1, Math.min(i + 0.5, count - i - 0.5) / (TAPER * count));
    const weight = fade * (weights[at] as number);
    input[i] = weight;
    total += weight;
    sum += weight * ((levels[at] as number) - (trend[at] as number));
    variance += weight * fade;
  }
  const mean = sum / total;
  for (let i = 0, at = run.from; i < count; i++, at++) {
    if (input[i] === 0) continue;
    const residual = (levels[at] as number) - (trend[at] as number) - mean;
    input[i] = (input[i] as number) * Math.max(-CLIP_DB, Math.min(CLIP_DB, residual));
  }
  return { total, variance };
}

export function cepstrumOf(trace: NoiseTrace, run: Run, longestDelayS: number): Cepstrum | undefined {
  const { fft, input, output } = transformFor(run);
  const { total, variance } = fillWindow(trace, run, input);
  if (total === 0) return undefined;
  fft.realTransform(output, input);
  const delayStepS = 1 / (input.length * trace.stepHz);
  const bins = Math.min(input.length / 2, Math.ceil(longestDelayS / delayStepS) + 2);
  const magnitudes = magnitudesOf(output, bins, variance);
  return { run, delayStepS, magnitudes, dbPerMagnitude: (2 * Math.sqrt(variance)) / total };
}

function magnitudesOf(spectrum: Float64Array, bins: number, variance: number): Float64Array {
  const magnitudes = new Float64Array(bins);
  for (let k = 0; k < bins; k++) {
    const real = spectrum[2 * k] as number;
    const imaginary = spectrum[2 * k + 1] as number;
    magnitudes[k] = Math.sqrt((real * real + imaginary * imaginary) / variance);
  }
  return magnitudes;
}

/** The comb behind the cepstrum's line at `bin`, with its delay between the bins and its tooth nearest the middle. */
export function combAt(trace: NoiseTrace, cepstrum: Cepstrum, bin: number): Comb {
  const [before = 0, top = 0, after = 0] = cepstrum.magnitudes.subarray(bin - 1, bin + 2);
  const delayS = (bin + (after - before) / (2 * (2 * top - before - after))) * cepstrum.delayStepS;
  const middle = (cepstrum.run.to - cepstrum.run.from) / 2;
  const { input } = transformFor(cepstrum.run);
  fillWindow(trace, cepstrum.run, input);
  let [inPhase, quadrature] = [0, 0];
  for (let i = 0; i <= 2 * middle; i++) {
    const phase = 2 * Math.PI * delayS * trace.stepHz * (i - middle);
    inPhase += (input[i] as number) * Math.cos(phase);
    quadrature += (input[i] as number) * Math.sin(phase);
  }
  const middleHz = trace.startHz + (cepstrum.run.from + middle) * trace.stepHz;
  return { delayS, toothHz: middleHz + Math.atan2(quadrature, inPhase) / (2 * Math.PI * delayS) };
}

/** How far a frequency lies from the nearest tooth, in periods: 0 on a tooth, 0.5 in a valley. */
export function offTooth(comb: Comb, hz: number): number {
  const periods = (hz - comb.toothHz) * comb.delayS;
  return Math.abs(periods - Math.round(periods));
}
