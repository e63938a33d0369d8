import type { Limit } from '../../rules/rule-set.ts';
import { overlaps } from '../../spectrum/capture.ts';
import { middleOf, spanAround } from '../../spectrum/resolution.ts';
import { best, quantile } from '../../spectrum/statistics.ts';
import { toDb } from '../../spectrum/units.ts';
import type { LimitResult } from '../analysis-schema.ts';
import { occupiedInAmbient, THERMAL_DBM_PER_HZ } from '../signals/known.ts';
import { densityAtPort } from '../signals/passband.ts';
import { phaseNoiseOf } from '../signals/phase-noise.ts';
import type { Picture } from '../signals/picture.ts';
import { bandAt, type Port } from '../signals/port.ts';
import { noiseCorrection } from './detector-bias.ts';
import { holdsAt, measuredAgainst, notEvaluated, nothingFound } from './limits.ts';
import { channelWidthHz, powerAround } from './out-of-band.ts';

const DEFAULT_BANDWIDTH_HZ = 10e3;
/** The limit on noise outside the passband begins this far from it. */
const BESIDE_PASSBAND_HZ = 1e6;
const OVER_ANALYZER_DB = 3;
const UNDER_ANALYZER = "the booster's noise does not stand over the analyzer's own";

/** The strongest carrier, the agency's or another's: the booster sends both out. */
export function channelPower(limit: Limit, toPlaneDb: number, picture: Picture, port: Port): LimitResult {
  const carriers = picture.explained.filter(
    ({ kind, signal }) => (kind === 'carrier' || kind === 'ambient') && bandAt(port.judged, signal.frequencyHz),
  );
  return (
    strongest(limit, toPlaneDb, picture, carriers, channelWidthHz(picture.survey)) ??
    notEvaluated(limit, 'no carrier was on the air')
  );
}

export function intermodulation(limit: Limit, toPlaneDb: number, picture: Picture): LimitResult {
  const products = picture.explained.filter(({ parents }) => parents);
  return (
    strongest(limit, toPlaneDb, picture, products, limit.bandwidthHz ?? DEFAULT_BANDWIDTH_HZ) ?? nothingFound(limit)
  );
}

function strongest(
  limit: Limit,
  toPlaneDb: number,
  { survey }: Picture,
  entries: Picture['explained'],
  bandwidthHz: number,
): LimitResult | undefined {
  const powers = entries
    .filter(({ signal }) => holdsAt(limit, signal.frequencyHz))
    .map(({ signal }) => ({ hz: signal.frequencyHz, level: powerAround(survey, signal, bandwidthHz) }));
  const top = best(powers, ({ level }) => level);
  return top && measuredAgainst(limit, top.level + toPlaneDb, top.hz);
}

/** The booster's noise where it is highest: across a passband, or in the windows of a Class A booster. */
function passbandNoise(
  { passbands, windows, channelised }: Picture,
  port: Port,
): { level: number; hz: number; own: boolean } | undefined {
  const wide = passbands
    .filter(({ band }) => port.judged.includes(band))
    .map(({ band, level, raised, quiet }) => ({ level, hz: middleOf(band), own: raised && !quiet }));
  const narrow = windows
    .filter((window) => channelised && port.judged.some((band) => overlaps(band, window)))
    .map((window) => ({ level: window.level, hz: middleOf(window), own: true }));
  return best([...wide, ...narrow], ({ level }) => level);
}

export function noiseInBand(limit: Limit, toPlaneDb: number, picture: Picture, port: Port): LimitResult {
  const noise = passbandNoise(picture, port);
  if (!noise) return notEvaluated(limit, 'the band was not captured');
  return noiseAgainst(limit, toPlaneDb, picture, noise);
}

export function noiseOutOfBand(limit: Limit, toPlaneDb: number, picture: Picture, port: Port): LimitResult {
  const { survey } = picture;
  const { capture, floor, resolution } = survey;
  const hz = (index: number): number => capture.frequenciesHz[index] as number;
  const places = [...floor.keys()]
    .filter(
      (index) => index % 8 === 0 && holdsAt(limit, hz(index)) && !bandAt(port.passed, hz(index), BESIDE_PASSBAND_HZ),
    )
    .map((index) => ({ ...spanAround(hz(index), 2 * resolution.cellHz), level: floor[index] as number }))
    .filter((place) => !occupiedInAmbient(port, place));
  const top = best(places, ({ level }) => level);
  if (!top) return notEvaluated(limit, 'the capture does not reach 1 MHz outside the band');
  const own = top.level > Math.max(quantile(floor, 0.1), phaseNoiseOf(survey)(middleOf(top))) + OVER_ANALYZER_DB;
  return noiseAgainst(limit, toPlaneDb, picture, { level: top.level, hz: middleOf(top), own });
}

/** The analyzer's own noise can show that a limit is met, but not that it is exceeded. */
function noiseAgainst(
  limit: Limit,
  toPlaneDb: number,
  { survey }: Picture,
  noise: { level: number; hz: number; own: boolean },
): LimitResult {
  const toBandwidthDb = toDb((limit.bandwidthHz ?? DEFAULT_BANDWIDTH_HZ) / survey.resolution.noiseBandwidthHz);
  const result = measuredAgainst(
    limit,
    noise.level + noiseCorrection(survey).likelyDb + toBandwidthDb + toPlaneDb,
    noise.hz,
  );
  return result.status === 'exceeded' && !noise.own ? notEvaluated(limit, UNDER_ANALYZER) : result;
}

/** Only with the input terminated: antennas and other amplifiers add noise of their own. */
export function noiseFigure(limit: Limit, picture: Picture, port: Port): LimitResult {
  const gainDb = port.options.terminatedGainDb;
  if (gainDb === undefined) return notEvaluated(limit, 'the input was not terminated');
  const noise = passbandNoise(picture, port);
  if (!noise?.own) return notEvaluated(limit, UNDER_ANALYZER);
  const { likelyDb, leastDb, mostDb } = noiseCorrection(picture.survey);
  const figureDb = densityAtPort(picture.survey, port, noise.level) - gainDb - THERMAL_DBM_PER_HZ;
  if (figureDb + mostDb < 0)
    return notEvaluated(limit, 'the noise is lower than that gain allows, so the gain or the offset is wrong');
  if (figureDb + leastDb <= limit.limit && figureDb + mostDb > limit.limit) {
    return notEvaluated(limit, 'it is too near the limit for this detector; use the RMS detector');
  }
  return measuredAgainst(limit, figureDb + likelyDb, noise.hz);
}
