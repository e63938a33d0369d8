import { offTooth } from '../../spectrum/cepstrum.ts';
import { runIn } from '../../spectrum/resolution.ts';
import type { Ripple } from '../../spectrum/ripple.ts';
import { median } from '../../spectrum/statistics.ts';
import type { Survey } from '../signals/survey.ts';

/** How near a tooth or a valley a point must be, in periods, to stand for it. */
const NEAR = 0.15;
const PAIRS_SAMPLED = 24;
const POINTS_SAMPLED = 300;
/** A line that oscillates on a tooth is steady too, and stands higher than this. */
const HIGHEST_DB = 20;
/** The error of the ratio of two medians of n changes is this over the root of n. */
const RATIO_ERROR = 1.65;
const SIGMAS = 4;
/** However many the changes, the teeth must be steadier by this much: a tone as strong as the noise does that. */
const STEADY_SHARE = 0.85;

/**
 * Whether a ripple's teeth hold still from sweep to sweep while its valleys do not. Feedback only shapes noise, which
 * scatters as much in a tooth as in a valley. Steady teeth are signals, such as a lattice of weak products.
 */
export function hasSteadyTeeth({ capture, traces, floor }: Survey, ripple: Ripple, group: readonly number[]): boolean {
  // A recording resolves the bare lines that a hard oscillation puts on every tooth.
  if (capture.iq) return false;
  const { from, to } = runIn(capture, ripple.span);
  const stride = Math.ceil((to - from + 1) / POINTS_SAMPLED);
  const [inTeeth, inValleys]: [number[], number[]] = [[], []];
  for (let at = 1; at < group.length; at += Math.ceil(group.length / PAIRS_SAMPLED)) {
    const [before, after] = [traces[group[at - 1] as number], traces[group[at] as number]];
    for (let i = from; before && after && i <= to; i += stride) {
      if ((after[i] as number) > (floor[i] as number) + HIGHEST_DB) continue;
      const off = offTooth(ripple, capture.frequenciesHz[i] as number);
      const change = Math.abs((after[i] as number) - (before[i] as number));
      if (off < NEAR) inTeeth.push(change);
      else if (off > 0.5 - NEAR) inValleys.push(change);
    }
  }
  const error = RATIO_ERROR / Math.sqrt(Math.min(inTeeth.length, inValleys.length));
  return median(inTeeth) < Math.min(STEADY_SHARE, 1 - SIGMAS * error) * median(inValleys);
}
