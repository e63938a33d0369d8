import { BdacheckError } from '../../errors.ts';
import type { Capture, IqSlice } from '../capture.ts';
import { formatFrequency, rounded, toDb } from '../units.ts';
import { findBursts } from './bursts.ts';
import { NEAR_RAIL } from './clipping.ts';
import { findDcOffset, type Phasor, powerOf, withoutDcOffset } from './dc-offset.ts';
import { frameStart, type Plan, type Slice, type Stretch } from './plan.ts';
import type { SliceSpectrum } from './welch.ts';

interface Sweep {
  slice: Slice;
  spectrum: SliceSpectrum;
  burst: boolean;
}

/** The frequencies of all tunings together, and where each tuning's bins begin among them. */
interface Axis {
  frequenciesHz: Float64Array;
  firstPoints: Map<Stretch, number>;
}

/** Of the Hann window, in bins. */
const HALF_POWER_WIDTH = 1.44;
const NOISE_BANDWIDTH = 1.5;
/** Stands for the level of digital silence, which has none. */
const SILENCE = 1e-20;
const MAX_LEVELS = 8_000_000;

/** Makes a capture in dBFS from the spectra of a plan's slices. `lookCloser` gives the spectrum of one block. */
export function iqCapture(plan: Plan, spectra: SliceSpectrum[], lookCloser: (block: Slice) => SliceSpectrum): Capture {
  if (spectra.some(({ mean }) => mean.includes(Number.NaN) || mean.includes(Infinity))) {
    throw new BdacheckError('format', 'some samples are not numbers, so it is damaged or of another sample type');
  }
  const ordinary = plan.slices.map((slice, at) => ({ slice, spectrum: spectra[at] as SliceSpectrum, burst: false }));
  const bursts = findBursts(plan, spectra);
  const sweeps = [...ordinary, ...bursts.blocks.map((slice) => ({ slice, spectrum: lookCloser(slice), burst: true }))];
  sweeps.sort((a, b) => timeOf(plan, a).startS - timeOf(plan, b).startS);

  const stretches = [...new Set(plan.slices.map((slice) => slice.stretch))];
  const axis = axisOf(plan, stretches, sweeps.length);
  const offsets = new Map(stretches.map((stretch) => [stretch, dcOffsetOf(stretch, ordinary)]));
  const offsetPower = Math.max(...[...offsets.values()].map((offset) => (offset ? powerOf(offset) : 0)));
  const dcOffsetDbfs = offsetPower > SILENCE ? rounded(toDb(offsetPower)) : undefined;
  const peak = Math.max(...spectra.map((spectrum) => spectrum.peak));
  // A signal that reaches a 12-bit converter's rail here, and goes beyond it elsewhere, had no rail there.
  const clipped = spectra.some(({ clippedPeak }) => clippedPeak > NEAR_RAIL * peak);

  const binHz = plan.sampleRateHz / plan.points;
  const first = timeOf(plan, ordinary[0] as Sweep);
  const centersHz = [...new Set(stretches.map((stretch) => stretch.centerHz))];
  const notes = [
    dcOffsetDbfs !== undefined && `The receiver's own DC offset, ${dcOffsetDbfs.toFixed(0)} dBFS, was subtracted.`,
    clipped && 'The receiver clipped. Record again with less gain or a larger pad.',
    centersHz.length > 1 && `The receiver was tuned in turn to ${centersHz.map(formatFrequency).join(', ')}.`,
    bursts.more && `Only the ${plan.maxBursts} strongest short events have their own sweep; the max hold has them all.`,
  ].filter((note) => note !== false);

  return {
    unit: 'dBFS',
    rbwHz: HALF_POWER_WIDTH * binHz,
    noiseBandwidthHz: NOISE_BANDWIDTH * binHz,
    detector: 'rms',
    overloaded: clipped,
    watchedS: Math.min(...centersHz.map((hz) => samplesAt(hz, stretches))) / plan.sampleRateHz,
    iq: {
      sampleRateHz: plan.sampleRateHz,
      centerHz: centersHz[0] as number,
      sliceS: first.durationS,
      spectraPerSlice: first.spectra,
      slices: sweeps.map((sweep) => timeOf(plan, sweep)),
      ...(dcOffsetDbfs !== undefined && { dcOffsetDbfs }),
    },
    ...(notes.length > 0 && { notes }),
    frequenciesHz: axis.frequenciesHz,
    sweeps: sweeps.map((sweep) => levelsOf(axis, sweep, offsets.get(sweep.slice.stretch))),
    ...(bursts.more && { otherTraces: [{ mode: 'max-hold', levels: maxHoldOf(axis, ordinary, offsets) }] }),
  };
}

function timeOf({ points, sampleRateHz }: Plan, { slice, burst }: Sweep): IqSlice {
  const start = frameStart(slice.stretch, points, slice.firstFrame);
  const end = frameStart(slice.stretch, points, slice.firstFrame + slice.frames - 1) + points;
  const seconds = (samples: number): number => rounded(samples / sampleRateHz, 6);
  return { startS: seconds(start), durationS: seconds(end - start), spectra: slice.frames, ...(burst && { burst }) };
}

function samplesAt(centerHz: number, stretches: Stretch[]): number {
  return stretches.reduce((sum, stretch) => sum + (stretch.centerHz === centerHz ? stretch.samples : 0), 0);
}

function dcOffsetOf(stretch: Stretch, sweeps: Sweep[]): Phasor | undefined {
  return findDcOffset(sweeps.filter(({ slice }) => slice.stretch === stretch).map(({ spectrum }) => spectrum.center));
}

/** Other tunings are moved by up to half a bin, on to the bins of the first. */
function axisOf({ points, sampleRateHz }: Plan, stretches: Stretch[], sweeps: number): Axis {
  const binHz = sampleRateHz / points;
  const originHz = (stretches[0] as Stretch).centerHz;
  const bins: number[] = [];
  const firstPoints = new Map<Stretch, number>();
  for (const stretch of stretches.toSorted((a, b) => a.centerHz - b.centerHz)) {
    const lowest = Math.round((stretch.centerHz - originHz) / binHz) - points / 2;
    const shared = Math.max(0, (bins.at(-1) ?? -Infinity) + 1 - lowest);
    firstPoints.set(stretch, bins.length - shared);
    for (let bin = shared; bin < points; bin++) bins.push(lowest + bin);
  }
  if (bins.length * sweeps > MAX_LEVELS) {
    throw new BdacheckError('limit', 'its tunings together cover too wide a span. Record one band in a file');
  }
  return { frequenciesHz: Float64Array.from(bins, (bin) => originHz + bin * binHz), firstPoints };
}

function levelsOf(axis: Axis, { slice, spectrum }: Sweep, offset: Phasor | undefined): Float64Array {
  const levels = new Float64Array(axis.frequenciesHz.length).fill(Number.NaN);
  const first = axis.firstPoints.get(slice.stretch) as number;
  const { mean } = spectrum;
  for (let bin = 0; bin < mean.length; bin++) levels[first + bin] = levelOf(mean[bin] as number);
  if (offset) levels.set(withoutDcOffset(spectrum.center, offset).map(levelOf), first + mean.length / 2 - 1);
  return levels;
}

function maxHoldOf(axis: Axis, sweeps: Sweep[], offsets: Map<Stretch, Phasor | undefined>): Float64Array {
  const held = new Float64Array(axis.frequenciesHz.length);
  for (const { slice, spectrum } of sweeps) {
    const first = axis.firstPoints.get(slice.stretch) as number;
    const offset = offsets.get(slice.stretch);
    const most = spectrum.most.slice();
    // The blocks' highest values have no phase to subtract an offset by, so its three bins hold the slice's mean.
    if (offset) most.set(withoutDcOffset(spectrum.center, offset), most.length / 2 - 1);
    for (let bin = 0; bin < most.length; bin++)
      held[first + bin] = Math.max(held[first + bin] as number, most[bin] as number);
  }
  return held.map(levelOf);
}

function levelOf(power: number): number {
  return toDb(Math.max(power, SILENCE));
}
