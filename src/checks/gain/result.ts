import type { Band, RuleSet } from '../../rules/rule-set.ts';
import { mean } from '../../spectrum/statistics.ts';
import { formatFrequency, rounded } from '../../spectrum/units.ts';
import type { GainMethod, GainPoint, GainResult } from '../gain-schema.ts';
import { type Remark, worst } from '../verdict.ts';

/** What the site says of an amplifier in one band. */
export interface Rating {
  setGainDb: number;
  maxGainDb: number;
  outputPowerDbm: number;
}

export interface GainContext {
  band: Band;
  rules: RuleSet;
  rating?: Rating;
}

/** Makers give their gain settings to within about 2 dB, and the measurement adds its own error. */
export const SETTING_TOLERANCE_DB = 3;
/** Twice that is no tolerance: the site file, the hook-up or the amplifier is wrong. */
const FAR_FROM_SETTING_DB = 6;

/** No passband ripples this much. */
const DEAD_TONE_DB = 10;

/** Expands standard uncertainties that are independent of each other to k = 2. */
export function expandedUncertainty(standardDb: number[]): number {
  return 2 * Math.hypot(...standardDb);
}

export function notesOf(...texts: (string | undefined)[]): Remark[] {
  return texts.flatMap((seen) => (seen ? [{ verdict: 'note' as const, seen }] : []));
}

function againstRules({ band, rules }: GainContext, highest: GainPoint): Remark[] {
  const limitDb = band.link === 'uplink' ? rules.gain.maxUplinkDb : rules.gain.maxDownlinkDb;
  if (limitDb === undefined || highest.gainDb <= limitDb) return [];
  return [
    {
      verdict: 'fail',
      seen: `The gain is ${highest.gainDb.toFixed(1)} dB at ${formatFrequency(highest.frequencyHz)}, over the ${limitDb} dB allowed on the ${band.link}.`,
      clause: rules.gain.clause,
      next: 'Lower the gain, and measure again.',
    },
  ];
}

function againstSetting(rating: Rating | undefined, gainDb: number): Remark[] {
  if (!rating || Math.abs(gainDb - rating.setGainDb) <= SETTING_TOLERANCE_DB) return [];
  const offDb = gainDb - rating.setGainDb;
  return [
    {
      verdict: Math.abs(offDb) > FAR_FROM_SETTING_DB ? 'inconclusive' : 'note',
      seen: `The gain is ${Math.abs(offDb).toFixed(1)} dB ${offDb < 0 ? 'under' : 'over'} its setting of ${rating.setGainDb} dB.`,
      next: 'Check the setting on the amplifier and in the site, and the pads and connectors.',
    },
  ];
}

/** The mean of many channels hides one that is dead, and an acceptance test has no baseline to show it. */
function deadTone(rating: Rating | undefined, lowest: GainPoint, gainDb: number): Remark[] {
  if (!rating || lowest.gainDb >= gainDb - DEAD_TONE_DB) return [];
  return [
    {
      verdict: 'inconclusive',
      seen: `At ${formatFrequency(lowest.frequencyHz)} the gain is ${lowest.gainDb.toFixed(1)} dB, far under the band's ${gainDb.toFixed(1)} dB.`,
      next: "Check the amplifier's filters and channels. If it is not meant to pass this frequency, take it out of the site.",
    },
  ];
}

export interface Measured {
  method: GainMethod;
  points: GainPoint[];
  /** Where the points are not test tones or channels, but a sweep out to the band's edges. */
  gainDb?: number;
  uncertaintyDb: number | null;
  remarks: Remark[];
}

/** A gain that could not be accepted. It has no figure, so it can never be taken for drift. */
export function noGain(context: GainContext, method: GainMethod, why: Remark[], points: GainPoint[] = []): GainResult {
  return {
    verdict: worst(['inconclusive', ...why.map((remark) => remark.verdict)]),
    band: context.band.id,
    method,
    gainDb: null,
    flatnessDb: null,
    uncertaintyDb: null,
    points: points.map(roundedPoint),
    remarks: why,
  };
}

function roundedPoint(point: GainPoint): GainPoint {
  return { ...point, frequencyHz: Math.round(point.frequencyHz), gainDb: rounded(point.gainDb) };
}

/** Sums up accepted points, and holds them against the rules and the amplifier's setting. */
export function gainResult(context: GainContext, measured: Measured): GainResult {
  const points = measured.points.map(roundedPoint).sort((a, b) => a.frequencyHz - b.frequencyHz);
  const gainDb = measured.gainDb ?? mean(measured.points.map((point) => point.gainDb));
  const byGain = points.toSorted((a, b) => a.gainDb - b.gainDb);
  const middle = { frequencyHz: (context.band.startHz + context.band.stopHz) / 2, gainDb };
  const [lowest = middle, highest = middle] = [byGain[0], byGain.at(-1)];
  const remarks = [
    ...againstRules(context, highest),
    ...againstSetting(context.rating, gainDb),
    ...(measured.gainDb === undefined ? deadTone(context.rating, lowest, gainDb) : []),
    ...measured.remarks,
  ];
  return {
    verdict: worst(['pass', ...remarks.map((remark) => remark.verdict)]),
    band: context.band.id,
    method: measured.method,
    gainDb: rounded(gainDb),
    flatnessDb: points.length > 1 ? rounded(highest.gainDb - lowest.gainDb) : null,
    uncertaintyDb: measured.uncertaintyDb === null ? null : rounded(measured.uncertaintyDb),
    points,
    remarks,
  };
}

export function typedGain(context: GainContext, gainDb: number): GainResult {
  const remarks: Remark[] = [{ verdict: 'note', seen: 'This gain was typed in; bdacheck did not measure it.' }];
  return gainResult(context, { method: 'typed', points: [], gainDb, uncertaintyDb: null, remarks });
}

/** `79.8 dB ± 0.5`. */
export function gainFigure({ gainDb, uncertaintyDb }: GainResult): string {
  if (gainDb === null) return 'no gain accepted';
  return `${gainDb.toFixed(1)} dB${uncertaintyDb === null ? '' : ` ± ${uncertaintyDb.toFixed(1)}`}`;
}
