import { BdacheckError } from '../../src/errors.ts';
import type { Detector, Span } from '../../src/spectrum/capture.ts';
import { formatFrequency, formatSpan } from '../../src/spectrum/units.ts';
import type { SweepRequest } from '../instrument.ts';
import { FinalError } from './retry.ts';

/** What one sweep of the instrument covers. */
export interface Segment extends Span {
  points: number;
}

export interface PointLimits {
  min: number;
  max: number;
  /** The instrument steps by whole hertz, so the last point may lie a little past the stop. */
  wholeSteps?: boolean;
}

/** Bounds the memory of a capture, and keeps its file small enough to be read again. */
const MAX_POINTS = 1_000_000;
export const MAX_LEVELS = 6_000_000;

/** Detectors that take in all that lies between two points. */
const COVERING_DETECTORS: (Detector | undefined)[] = ['peak', 'rms', 'average', 'normal'];

/** A narrower filter than was asked for, or a detector that only samples, needs closer points to miss nothing. */
export function widestStepHz(request: SweepRequest, actual: { rbwHz: number; detector?: Detector }): number {
  const askedHz = (request.maxStepHz ?? request.rbwHz / 2) * Math.min(1, actual.rbwHz / request.rbwHz);
  const mayHaveGaps = request.detector === 'sample' || COVERING_DETECTORS.includes(actual.detector);
  return mayHaveGaps ? askedHz : Math.min(askedHz, actual.rbwHz / 2);
}

/** Cuts a span into equal segments on one even grid. Neighbours share a point, so that nothing lies between them. */
export function planSegments(span: Span, maxStepHz: number, limits: PointLimits): Segment[] {
  const startHz = Math.floor(span.startHz);
  const askedHz = Math.ceil(span.stopHz) - startHz;
  const neededSteps = Math.ceil(askedHz / (limits.wholeSteps ? Math.max(1, Math.floor(maxStepHz)) : maxStepHz));
  if (neededSteps >= MAX_POINTS) {
    throw new FinalError(
      'limit',
      `${formatSpan(span)} in steps of ${formatFrequency(maxStepHz)} is more than ${MAX_POINTS} points. ` +
        'Narrow the span or widen the RBW.',
    );
  }
  const count = Math.ceil(neededSteps / (limits.max - 1));
  const stepsEach = Math.max(limits.min - 1, Math.ceil(neededSteps / count));
  const widthHz = limits.wholeSteps ? stepsEach * Math.ceil(askedHz / count / stepsEach) : askedHz / count;
  const edgeHz = (index: number): number => startHz + Math.round(index * widthHz);
  return Array.from({ length: count }, (_, index) => ({
    startHz: edgeHz(index),
    stopHz: edgeHz(index + 1),
    points: stepsEach + 1,
  }));
}

export function frequenciesOf({ startHz, stopHz, points }: Segment): Float64Array {
  const stepHz = (stopHz - startHz) / (points - 1);
  const frequenciesHz = new Float64Array(points).fill(stopHz);
  for (let point = 0; point < points - 1; point++) frequenciesHz[point] = startHz + point * stepHz;
  return frequenciesHz;
}

/** A point that two segments share gets the higher value, since each may have seen only half of its bucket. */
export function joinSegments(parts: Float64Array[]): Float64Array {
  if (parts.length === 1 && parts[0]) return parts[0];
  const joined = new Float64Array(parts.reduce((points, part) => points + part.length - 1, 1));
  let at = 0;
  for (const part of parts) {
    const shared = at > 0 ? (joined[at] as number) : Number.NEGATIVE_INFINITY;
    joined.set(part, at);
    joined[at] = Math.max(shared, part[0] as number);
    at += part.length - 1;
  }
  return joined;
}

export function checkRequest(request: SweepRequest): void {
  const {
    startHz,
    stopHz,
    rbwHz,
    sweeps,
    watchS = 0,
    maxStepHz = 1,
    referenceLevelDbm = 0,
    attenuationDb = 0,
  } = request;
  const demands: [boolean, string][] = [
    [
      startHz >= 0 && stopHz > startHz && stopHz <= 1e12,
      'The stop frequency must be above the start, and under 1 THz.',
    ],
    [rbwHz >= 1 && rbwHz <= 100e6, 'The RBW must be from 1 Hz to 100 MHz.'],
    [maxStepHz > 0 && Number.isFinite(maxStepHz), 'The step between points must be more than 0 Hz.'],
    [Number.isInteger(sweeps) && sweeps >= 1, 'The number of sweeps must be a whole number, 1 or more.'],
    [watchS >= 0 && watchS <= 86_400, 'The time to watch must be from 0 s to a day.'],
    [Math.abs(referenceLevelDbm) <= 200, 'The reference level must be from -200 to 200 dBm.'],
    [attenuationDb >= 0 && attenuationDb <= 200, 'The attenuation must be from 0 to 200 dB.'],
  ];
  const broken = demands.find(([met]) => !met);
  if (broken) throw new BdacheckError('usage', broken[1]);
}
