import { BdacheckError } from '../../errors.ts';
import type { Band } from '../../rules/rule-set.ts';
import { type Capture, contains, indexAtOrAbove, spanOf } from '../../spectrum/capture.ts';
import { offsetToAdd } from '../../spectrum/offset.ts';
import { averageTrace } from '../../spectrum/traces.ts';
import { formatFrequency, formatSpan } from '../../spectrum/units.ts';
import type { GainPoint, GainResult } from '../gain-schema.ts';
import type { Remark } from '../verdict.ts';
import { expandedUncertainty, type GainContext, gainResult, noGain, notesOf } from './result.ts';

/** Points further apart than this many widths of the band say nothing of a filter that narrow. */
const WIDEST_STEP_IN_BANDS = 3;
/** The standard uncertainty of a normalised sweep through pads. */
const SWEEP_DB = 0.35;

export interface Response {
  capture: Capture;
  /** Added to the levels: the pads that the sweep went through and was not normalised for. */
  offsetDb?: number;
  /** The tracking generator's level, for a sweep that was saved in dBm. */
  sourceDbm?: number;
}

/** The response at the given frequencies, or else at the band's edges and the sweep's own points between them. */
export function responsePoints(
  band: Band,
  response: Response,
  atHz?: number[],
): { points: GainPoint[]; fault?: Remark } {
  const { capture, sourceDbm } = response;
  const { offsetDb } = offsetToAdd(capture, response.offsetDb);
  if (!capture.response && (sourceDbm === undefined || capture.unit !== 'dBm')) {
    throw new BdacheckError(
      'format',
      `This is a spectrum in ${capture.unit}, not a response in dB. For a tracking-generator sweep in dBm, normalise it on the analyzer or give the source's level.`,
    );
  }
  if (capture.reflection) {
    throw new BdacheckError('format', 'This response is a reflection (S11). Gain needs a transmission (S21).');
  }
  if (capture.response && capture.unit !== 'dB') {
    throw new BdacheckError('format', `This response is in ${capture.unit}. A gain needs the magnitude of S21 in dB.`);
  }
  const { frequenciesHz } = capture;
  const levels = averageTrace(capture);
  const shiftDb = offsetDb - (capture.response ? 0 : (sourceDbm ?? 0));
  const wantedHz = atHz ?? [
    ...new Set([band.startHz, ...frequenciesHz.filter((hz) => contains(band, hz)), band.stopHz]),
  ];

  let widestHz = 0;
  const points = wantedHz.map((frequencyHz) => {
    const above = indexAtOrAbove(frequenciesHz, frequencyHz);
    const below = frequenciesHz[above] === frequencyHz ? above : above - 1;
    const [lowHz = Number.NaN, highHz = Number.NaN] = [frequenciesHz[below], frequenciesHz[above]];
    const [low = Number.NaN, high = Number.NaN] = [levels[below], levels[above]];
    widestHz = Math.max(widestHz, highHz - lowHz);
    const share = above === below ? 0 : (frequencyHz - lowHz) / (highHz - lowHz);
    return { frequencyHz, gainDb: low + share * (high - low) + shiftDb };
  });

  const next = `Sweep ${formatSpan(band)} again, with points no more than 1 MHz apart.`;
  if (points.some((point) => !Number.isFinite(point.gainDb))) {
    const seen = `The sweep (${formatSpan(spanOf(capture))}) has no level in part of the band.`;
    return { points: [], fault: { verdict: 'inconclusive', seen, next } };
  }
  if (capture.overloaded) {
    return {
      points: [],
      fault: { verdict: 'inconclusive', seen: 'The analyzer was overloaded.', next: 'Add a pad, and sweep again.' },
    };
  }
  if (widestHz > WIDEST_STEP_IN_BANDS * (band.stopHz - band.startHz)) {
    const seen = `The sweep's points are ${formatFrequency(widestHz)} apart, too far to show this band.`;
    return { points, fault: { verdict: 'inconclusive', seen, next } };
  }
  return { points };
}

/** The mean over frequency, whatever the spacing of the points. */
function bandMean(points: GainPoint[]): number {
  let area = 0;
  let widthHz = 0;
  points.reduce((low, high) => {
    area += ((low.gainDb + high.gainDb) / 2) * (high.frequencyHz - low.frequencyHz);
    widthHz += high.frequencyHz - low.frequencyHz;
    return high;
  });
  return area / widthHz;
}

const NO_LEVEL_STEP: Remark = {
  verdict: 'note',
  seen: 'One sweep cannot show level control or squelch, either of which lowers the reading.',
  next: 'To rule them out, repeat at a level 5 dB lower and see that the gain stays the same.',
};

/** The gain from a Touchstone or tracking-generator sweep; for a Class A booster, at `channelsHz` alone. */
export function gainFromResponse(context: GainContext, response: Response, channelsHz?: number[]): GainResult {
  const { points, fault } = responsePoints(context.band, response, channelsHz);
  if (points.length === 0) return noGain(context, 'response', fault ? [fault] : []);
  return gainResult(context, {
    method: 'response',
    points,
    gainDb: channelsHz ? undefined : bandMean(points),
    uncertaintyDb: expandedUncertainty([SWEEP_DB]),
    remarks: [
      ...(fault ? [fault] : []),
      ...notesOf(offsetToAdd(response.capture, response.offsetDb).note),
      NO_LEVEL_STEP,
    ],
  });
}
