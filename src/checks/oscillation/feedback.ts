import { contains, type Span } from '../../spectrum/capture.ts';
import { offTooth } from '../../spectrum/cepstrum.ts';
import { marginFromRipple, type Smoothing, survivingShare } from '../../spectrum/loop.ts';
import { levelsIn, runIn, spanAround, spanOfRun, widened } from '../../spectrum/resolution.ts';
import {
  confirmed,
  findRipples,
  type Lead,
  type Ripple,
  type RippleQuery,
  type RippleSearch,
} from '../../spectrum/ripple.ts';
import { best, highest, median, runsOf } from '../../spectrum/statistics.ts';
import { fromDb } from '../../spectrum/units.ts';
import { ambientSource, listedChannel } from '../signals/known.ts';
import type { Passband } from '../signals/passband.ts';
import { PHASE_NOISE_HEIGHT_DB, phaseNoiseReachOf } from '../signals/phase-noise.ts';
import type { Port } from '../signals/port.ts';
import { heightDb, type Signal } from '../signals/signals.ts';
import type { Survey } from '../signals/survey.ts';
import { type FilterWindow, windowReachHz } from '../signals/windows.ts';
import { type QuietNoise, quietNoise } from './quiet-noise.ts';
import { hasSteadyTeeth } from './teeth-of-noise.ts';

/** A booster's filter still has gain this far outside the band, where the antennas may be isolated less. */
export const SKIRT_HZ = 1.5e6;
/** The skirt counts down to this far under the passband's noise. */
const SKIRT_DEPTH_DB = 10;
/** An RBW of 0.3/τ leaves three quarters of a ripple, and one of 0.6/τ a quarter, which is still worth looking for. */
const SURE_DELAY_RBWS = 0.3;
const SEARCHED_DELAY_RBWS = 0.6;
/** 40 km of fibre. */
const LONGEST_DELAY_S = 200e-6;
/** The teeth of a comb stay under this height unless the loop is about to oscillate. */
const HIGHEST_TOOTH_DB = 30;
/** In a quiet band, or where the sweeps are too few to tell a tone from a tooth, a peak is masked from this height. */
const DOUBTFUL_HEIGHT_DB = 15;
const FEW_SWEEPS = 6;
/** At this margin the teeth stand 4.5 dB over the floor, which is under the threshold for a peak. */
const SHALLOW_MARGIN_DB = 8;
const HUMP_OVER_ANALYZER_DB = 4;
const HUMP_OVER_PASSBAND_DB = 10;
/** A margin of 30 dB. Fainter ripple says nothing that matters, and filters make it too. */
const FAINTEST_DB = 0.27;
/** The humps of phase noise, or a lattice of weak products, can pass for any ripple but one this deep. */
const DEEP_DB = 3;
const MOST_LIFT_DB = 2;
/** Sweeps whose noise is this near the loudest were taken at full gain, with the squelch open. */
const FULL_GAIN_DB = 3;
const ROUGHEST_SWEEPS = 4;
const STRETCHES = 4;
const WINDOWS_HZ = [1.5e6, 3e6, 6e6, 12e6];
/** A few sweeps are too noisy for a narrow window, and are searched only for a ripple that is strong. */
const FEWER_WINDOWS_HZ = [4e6];
/** The worst place is among the windows with the strongest lines. */
const WINDOWS_FITTED = 8;
/** A part of the sweeps speaks for the whole only if its ripple is larger by more than chance. */
const WORSE_SIGMAS = 4;
/** Of many windows, the noisiest would otherwise be taken for the worst. */
const CAUTION_SIGMAS = 2;
/** Chance puts carriers this well on the teeth in one comb of 200. */
const LATTICE_SIGMAS = 2.6;
/** Each group of sweeps costs a search. An oscillation that hops through more has been seen by then. */
const MOST_GROUPS = 64;

/** A ripple, with the margin that it implies. */
export interface Loop extends Ripple {
  marginDb: number;
  /** The survey's traces that it was seen in. */
  traces: readonly number[];
  /** Set where known carriers stand on its teeth more than by chance, so that their products may have made it. */
  onCarriers?: boolean;
  /** Set where only a few of the sweeps at full gain show it, which may be those with the most products. */
  brief?: boolean;
}

/** What the noise of one passband tells of the feedback around the booster. */
export interface Feedback {
  passband: Passband;
  worst: Loop | undefined;
  /** The largest margin whose ripple would have been found. */
  visibleMarginDb: number;
  /** For each sweep, how far its noise lies over that of the average. */
  noiseBySweep: number[];
  /** The signs of ripple in some of the traces, and the way to a ripple's margin. */
  leadsIn(traces: readonly number[]): Lead[];
  marginOf(ripple: Ripple): number;
}

/** The longest loop delay whose ripple the capture is sure to show. */
export function longestDelayS({ resolution }: Survey, rbws = SURE_DELAY_RBWS): number {
  return Math.min(LONGEST_DELAY_S, rbws / resolution.rbwHz, 0.5 / resolution.stepHz);
}

export function feedbackIn(survey: Survey, port: Port, passband: Passband, windows: readonly FilterWindow[]): Feedback {
  const masked = survey.signals.filter((signal) => isNoTooth(survey, port, passband, signal));
  const feedback = feedbackAmong(survey, port, passband, windows, masked);
  // A shallow ripple has no teeth high enough to be peaks. They are signals then, such as a lattice of weak products.
  const shallow = feedback.worst !== undefined && feedback.worst.marginDb > SHALLOW_MARGIN_DB;
  const lookAgain = shallow && survey.capture.sweeps.length > 1 && masked.length < survey.signals.length;
  return lookAgain ? feedbackAmong(survey, port, passband, windows, survey.signals) : feedback;
}

function feedbackAmong(
  survey: Survey,
  port: Port,
  passband: Passband,
  windows: readonly FilterWindow[],
  masked: readonly Signal[],
): Feedback {
  // In a quiet band any listed channel may have a window, even one too low to be a peak.
  const channels = passband.quiet ? port.channelsHz.map((hz) => spanAround(hz, windowReachHz(survey, port))) : [];
  const hidden = [...windows.filter((window) => window.listed), ...channels].map((window) =>
    widened(window, 1.5 * survey.resolution.rbwHz),
  );
  const noise = quietNoise(survey, spanWithGain(survey, passband), masked, [...hidden, ...humpsIn(survey, passband)]);
  const reachOf = phaseNoiseReachOf(survey, passband.level);
  const carriers = masked
    .filter((signal) => heightDb(signal) > PHASE_NOISE_HEIGHT_DB)
    .map((signal) => ({ ...signal, reachHz: reachOf(signal) }));

  const groups = groupsOf(survey, noise);
  const searches = new Map<string, RippleSearch>();
  const search = (traces: readonly number[]): RippleSearch => {
    const key = traces.join();
    const known = searches.get(key);
    if (known || searches.size >= MOST_GROUPS || port.options.boosterClass === 'A')
      return known ?? { leads: [], faintestDb: Infinity };
    const group = new Set(traces);
    const present = carriers.filter(({ sightings }) => sightings.some(({ trace }) => group.has(trace)));
    const found = searchNoise(noise, traces, {
      longestDelayS: longestDelayS(survey, SEARCHED_DELAY_RBWS),
      windowsHz: traces.length > survey.capture.sweeps.length / 2 ? WINDOWS_HZ : FEWER_WINDOWS_HZ,
      carriers: present,
      channelsHz: port.channelsHz,
      faintestDb: faintestFor(passband, noise, traces, groups[0] ?? []),
    });
    const ofNoise = { ...found, leads: found.leads.map((lead) => unlessSteady(survey, lead, traces)) };
    searches.set(key, ofNoise);
    return ofNoise;
  };
  const smoothingAt = (span: Span): Smoothing => smoothingOf(survey, passband, span);
  const margins = new Map<Ripple, number>();
  const marginOf = (ripple: Ripple): number => {
    const marginDb =
      margins.get(ripple) ?? marginFromRipple(ripple.amplitudeDb, ripple.delayS, smoothingAt(ripple.span));
    margins.set(ripple, marginDb);
    return marginDb;
  };

  const smoothing = smoothingAt(passband.band);
  const found = worstOf(
    groups.map((traces) => ({ traces, leads: search(traces).leads })),
    smoothing,
  );
  const faintestDb = search(groups[0] ?? []).faintestDb;
  return {
    passband,
    worst: found && {
      ...found.ripple,
      traces: found.traces,
      marginDb: marginOf(found.ripple),
      brief: found.traces.length < (groups[0]?.length ?? 0) / STRETCHES,
      onCarriers: followsCarriers(survey, port, carriers, found.ripple),
    },
    visibleMarginDb: marginFromRipple(faintestDb, longestDelayS(survey) / 2, smoothing),
    noiseBySweep: noise.sweeps.map(({ level }) => level),
    leadsIn: (traces) => search(traces).leads,
    marginOf,
  };
}

/** A deep ripple counts as the plain mean shows it. A shallow one is measured on the noise that lasts. */
function searchNoise(noise: QuietNoise, traces: readonly number[], query: RippleQuery): RippleSearch {
  const plain = findRipples(noise.traceOf(traces), query);
  if (query.faintestDb >= DEEP_DB || plain.leads.length === 0) return plain;
  const isDeep = (lead: Lead): boolean => lead.lineDb >= DEEP_DB && (lead.ripple()?.amplitudeDb ?? 0) >= DEEP_DB;
  return plain.leads.some(isDeep) ? plain : findRipples(noise.lastingTraceOf(traces), query);
}

/**
 * A few sweeps are searched only for a deep ripple, such as a burst leaves, since they may be those with the most
 * carriers and products. Products add power, where feedback keeps the mean in dB, so lifted sweeps need a deeper one.
 */
function faintestFor(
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

function unlessSteady(survey: Survey, lead: Lead, traces: readonly number[]): Lead {
  let steady: boolean | undefined;
  const ripple = (): Ripple | undefined => {
    const fitted = lead.ripple();
    // A few sweeps cannot show how a tooth scatters, but a lattice that is always there shows it in all.
    const groups =
      traces.length < survey.capture.sweeps.length ? [traces, [...survey.capture.sweeps.keys()]] : [traces];
    steady ??= fitted !== undefined && groups.some((group) => hasSteadyTeeth(survey, fitted, group));
    return steady ? undefined : fitted;
  };
  return { ...lead, ripple };
}

function followsCarriers(survey: Survey, port: Port, carriers: readonly Signal[], ripple: Ripple): boolean {
  const known = carriers.filter((carrier) => listedChannel(survey, port, carrier) !== undefined);
  const sum = known.reduce(
    (total, { frequencyHz }) => total + Math.cos(2 * Math.PI * offTooth(ripple, frequencyHz)),
    0,
  );
  // The cosine of a random phase has a variance of a half.
  return sum > LATTICE_SIGMAS * Math.sqrt(known.length / 2);
}

/** Signals are masked, but the teeth of the comb are the very thing to be measured. */
function isNoTooth(survey: Survey, port: Port, passband: Passband, signal: Signal): boolean {
  const doubtful = passband.quiet || survey.capture.sweeps.length < FEW_SWEEPS;
  return (
    signal.texture === 'steady' ||
    heightDb(signal) > (doubtful ? DOUBTFUL_HEIGHT_DB : HIGHEST_TOOTH_DB) ||
    listedChannel(survey, port, signal) !== undefined ||
    ambientSource(survey, port, signal) !== undefined
  );
}

/**
 * Feedback leaves the mean of the noise in dB as it is. What lifts the floor well over the passband is LTE, phase noise
 * or a row of filter windows, and each of those has a ripple of its own.
 */
function humpsIn({ capture, floor }: Survey, { quiet, raised, level, outsideLevel }: Passband): Span[] {
  const least = quiet && !raised ? outsideLevel + HUMP_OVER_ANALYZER_DB : level + HUMP_OVER_PASSBAND_DB;
  const isHump = (index: number): boolean => (floor[index] as number) > least;
  return runsOf(floor.length, isHump).map((run) => spanOfRun(capture, run));
}

/** The band, and as much of the filter's skirts as still has gain. */
function spanWithGain({ capture, floor }: Survey, { band, level, raised }: Passband): Span {
  const widest = runIn(capture, widened(band, raised ? SKIRT_HZ : 0));
  let { from, to } = runIn(capture, band);
  const hasGain = (index: number): boolean => (floor[index] as number) > level - SKIRT_DEPTH_DB;
  while (from > widest.from && hasGain(from - 1)) from--;
  while (to < widest.to && hasGain(to + 1)) to++;
  return spanOfRun(capture, { from, to });
}

function smoothingOf({ capture, resolution, floor }: Survey, passband: Passband, span: Span): Smoothing {
  const share = fromDb(passband.outsideLevel - median(levelsIn(capture, floor, span)));
  return {
    rbwHz: resolution.rbwHz,
    bucketHz: capture.detector === 'sample' || capture.iq ? 0 : resolution.stepHz,
    addedNoise: passband.raised && share < 1 ? Math.min(1, share / (1 - share)) : 0,
  };
}

/**
 * The sweeps at full gain come first. Then come those that could hide in that average: each stretch of time, the
 * roughest sweeps singly and together, and each held trace.
 */
function groupsOf(survey: Survey, { sweeps }: QuietNoise): number[][] {
  const all = [...sweeps.keys()];
  const loudest = highest(sweeps.map(({ level }) => level));
  const atFullGain = all.filter((sweep) => (sweeps[sweep]?.level ?? 0) >= loudest - FULL_GAIN_DB);
  const length = Math.ceil(all.length / STRETCHES);
  const stretches = Array.from({ length: STRETCHES }, (_, at) => all.slice(at * length, (at + 1) * length));
  const roughness = (sweep: number): number => sweeps[sweep]?.roughness || 0;
  const roughest = all.toSorted((a, b) => roughness(b) - roughness(a)).slice(0, ROUGHEST_SWEEPS);
  const singles = [...roughest, ...[...survey.traces.keys()].slice(all.length)].map((trace) => [trace]);
  const together = [2, ROUGHEST_SWEEPS].map((count) => roughest.slice(0, count).sort((a, b) => a - b));
  return [atFullGain, all, ...stretches, ...together, ...singles].filter((group) => group.length > 0);
}

function worstOf(
  groups: { traces: number[]; leads: Lead[] }[],
  smoothing: Smoothing,
): { traces: number[]; ripple: Ripple } | undefined {
  const strength = (ripple: Ripple, sigmas: number): number =>
    (ripple.amplitudeDb - sigmas * ripple.errorDb) / survivingShare(ripple.delayS, smoothing);
  let worst: { traces: number[]; ripple: Ripple } | undefined;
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

/** The feedback of the passband whose gain reaches a frequency. */
export function feedbackAt(feedbacks: readonly Feedback[], hz: number): Feedback | undefined {
  const reaching = feedbacks.filter(({ passband }) => contains(widened(passband.band, SKIRT_HZ), hz));
  return reaching.find(({ passband }) => contains(passband.band, hz)) ?? reaching[0];
}
