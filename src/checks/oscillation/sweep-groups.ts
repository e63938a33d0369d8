import { type Smoothing, survivingShare } from '../../spectrum/loop.ts';
import { confirmed, type Lead, type Ripple } from '../../spectrum/ripple.ts';
import { best, highest, mean, median, quantile } from '../../spectrum/statistics.ts';
import type { Passband } from '../signals/passband.ts';
import type { Survey } from '../signals/survey.ts';
import type { QuietNoise } from './quiet-noise.ts';

/** A margin of 30 dB. Fainter ripple says nothing that matters, and filters make it too. */
const FAINTEST_DB = 0.27;
/** The humps of phase noise, or a lattice of weak products, can pass for any ripple but one this deep. */
export const DEEP_DB = 3;
const MOST_LIFT_DB = 2;
/** Sweeps whose noise is this near the loudest were taken at full gain, with the squelch open. */
const FULL_GAIN_DB = 3;
const ROUGHEST_SWEEPS = 4;
const STRETCHES = 4;
/** The worst place is among the windows with the strongest lines. */
const WINDOWS_FITTED = 8;
/** A part of the sweeps speaks for the whole only if its ripple is larger by more than chance. */
const WORSE_SIGMAS = 4;
/** Of many windows, the noisiest would otherwise be taken for the worst. */
const CAUTION_SIGMAS = 2;

/** A ripple, and the survey's traces that show it. */
export interface SeenRipple {
  traces: number[];
  ripple: Ripple;
}

/** The sweeps in a few equal stretches of time. */
export function stretchesOf(sweeps: readonly number[]): number[][] {
  const length = Math.ceil(sweeps.length / STRETCHES);
  return Array.from({ length: STRETCHES }, (_, at) => sweeps.slice(at * length, (at + 1) * length)).filter(
    (stretch) => stretch.length > 0,
  );
}

/** Whether a group is shorter than a stretch of the sweeps at full gain. */
export function isBrief(traces: readonly number[], atFullGain: readonly number[]): boolean {
  return traces.length < atFullGain.length / STRETCHES;
}

/**
 * The sweeps at full gain come first. Then come those that could hide in that average: each stretch of time, the
 * roughest sweeps singly and together, and each held trace.
 */
export function groupsOf(survey: Survey, { sweeps }: QuietNoise): number[][] {
  const all = [...sweeps.keys()];
  const loudest = highest(sweeps.map(({ level }) => level));
  const atFullGain = all.filter((sweep) => (sweeps[sweep]?.level ?? 0) >= loudest - FULL_GAIN_DB);
  const roughness = (sweep: number): number => sweeps[sweep]?.roughness || 0;
  const roughest = all.toSorted((a, b) => roughness(b) - roughness(a)).slice(0, ROUGHEST_SWEEPS);
  const singles = [...roughest, ...[...survey.traces.keys()].slice(all.length)].map((trace) => [trace]);
  const together = [2, ROUGHEST_SWEEPS].map((count) => roughest.slice(0, count).sort((a, b) => a - b));
  return [atFullGain, all, ...stretchesOf(all), ...together, ...singles].filter((group) => group.length > 0);
}

/** The strongest ripple of any group. A later group must beat `known`, and those before it, by more than chance. */
export function worstOf(
  groups: { traces: number[]; leads: Lead[] }[],
  smoothing: Smoothing,
  known?: SeenRipple,
): SeenRipple | undefined {
  const strength = (ripple: Ripple, sigmas: number): number =>
    (ripple.amplitudeDb - sigmas * ripple.errorDb) / survivingShare(ripple.delayS, smoothing);
  let worst = known;
  for (const { traces, leads } of groups) {
    const promising = leads.filter(({ lineDb }) => lineDb > (worst?.ripple.amplitudeDb ?? 0));
    const ripples = confirmed(
      promising.sort((a, b) => b.lineDb - a.lineDb),
      worst ? 1 : WINDOWS_FITTED,
    );
    const ripple = best(ripples, (candidate) => strength(candidate, CAUTION_SIGMAS));
    if (ripple && (!worst || strength(ripple, WORSE_SIGMAS) > strength(worst.ripple, 0))) worst = { traces, ripple };
  }
  return worst;
}

/**
 * A few sweeps are searched only for a deep ripple, such as a burst leaves, since they may be those with the most
 * carriers and products. Products add power, where feedback keeps the mean in dB, so lifted sweeps need a deeper one.
 */
export function faintestFor(
  passband: Passband,
  { sweeps }: QuietNoise,
  traces: readonly number[],
  atFullGain: readonly number[],
): number {
  const few = traces.length < atFullGain.length;
  if (!few) return passband.quiet && passband.raised ? DEEP_DB : FAINTEST_DB;
  const levelOf = (group: readonly number[]): number =>
    median(group.map((trace) => sweeps[trace]?.level ?? Number.NaN));
  const liftDb = levelOf(traces) - levelOf(atFullGain);
  return DEEP_DB + (Number.isNaN(liftDb) ? MOST_LIFT_DB : Math.max(0, Math.min(MOST_LIFT_DB, liftDb)));
}

/** The ripple that products can have added to a stretch: at most twice what they lifted it over the quieter sweeps. */
export function mostFromProductsDb({ sweeps }: QuietNoise, stretch: readonly number[], all: readonly number[]): number {
  const levelsOf = (group: readonly number[]): number[] => group.map((trace) => sweeps[trace]?.level ?? Number.NaN);
  return 2 * Math.max(0, mean(levelsOf(stretch)) - quantile(levelsOf(all), 0.25) || 0);
}
