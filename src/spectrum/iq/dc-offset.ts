import { fromDb } from '../units.ts';

// A direct-conversion receiver adds a constant to its samples, which shows as a line at the centre. Through a Hann
// window it reaches exactly three bins, so it can be subtracted from their averages afterwards, in one pass over the
// file, and whatever else lies at the centre stays.

/** The means of one of those bins over some frames. */
export interface BinMeans {
  real: number;
  imaginary: number;
  power: number;
}

export interface Phasor {
  real: number;
  imaginary: number;
}

/** How much of a constant the window puts into the bins under, at and over the centre. */
const LEAKAGE = [-0.5, 1, -0.5];
/** No working receiver's offset is this strong. Such a line is left in, for the checks to explain. */
const STRONGEST_OFFSET_DBFS = -20;
/** A constant that makes less of the centre bin's power than this is no spike. */
const MIN_SHARE_OF_BIN = 0.5;

/** The constant that the centre bins of equally long slices share, if it makes a spike and can be the receiver's own. */
export function findDcOffset(slices: BinMeans[][]): Phasor | undefined {
  const mean = (part: keyof BinMeans): number =>
    slices.reduce((sum, bins) => sum + (bins[1] as BinMeans)[part], 0) / slices.length;
  const offset = { real: mean('real'), imaginary: mean('imaginary') };
  const power = powerOf(offset);
  return power > MIN_SHARE_OF_BIN * mean('power') && power < fromDb(STRONGEST_OFFSET_DBFS) ? offset : undefined;
}

/** The mean power of the three bins, had the offset been subtracted from every sample. */
export function withoutDcOffset(bins: BinMeans[], offset: Phasor): number[] {
  return bins.map((bin, index) => {
    const leakage = LEAKAGE[index] as number;
    const shared = bin.real * offset.real + bin.imaginary * offset.imaginary;
    return bin.power - 2 * leakage * shared + leakage ** 2 * powerOf(offset);
  });
}

export function powerOf({ real, imaginary }: Phasor): number {
  return real ** 2 + imaginary ** 2;
}
