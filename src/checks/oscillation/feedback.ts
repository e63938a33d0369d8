import { contains, type Span } from '../../spectrum/capture.ts';
import { offTooth } from '../../spectrum/cepstrum.ts';
import { marginFromRipple, type Smoothing } from '../../spectrum/loop.ts';
import { levelsIn, widened } from '../../spectrum/resolution.ts';
import { findRipples, type Lead, type Ripple, type RippleQuery, type RippleSearch } from '../../spectrum/ripple.ts';
import { median } from '../../spectrum/statistics.ts';
import { fromDb } from '../../spectrum/units.ts';
import { listedChannel } from '../signals/known.ts';
import type { Passband } from '../signals/passband.ts';
import { PHASE_NOISE_HEIGHT_DB, phaseNoiseReachOf } from '../signals/phase-noise.ts';
import type { Port } from '../signals/port.ts';
import { heightDb, type Signal } from '../signals/signals.ts';
import type { Survey } from '../signals/survey.ts';
import type { FilterWindow } from '../signals/windows.ts';
import { hiddenSpans, isNoTooth, SKIRT_HZ, spanWithGain } from './masks.ts';
import { type QuietNoise, quietNoise } from './quiet-noise.ts';
import {
  DEEP_DB,
  faintestFor,
  groupsOf,
  isBrief,
  mostFromProductsDb,
  type SeenRipple,
  stretchesOf,
  worstOf,
} from './sweep-groups.ts';
import { hasSteadyTeeth } from './teeth-of-noise.ts';

/** An RBW of 0.3/τ leaves three quarters of a ripple, and one of 0.6/τ a quarter, which is still worth looking for. */
const SURE_DELAY_RBWS = 0.3;
const SEARCHED_DELAY_RBWS = 0.6;
/** 40 km of fibre. */
const LONGEST_DELAY_S = 200e-6;
/** At this margin the teeth stand 4.5 dB over the floor, which is under the threshold for a peak. */
const SHALLOW_MARGIN_DB = 8;
const WINDOWS_HZ = [1.5e6, 3e6, 6e6, 12e6];
/** A few sweeps are too noisy for a narrow window, and are searched only for a ripple that is strong. */
const FEWER_WINDOWS_HZ = [4e6];
/** A filter's own delay varies by about this much across its band. */
const SAME_DELAY_S = 0.5e-6;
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
  const noise = quietNoise(
    survey,
    spanWithGain(survey, passband),
    masked,
    hiddenSpans(survey, port, passband, windows),
  );
  const reachOf = phaseNoiseReachOf(survey, passband.level);
  const carriers = masked
    .filter((signal) => heightDb(signal) > PHASE_NOISE_HEIGHT_DB)
    .map((signal) => ({ ...signal, reachHz: reachOf(signal) }));

  const groups = groupsOf(survey, noise);
  const [atFullGain = []] = groups;
  const searchFrom = (faintestDb: number, traces: readonly number[]): RippleSearch => {
    const group = new Set(traces);
    const found = searchNoise(noise, traces, {
      longestDelayS: longestDelayS(survey, SEARCHED_DELAY_RBWS),
      windowsHz: traces.length > survey.capture.sweeps.length / 2 ? WINDOWS_HZ : FEWER_WINDOWS_HZ,
      carriers: carriers.filter(({ sightings }) => sightings.some(({ trace }) => group.has(trace))),
      channelsHz: port.channelsHz,
      faintestDb,
    });
    return { ...found, leads: found.leads.map((lead) => unlessSteady(survey, lead, traces)) };
  };
  const searches = new Map<string, RippleSearch>();
  const search = (traces: readonly number[]): RippleSearch => {
    const key = traces.join();
    if (!searches.has(key) && searches.size < MOST_GROUPS && port.options.boosterClass !== 'A') {
      searches.set(key, searchFrom(faintestFor(passband, noise, traces, atFullGain), traces));
    }
    return searches.get(key) ?? { leads: [], faintestDb: Infinity };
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
  const overall = worstOf(
    groups.map((traces) => ({ traces, leads: search(traces).leads })),
    smoothing,
  );
  const found = overall && atItsWorst(overall, noise, searchFrom, smoothing);
  const { faintestDb } = search(atFullGain);
  return {
    passband,
    worst: found && {
      ...found.ripple,
      traces: found.traces,
      marginDb: marginOf(found.ripple),
      brief: isBrief(found.traces, atFullGain),
      onCarriers: followsCarriers(survey, port, carriers, found.ripple),
    },
    visibleMarginDb: marginFromRipple(faintestDb, longestDelayS(survey) / 2, smoothing),
    noiseBySweep: noise.sweeps.map(({ level }) => level),
    leadsIn: (traces) => search(traces).leads,
    marginOf,
  };
}

/**
 * A loop that rings for part of the time is diluted in the mean. A few sweeps are too doubtful to show a shallow ripple
 * by themselves, but once the mean has shown the loop, they can show that same loop at its worst.
 */
function atItsWorst(
  overall: SeenRipple,
  noise: QuietNoise,
  searchFrom: (faintestDb: number, traces: readonly number[]) => RippleSearch,
  smoothing: Smoothing,
): SeenRipple | undefined {
  const { amplitudeDb, delayS } = overall.ripple;
  if (amplitudeDb >= DEEP_DB || overall.traces.length === 1) return overall;
  const ofSameLoop = (lead: Lead): Lead => ({
    ...lead,
    ripple: () => {
      const ripple = lead.ripple();
      return ripple && Math.abs(ripple.delayS - delayS) <= SAME_DELAY_S ? ripple : undefined;
    },
  });
  const stretches = stretchesOf(overall.traces).map((traces) => ({
    traces,
    leads: searchFrom(amplitudeDb + mostFromProductsDb(noise, traces, overall.traces), traces).leads.map(ofSameLoop),
  }));
  return worstOf(stretches, smoothing, overall);
}

/** A deep ripple counts as the plain mean shows it. A shallow one is measured on the noise that lasts. */
function searchNoise(noise: QuietNoise, traces: readonly number[], query: RippleQuery): RippleSearch {
  const plain = findRipples(noise.traceOf(traces), query);
  if (query.faintestDb >= DEEP_DB || plain.leads.length === 0) return plain;
  const isDeep = (lead: Lead): boolean => lead.lineDb >= DEEP_DB && (lead.ripple()?.amplitudeDb ?? 0) >= DEEP_DB;
  return plain.leads.some(isDeep) ? plain : findRipples(noise.lastingTraceOf(traces), query);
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

function smoothingOf({ capture, resolution, floor }: Survey, passband: Passband, span: Span): Smoothing {
  const share = fromDb(passband.outsideLevel - median(levelsIn(capture, floor, span)));
  return {
    rbwHz: resolution.rbwHz,
    bucketHz: capture.detector === 'sample' || capture.iq ? 0 : resolution.stepHz,
    addedNoise: passband.raised && share < 1 ? Math.min(1, share / (1 - share)) : 0,
  };
}

/** The feedback of the passband whose gain reaches a frequency. */
export function feedbackAt(feedbacks: readonly Feedback[], hz: number): Feedback | undefined {
  const reaching = feedbacks.filter(({ passband }) => contains(widened(passband.band, SKIRT_HZ), hz));
  return reaching.find(({ passband }) => contains(passband.band, hz)) ?? reaching[0];
}
