import type { Band } from '../../../src/rules/rule-set.ts';
import type { OscillationKind } from './faults.ts';
import { chance, type Random } from './random.ts';

/** The path from a booster's output antenna back to its input antenna. */
export interface Loop {
  delayS: number;
  /** How much better the margin is at `hz` than at the worst frequency. */
  reliefDb(hz: number): number;
  /** A frequency at which the feedback arrives in phase. The comb's other teeth are 1 / `delayS` apart. */
  toothHz(timeS: number): number;
  /** Where it oscillates once the margin is gone, and each line's share of the power. */
  linesAt(timeS: number): { frequencyHz: number; share: number }[];
  /** False while a booster that has noticed its oscillation has cut its gain, before it tries again. */
  tryingAt(timeS: number): boolean;
}

interface LoopPlan {
  band: Band;
  boosterDelayUs: number;
  channelsHz: number[];
  windowsHz: number[];
  kind: OscillationKind | undefined;
}

/** Antennas' patterns and reflections make the isolation vary by some decibels over some megahertz. */
const RELIEF = { depthDb: 4, widthHz: 4e6 };
const BURST = { everyS: 10, lastsS: 1.6 };
const HOP_S = 2;
/** Each further mode has half the power of the one before, so that four add up to nearly all of it. */
const FIRST_MODE_SHARE = 0.53;
/** Warming cables and swaying antennas move the comb by a part of its spacing. */
const DRIFT = { teeth: 0.3, mostHz: 60e3, periodS: 23 };

function pick(choicesHz: number[], share: number): number {
  return choicesHz[Math.floor(share * choicesHz.length)] ?? Number.NaN;
}

function worstFrequencyHz({ band, channelsHz, windowsHz, kind }: LoopPlan, random: Random): number {
  const [where, offset] = [random.uniform(), random.between(-1, 1)];
  if (kind === 'on-channel') return pick(channelsHz, where) + 300 * offset;
  if (windowsHz.length > 0) {
    if (kind === 'band-edge') return Math.min(...windowsHz) - 7000;
    return pick(windowsHz, where) + 5000 * offset;
  }
  if (kind === 'band-edge') return (where < 0.5 ? band.startHz : band.stopHz) + 40e3 * offset;
  return band.startHz + (0.1 + 0.8 * where) * (band.stopHz - band.startHz);
}

/** The frequencies that compete to oscillate: teeth near the worst place, or for Class A one in each nearby window. */
function modesHz({ band, windowsHz }: LoopPlan, worstHz: number, spacingHz: number, random: Random): number[] {
  const apartHz = Math.max(spacingHz, 150e3);
  const places =
    windowsHz.length > 0
      ? windowsHz.filter((hz) => Math.abs(hz - worstHz) > 10e3).map((hz) => hz + random.between(-5000, 5000))
      : [1, -1, 2, -3]
          .map((n) => worstHz + Math.round((n * apartHz) / spacingHz) * spacingHz)
          .filter((hz) => hz > band.startHz && hz < band.stopHz);
  return [worstHz, ...places.sort((a, b) => Math.abs(a - worstHz) - Math.abs(b - worstHz)).slice(0, 3)];
}

export function loopOf(plan: LoopPlan, random: Random): Loop {
  // Cables and the way through the air add to the booster's own delay.
  const delayS = (plan.boosterDelayUs + random.between(0.3, 1.2)) * 1e-6;
  const worstHz = worstFrequencyHz(plan, random);
  const seed = random.seed();
  const modes = modesHz(plan, worstHz, 1 / delayS, random);
  const swingHz = Math.min(DRIFT.teeth / delayS, plan.windowsHz.length > 0 ? 4000 : DRIFT.mostHz);

  function toothHz(timeS: number): number {
    if (plan.kind !== 'drifting') return worstHz;
    return worstHz + swingHz * Math.sin(2 * Math.PI * (timeS / DRIFT.periodS + chance(seed, -1)));
  }

  return {
    delayS,
    toothHz,
    reliefDb: (hz) => RELIEF.depthDb * (1 - Math.exp(-(((hz - worstHz) / RELIEF.widthHz) ** 2))),
    linesAt(timeS: number): { frequencyHz: number; share: number }[] {
      if (plan.kind === 'modes')
        return modes.map((frequencyHz, n) => ({ frequencyHz, share: FIRST_MODE_SHARE / 2 ** n }));
      const hopHz = pick(modes, chance(seed, Math.floor(timeS / HOP_S)));
      return [{ frequencyHz: plan.kind === 'hopping' ? hopHz : toothHz(timeS), share: 1 }];
    },
    tryingAt: (timeS) =>
      plan.kind !== 'bursts' || (timeS + BURST.everyS * chance(seed, -2)) % BURST.everyS < BURST.lastsS,
  };
}

/** The series ends where the terms that are left add up to less than this. */
const SMALLEST_TERM = 2e-3;
/** Over this the filter changes nothing, and the closed form is quicker than the series. */
const NO_SMOOTHING = 0.99999;

/**
 * The closed loop's power gain 1 / |1 - a·exp(jθ)|², as an analyzer's filter smooths it. It is the Fourier series
 * (1 + 2·Σ aᵏ·cos kθ) / (1 - a²), whose k-th term a Gaussian filter scales by `smoothing` to the power k².
 */
export function closedLoopGain(a: number, phase: number, smoothing: number): number {
  const cosine = Math.cos(phase);
  if (smoothing > NO_SMOOTHING) return 1 / (1 - 2 * a * cosine + a * a);
  let sum = 1;
  let before = 1;
  let wave = cosine;
  let factor = a * smoothing;
  // `wave` is cos kθ, by Chebyshev's recurrence.
  for (let size = factor; size > SMALLEST_TERM * (1 - a); size *= factor) {
    sum += 2 * size * wave;
    const next = 2 * cosine * wave - before;
    before = wave;
    wave = next;
    factor *= smoothing * smoothing;
  }
  return Math.max(sum / (1 - a * a), 1 / (1 + a) ** 2);
}
