import { contains, type Span } from '../../spectrum/capture.ts';
import { middleOf, spanAround, widened } from '../../spectrum/resolution.ts';
import { median } from '../../spectrum/statistics.ts';
import { listedChannel } from './known.ts';
import { DENSEST_NOISE_DBM_PER_HZ, densityAtPort } from './passband.ts';
import { bandAt, type Port } from './port.ts';
import { heightDb, type Signal } from './signals.ts';
import type { Survey } from './survey.ts';

/** The windows of one booster have the same gain, and so the same noise. */
export const SAME_NOISE_DB = 4;
/** A single trace cannot show that a hump is noise, but a carrier or an oscillation stands higher than this. */
const HIGHEST_UNPROVEN_DB = 45;
const LEAST_UNLISTED = 3;
/** The highest of a few hundred readings of noise is this far over their mean. */
const NOISE_CREST_DB = 10;
/** Humps whose spacings agree this well are in an even row. */
const EVEN_SHARE = 0.15;
/** The usual change of noise between sweeps lies between these: 4 dB for one reading, and 0.8 dB for a mean of 25. */
const LEAST_NOISE_CHANGE_DB = 0.8;
const MOST_NOISE_CHANGE_DB = 9;
/** The highest of a few dozen readings is under this many usual changes over their median. */
const CREST_CHANGES = 4;
const LEAST_SWEEPS = 6;

/** The noise that one filter window of a Class A booster lets through. */
export interface FilterWindow extends Span {
  /** The peaks of that noise. */
  signals: Signal[];
  listed: boolean;
  level: number;
}

/** Humps of noise that may be filter windows: on listed channels, or elsewhere if the sweeps show them to be noise. */
export function possibleWindows(survey: Survey, port: Port, expected: boolean): FilterWindow[] {
  const reachHz = windowReachHz(survey, port);
  const humps = survey.signals
    .filter(({ frequencyHz }) => bandAt(port.passed, frequencyHz, reachHz))
    .map((signal) => ({
      signal,
      channelHz: port.channelsHz.find((hz) => Math.abs(hz - signal.frequencyHz) <= reachHz),
      level: noiseLevel(survey, signal),
    }))
    .filter(({ signal, channelHz }) => couldBeNoise(survey, port, signal, channelHz !== undefined, expected));

  // The highest first, so that a window takes its place and level from its top and not from its skirt.
  const windows: FilterWindow[] = [];
  for (const { signal, channelHz, level } of humps.sort((a, b) => b.level - a.level)) {
    const own = windows.find((window) =>
      contains(widened(window, window.listed ? 0 : reachHz / 2), signal.frequencyHz),
    );
    if (own) own.signals.push(signal);
    else {
      const span = spanAround(channelHz ?? signal.frequencyHz, reachHz);
      windows.push({ ...span, signals: [signal], listed: channelHz !== undefined, level });
    }
  }
  return windows.sort((a, b) => a.startHz - b.startHz);
}

/** The mean at the signal's frequency, unless a carrier that is keyed beside it has lifted that. */
function noiseLevel({ average }: Survey, signal: Signal): number {
  return Math.min(average[signal.index] as number, median(signal.strong.map(({ level }) => level)) || signal.level);
}

function couldBeNoise(survey: Survey, port: Port, signal: Signal, listed: boolean, expected: boolean): boolean {
  const density = densityAtPort(survey, port, noiseLevel(survey, signal));
  if (signal.modulated === false || (port.calibrated && density > DENSEST_NOISE_DBM_PER_HZ)) return false;
  if (signal.texture !== undefined) return signal.texture === 'noisy';
  if (variesAsNoise(survey, signal)) return true;
  if (!listed) return false;
  const low = heightDb(signal) < HIGHEST_UNPROVEN_DB;
  const offCentre = listedChannel(survey, port, signal) === undefined;
  return isBroad(survey, signal) ? port.calibrated || low : expected && low && offCentre && !signal.sweeps?.[1];
}

/** By its own scatter: between the windows lies the smooth skirt of the carriers, which understates that of noise. */
function variesAsNoise({ capture }: Survey, { index, level }: Signal): boolean {
  const levels = capture.sweeps.map((sweep) => sweep[index] as number);
  if (levels.length < LEAST_SWEEPS) return false;
  const changeDb = median(levels.slice(1).map((each, at) => Math.abs(each - (levels[at] as number))));
  const crestDb = Math.min(NOISE_CREST_DB + SAME_NOISE_DB, CREST_CHANGES * changeDb);
  return changeDb > LEAST_NOISE_CHANGE_DB && changeDb < MOST_NOISE_CHANGE_DB && level < median(levels) + crestDb;
}

/** A tone falls by 12 dB one RBW from its peak, and by 27 dB at one and a half. A window keeps up on one side at least. */
function isBroad({ average, resolution, riseDb }: Survey, signal: Signal): boolean {
  const away = Math.ceil((1.5 * resolution.rbwHz) / resolution.stepHz);
  const beside = Math.max(average[signal.index - away] ?? -Infinity, average[signal.index + away] ?? -Infinity);
  return beside > signal.level - riseDb - SAME_NOISE_DB;
}

/**
 * Those that are windows indeed. Unlisted ones need more evidence, since weak carriers and the teeth of a comb vary as
 * noise does: they must be of one level, and the booster known to be of Class A or the band quiet between them.
 */
export function confirmedWindows(port: Port, possible: readonly FilterWindow[], quietBetween: boolean): FilterWindow[] {
  const listed = possible.filter((window) => window.listed);
  // A window that is in use shows its noise poorly, so the listed ones set the level only where they are most.
  const usual = median((listed.length >= possible.length / 2 ? listed : possible).map(({ level }) => level));
  const declared = port.options.boosterClass === 'A';
  // Where the class is sure, less noise than the others have is no cause for doubt.
  const isAlike = ({ level }: FilterWindow): boolean =>
    (declared ? level - usual : Math.abs(level - usual)) <= SAME_NOISE_DB;
  const alike = possible.filter((window) => !window.listed && isAlike(window));
  const shown = quietBetween && (listed.length >= 2 || (alike.length >= LEAST_UNLISTED && !isEvenRow(alike)));
  // Some teeth of a long comb fall near listed channels by chance.
  if (!declared && possible.length > LEAST_UNLISTED * (listed.length + 1) && isEvenRow(possible)) return [];
  if (port.options.boosterClass === 'B') return [];
  if (!(declared || quietBetween || listed.length >= LEAST_UNLISTED)) {
    // The carriers' phase noise can hide the other windows. The sweeps must then show that these are noise.
    return listed.filter(({ signals }) => signals.every(({ texture }) => texture === 'noisy'));
  }
  return declared || shown ? [...listed, ...alike] : listed;
}

/** So stand the teeth of a comb whose valleys are under the analyzer's noise. */
export function isEvenRow(humps: readonly FilterWindow[]): boolean {
  const gapsHz = humps.slice(1).map((hump, at) => middleOf(hump) - middleOf(humps[at] as FilterWindow));
  const usualHz = median(gapsHz);
  return gapsHz.filter((gapHz) => Math.abs(gapHz - usualHz) < EVEN_SHARE * usualHz).length > gapsHz.length / 2;
}

/** The peaks that are only the noise of the windows: those that showed them, and any other in one that is no higher. */
export function windowNoise(survey: Survey, port: Port, windows: readonly FilterWindow[]): Set<Signal> {
  const usualLevel = median(windows.map(({ level }) => level));
  const inWindow = (signal: Signal): boolean =>
    windows.some((window) => contains(window, signal.frequencyHz)) ||
    port.channelsHz.some((hz) => Math.abs(hz - signal.frequencyHz) <= windowReachHz(survey, port));
  const isWeakCarrier = (signal: Signal): boolean =>
    signal.texture === 'steady' && listedChannel(survey, port, signal) !== undefined;
  // A window's skirt is noise too. An oscillation cannot be weaker than the noise that it grew from.
  const inSkirt = (signal: Signal): boolean =>
    signal.level <= usualLevel && signal.texture !== 'steady' && bandAt(port.passed, signal.frequencyHz) !== undefined;
  const others = survey.signals.filter(
    (signal) =>
      inSkirt(signal) || (signal.level <= usualLevel + NOISE_CREST_DB && inWindow(signal) && !isWeakCarrier(signal)),
  );
  return new Set([...windows.flatMap(({ signals }) => signals), ...others]);
}

export function windowReachHz({ resolution }: Survey, port: Port): number {
  return port.options.rules.boosters.classAWidestHz / 2 + resolution.cellHz;
}
