import { fromDb } from '../../../src/spectrum/units.ts';
import { type Booster, gainDbAt, isolationDbAt } from './booster.ts';
import { closedLoopGain } from './loop.ts';
import { BETWEEN_WINDOWS_DB, SKIRT_HZ } from './passband.ts';
import { type Spectrum, THERMAL_MW_PER_HZ } from './spectrum.ts';

/** A booster's output noise and loop gain at full gain, tabulated because every point of every sweep needs them. */
export interface NoiseProfile {
  startHz: number;
  mwPerHz: Float64Array;
  loopAmplitude: Float64Array;
  totalMw: number;
}

const STEP_HZ = 10e3;

/** With `antennas`, LTE comes in with the noise and the loop is closed. */
export function noiseProfile(booster: Booster, antennas: boolean): NoiseProfile {
  const startHz = booster.band.startHz - SKIRT_HZ;
  const length = Math.ceil((booster.band.stopHz + SKIRT_HZ - startHz) / STEP_HZ) + 1;
  const profile = { startHz, mwPerHz: new Float64Array(length), loopAmplitude: new Float64Array(length), totalMw: 0 };
  // A Class A booster's windows are narrower than this table's step. They are added as signals of their own.
  const channelised = booster.passband.windowsHz.length > 0;
  for (let i = 0; i < length; i++) {
    const hz = startHz + i * STEP_HZ;
    const gainDb = channelised
      ? booster.gainDb + booster.passband.bandDb(hz) - BETWEEN_WINDOWS_DB
      : gainDbAt(booster, hz);
    const inputMwPerHz = THERMAL_MW_PER_HZ * booster.noiseFactor + (antennas ? booster.air.lteMwPerHz(hz) : 0);
    const mwPerHz = inputMwPerHz * fromDb(gainDb);
    profile.mwPerHz[i] = mwPerHz;
    profile.loopAmplitude[i] = antennas ? fromDb((gainDb - isolationDbAt(booster, hz)) / 2) : 0;
    profile.totalMw += mwPerHz * STEP_HZ;
  }
  return profile;
}

/** Saturation keeps the noise on the comb's teeth finite, even on the tooth that oscillates. */
export const HIGHEST_LOOP_AMPLITUDE = 0.985;

/** The noise at the output, with the power gain cut to `share` of the full one and a tooth of the comb at `toothHz`. */
export function outputNoise(profile: NoiseProfile, share: number, toothHz: number, delayS: number): Spectrum {
  const { startHz, mwPerHz, loopAmplitude } = profile;
  const amplitudeShare = Math.sqrt(share);
  let smoothedForHz = Number.NaN;
  let smoothing = 1;
  return {
    signals: [],
    noiseMw: profile.totalMw * share,
    density(hz: number, blurHz: number): number {
      const place = (hz - startHz) / STEP_HZ;
      if (place < 0 || place >= mwPerHz.length - 1) return 0;
      if (blurHz !== smoothedForHz) {
        smoothedForHz = blurHz;
        smoothing = Math.exp(-2 * (Math.PI * blurHz * delayS) ** 2);
      }
      const i = Math.floor(place);
      const below = mwPerHz[i] as number;
      const open = below + ((mwPerHz[i + 1] as number) - below) * (place - i);
      const a = Math.min((loopAmplitude[i] as number) * amplitudeShare, HIGHEST_LOOP_AMPLITUDE);
      return open * share * closedLoopGain(a, 2 * Math.PI * (hz - toothHz) * delayS, smoothing);
    },
  };
}
