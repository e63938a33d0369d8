import type { Hookup } from '../../src/checks/hookup.ts';
import type { Detector } from '../../src/spectrum/capture.ts';
import type { Tone } from '../instrument.ts';

export interface WorldSweep {
  frequenciesHz: Float64Array;
  rbwHz: number;
  detector: Detector;
  attenuationDb: number;
  preamp: boolean;
  /** The sweep moves the world's clock on by this much. */
  durationS: number;
}

/** All that the simulated instruments are plugged into. It knows physics, and nothing of SCPI. */
export interface World {
  /** What an analyzer reads at its input, its own noise and distortion included. */
  sweep(sweep: WorldSweep): { levelsDbm: Float64Array; overloaded: boolean };
  /** What leaves the generator's connector; null is RF off. */
  drive(tone: Tone | null): void;
  connect(hookup: Hookup): void;
  keyRadio(band: string | null): void;
}
