import type { Detector } from '../../../src/spectrum/capture.ts';
import { fromDb, toDb } from '../../../src/spectrum/units.ts';
import type { WorldSweep } from '../world.ts';
import { detect } from './detector.ts';
import { harmonic, intermodulation } from './distortion.ts';
import type { Random } from './random.ts';
import { type Buckets, NOISE_BANDWIDTH_PER_RBW, resolve, SIGMA_PER_RBW } from './resolution.ts';
import { type Signal, type Spectrum, totalMw } from './spectrum.ts';

/** A mid-range analyzer's figures, at its mixer. */
const MIXER = { noiseDbmPerHz: -153, thirdOrderDbm: 16, secondOrderDbm: 55, overloadDbm: -2, saturationDbm: 8 };
const PREAMP = { gainDb: 20, noiseDbmPerHz: -165 };

/** A sweep meets each frequency at a different time, so the world is looked at afresh this often along it. */
const INSTANT_S = 0.3;
const MOST_INSTANTS = 7;

const SHOWS: Record<Detector, Buckets['shows']> = {
  rms: 'mean',
  average: 'mean',
  peak: 'highest',
  normal: 'highest',
  sample: 'middle',
  min: 'middle',
};

/** What the mixer makes of strong signals, referred to the input. It falls when attenuation is added. */
function mixerProducts(signals: Signal[], lossDb: number, floorMw: number): Signal[] {
  const secondOrderMw = fromDb(MIXER.secondOrderDbm + lossDb);
  const harmonics = signals
    .filter((signal) => signal.powerMw ** 2 / secondOrderMw > floorMw)
    .map((signal) => harmonic(signal, 2, signal.powerMw ** 2 / secondOrderMw));
  return [...intermodulation(signals, fromDb(MIXER.thirdOrderDbm + lossDb), floorMw), ...harmonics];
}

/** One sweep of a swept analyzer over an input that changes with the time since the sweep began. */
export function receive(
  sweep: WorldSweep,
  inputAt: (sinceS: number) => Spectrum,
  errorDb: (hz: number) => number,
  random: Random,
): { levelsDbm: Float64Array; overloaded: boolean } {
  const { frequenciesHz, rbwHz, detector, durationS } = sweep;
  const points = frequenciesHz.length;
  const stepHz = ((frequenciesHz.at(-1) ?? 0) - (frequenciesHz[0] ?? 0)) / Math.max(1, points - 1);
  const shows = SHOWS[detector];
  const [steadyMw, noiseMw, levelsDbm] = [new Float64Array(points), new Float64Array(points), new Float64Array(points)];
  const buckets: Buckets = { frequenciesHz, rbwHz, stepHz, shows, steadyMw, noiseMw };

  const bandwidthHz = rbwHz * NOISE_BANDWIDTH_PER_RBW;
  // A mean over a step blurs as an even spread does, whose standard deviation is its width over √12.
  const blurHz = Math.hypot(rbwHz * SIGMA_PER_RBW, shows === 'mean' ? stepHz / Math.sqrt(12) : 0);
  const ownNoiseMw = fromDb((sweep.preamp ? PREAMP : MIXER).noiseDbmPerHz + sweep.attenuationDb) * bandwidthHz;
  const floorMw = ownNoiseMw / 100;
  const lossDb = sweep.attenuationDb - (sweep.preamp ? PREAMP.gainDb : 0);
  // A point gets an independent look for each reciprocal bandwidth of its time, or each bandwidth of its step.
  const looks = Math.max(1, (durationS / points) * bandwidthHz, stepHz / bandwidthHz);
  // An odd number, or every call would begin and end exactly on the signal in the middle of a zoom.
  const instants = Math.min(2 * Math.floor(durationS / INSTANT_S / 2) + 1, MOST_INSTANTS, points);

  let overloaded = false;
  for (let instant = 0; instant < instants; instant++) {
    const first = Math.round((instant * points) / instants);
    const end = Math.round(((instant + 1) * points) / instants);
    const input = inputAt(((instant + 0.5) / instants) * durationS);
    // The mixer takes in all frequencies at once, those outside the span too.
    const mixerDbm = toDb(totalMw(input)) - lossDb;
    overloaded ||= mixerDbm > MIXER.overloadDbm;
    const compressionDb = toDb(1 + fromDb(mixerDbm - MIXER.saturationDbm));

    for (const signal of [...input.signals, ...mixerProducts(input.signals, lossDb, floorMw)]) {
      if (signal.powerMw > floorMw) resolve(buckets, signal, first, end, floorMw);
    }
    for (let i = first; i < end; i++) {
      const hz = frequenciesHz[i] as number;
      const allNoiseMw = (noiseMw[i] as number) + input.density(hz, blurHz) * bandwidthHz + ownNoiseMw;
      const readMw = detect(detector, i, steadyMw[i] as number, allNoiseMw, looks, random);
      levelsDbm[i] = toDb(readMw) - compressionDb + errorDb(hz);
    }
  }
  return { levelsDbm, overloaded };
}
