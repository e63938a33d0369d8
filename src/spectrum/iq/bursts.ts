import { fromDb } from '../units.ts';
import { blockOf, type Plan, type Slice } from './plan.ts';
import type { SliceSpectrum } from './welch.ts';

export interface Bursts {
  /** The blocks that deserve a sweep of their own. */
  blocks: Slice[];
  /** True if there were more than the plan has room for. */
  more: boolean;
}

/** Noise averaged over 8 spectra rises this far over its mean in about one bin of 10¹², so what does is a signal. */
const BURST_RISE = fromDb(8);
/** Single precision leaves a residue some 130 dB under the strongest signal, and it does not behave like noise. */
const RESIDUE_UNDER_PEAK = fromDb(-110);

/**
 * Finds the blocks in which some frequency stood far over its mean, the strongest first. What lasts into a
 * neighbouring slice, like a call that begins at the end of this one, shows there and is no burst.
 */
export function findBursts(plan: Plan, spectra: SliceSpectrum[]): Bursts {
  const found = plan.slices.flatMap((slice, index) => {
    const { mean, most, when } = spectra[index] as SliceSpectrum;
    const meanOf = (other: number): Float32Array =>
      plan.slices[other]?.stretch === slice.stretch ? (spectra[other] as SliceSpectrum).mean : mean;
    const [before, after] = [meanOf(index - 1), meanOf(index + 1)];
    const residue = RESIDUE_UNDER_PEAK * highestOf(most);

    const strongest = new Map<number, number>();
    for (let bin = 0; bin < plan.points; bin++) {
      const power = most[bin] as number;
      const usual = Math.max(mean[bin] as number, before[bin] as number, after[bin] as number, residue);
      const block = when[bin] as number;
      if (power > BURST_RISE * usual && power > (strongest.get(block) ?? 0)) strongest.set(block, power);
    }
    return [...strongest].map(([block, power]) => ({ slice, block, power }));
  });
  const blocks = found
    .sort((a, b) => b.power - a.power)
    .slice(0, plan.maxBursts)
    .map(({ slice, block }) => blockOf(slice, block));
  return { blocks, more: found.length > blocks.length };
}

function highestOf(powers: Float32Array): number {
  let highest = 0;
  for (let bin = 0; bin < powers.length; bin++) highest = Math.max(highest, powers[bin] as number);
  return highest;
}
