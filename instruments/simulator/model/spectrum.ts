import { fromDb } from '../../../src/spectrum/units.ts';

/** Thermal noise at 290 K. */
export const THERMAL_MW_PER_HZ = fromDb(-174);

export interface Signal {
  frequencyHz: number;
  powerMw: number;
  /** The width that holds 99 % of the power; 0 for an unmodulated line. */
  widthHz: number;
  /** Noise-like with a flat top, as a Class A window's noise is. Otherwise a bell with a constant envelope, as P25 is. */
  flat?: boolean;
}

/** What is on a cable at one instant. */
export interface Spectrum {
  signals: Signal[];
  /** The power of everything that `density` describes. */
  noiseMw: number;
  /** Noise and very wide signals in mW/Hz, seen through a Gaussian filter whose standard deviation is `blurHz`. */
  density(hz: number, blurHz: number): number;
}

export function signalsOnly(signals: Signal[]): Spectrum {
  return { signals, noiseMw: 0, density: () => 0 };
}

export function powerOf(signals: Signal[]): number {
  return signals.reduce((sum, signal) => sum + signal.powerMw, 0);
}

export function totalMw(spectrum: Spectrum): number {
  return powerOf(spectrum.signals) + spectrum.noiseMw;
}

export function attenuated(spectrum: Spectrum, lossDb: number): Spectrum {
  const share = fromDb(-lossDb);
  return {
    signals: spectrum.signals.map((signal) => ({ ...signal, powerMw: signal.powerMw * share })),
    noiseMw: spectrum.noiseMw * share,
    density: (hz, blurHz) => spectrum.density(hz, blurHz) * share,
  };
}

export function combined(spectra: Spectrum[]): Spectrum {
  return {
    signals: spectra.flatMap((spectrum) => spectrum.signals),
    noiseMw: spectra.reduce((sum, spectrum) => sum + spectrum.noiseMw, 0),
    density(hz: number, blurHz: number): number {
      let sum = 0;
      for (const spectrum of spectra) sum += spectrum.density(hz, blurHz);
      return sum;
    },
  };
}
