import type { Span } from '../../spectrum/capture.ts';
import type { NoiseTrace } from '../../spectrum/cepstrum.ts';
import { lastingLevels } from '../../spectrum/lasting.ts';
import { runningMedian } from '../../spectrum/noise.ts';
import type { Peak } from '../../spectrum/peaks.ts';
import { runIn, spanAround, widthOf } from '../../spectrum/resolution.ts';
import { median, type Run } from '../../spectrum/statistics.ts';
import { fromDb } from '../../spectrum/units.ts';
import { PHASE_NOISE_OFFSET_HZ } from '../signals/phase-noise.ts';
import { heightDb, reachHz, type Signal } from '../signals/signals.ts';
import type { Survey } from '../signals/survey.ts';

/** Finer points are pooled; this still gives four to the period of a 200 µs delay. */
const FINEST_STEP_HZ = 1250;
/** Half of the longest period, so that the trend does not follow the ripple. */
const TREND_REACH_HZ = 550e3;
/** A good analyzer's phase noise. */
const PHASE_NOISE_DBC_PER_HZ = -115;
/** Further out, what is left of a carrier's phase noise is a gentle slope. */
const WIDEST_MASK_HZ = 300e3;
const POINTS_SAMPLED = 600;
const CLIP_DB = 12;

/** The noise of one passband with the signals taken out, sweep by sweep. */
export interface QuietNoise {
  /** The mean in dB of some of the survey's traces. */
  traceOf(traces: readonly number[]): NoiseTrace;
  /** The same, without what comes and goes with the traffic. */
  lastingTraceOf(traces: readonly number[]): NoiseTrace;
  /** For each sweep, how far its noise lies over the usual, and how much it scatters about the passband's shape. */
  sweeps: { level: number; roughness: number }[];
}

export function quietNoise(survey: Survey, span: Span, masked: readonly Signal[], hidden: readonly Span[]): QuietNoise {
  const { capture, resolution } = survey;
  const whole = runIn(capture, span);
  const stepHz = resolution.stepHz * Math.max(1, Math.floor(FINEST_STEP_HZ / resolution.stepHz));
  const startHz = capture.frequenciesHz[whole.from] as number;
  const places = new Int32Array(capture.frequenciesHz.map((hz) => Math.round((hz - startHz) / stepHz)));
  const count = Math.min((places[whole.to] ?? 0) + 1, Math.ceil(widthOf(span) / stepHz) + 1);
  const quiet = quietRuns(survey, whole, masked, hidden);

  const meanOf = (traces: readonly number[], shiftOf: (trace: number) => number): Omit<NoiseTrace, 'trend'> => {
    const [sums, weights] = [new Float64Array(count), new Float64Array(count)];
    for (const trace of traces) {
      const [levels, shift] = [survey.traces[trace] as Float64Array, shiftOf(trace)];
      for (const run of quiet[trace] ?? []) accumulate(levels, shift, run, places, sums, weights);
    }
    return { startHz, stepHz, levels: sums.map((sum, i) => sum / (weights[i] as number)), weights };
  };
  const shape = new Float64Array(count).fill(Number.NaN);
  for (let i = whole.from; i <= whole.to; i++) shape[places[i] as number] = survey.floor[i] as number;
  const statistics = survey.traces.map((levels, trace) => statisticsOf(levels, survey.floor, quiet[trace] ?? []));
  // Gain may change between sweeps. Without this a point that is masked in some of them would stand out.
  const shiftOf = (trace: number): number => statistics[trace]?.level || 0;
  const all = meanOf([...capture.sweeps.keys()], shiftOf);
  const trend = runningMedian(all.levels, Math.round(TREND_REACH_HZ / stepHz)).map((level, i) =>
    Number.isNaN(level) ? (shape[i] as number) : level,
  );
  const forQuietPoints = (trace: number, visit: (place: number, level: number) => void): void => {
    const levels = survey.traces[trace] as Float64Array;
    for (const { from, to } of quiet[trace] ?? []) {
      for (let i = from; i <= to; i++) if (Number.isFinite(levels[i])) visit(places[i] as number, levels[i] as number);
    }
  };
  const readingsOf = (traces: readonly number[], shiftOf: (trace: number) => number): number[][] => {
    const readings = Array.from({ length: count }, (): number[] => []);
    for (const trace of traces) {
      const shift = shiftOf(trace);
      forQuietPoints(trace, (place, level) => readings[place]?.push(level - shift));
    }
    return readings;
  };
  return {
    traceOf: (traces) => {
      const isAll = traces.length === capture.sweeps.length && traces.at(-1) === traces.length - 1;
      return { ...(isAll ? all : meanOf(traces, shiftOf)), trend };
    },
    lastingTraceOf: (traces) => {
      const rough = lastingLevels(readingsOf(traces, shiftOf)).levels;
      // Products lift a sweep's mean as more gain would. Its median over the lasting noise tells the gain better.
      const gainOf = (trace: number): number => {
        const over: number[] = [];
        forQuietPoints(trace, (place, level) => over.push(level - (rough[place] as number)));
        return median(over);
      };
      return { startHz, stepHz, ...lastingLevels(readingsOf(traces, gainOf)), trend };
    },
    sweeps: statistics.slice(0, capture.sweeps.length),
  };
}

function accumulate(
  levels: Float64Array,
  shift: number,
  { from, to }: Run,
  places: Int32Array,
  sums: Float64Array,
  weights: Float64Array,
): void {
  for (let i = from; i <= to; i++) {
    const level = (levels[i] as number) - shift;
    if (!Number.isFinite(level)) continue;
    const place = places[i] as number;
    sums[place] = (sums[place] as number) + level;
    weights[place] = (weights[place] as number) + 1;
  }
}

/** For each trace, the parts of `whole` that no signal covers. A signal that is only keyed at times leaves the rest. */
function quietRuns(survey: Survey, whole: Run, masked: readonly Signal[], hidden: readonly Span[]): Run[][] {
  const faint = masked.filter(({ sweeps, sightings }) => !sweeps && sightings.length < survey.traces.length);
  const always = [...hidden, ...faint.map((signal) => maskOf(survey, signal))];
  const masks = survey.traces.map(() => [...always]);
  for (const { sightings } of masked) for (const seen of sightings) masks[seen.trace]?.push(maskOf(survey, seen));

  return masks.map((spans) => {
    const runs: Run[] = [];
    let from = whole.from;
    for (const mask of spans.map((span) => runIn(survey.capture, span)).sort((a, b) => a.from - b.from)) {
      runs.push({ from, to: Math.min(mask.from - 1, whole.to) });
      from = Math.max(from, mask.to + 1);
    }
    return [...runs, { from, to: whole.to }].filter((run) => run.to >= run.from);
  });
}

function maskOf({ resolution }: Survey, peak: Peak): Span {
  const overFloor = fromDb(heightDb(peak) + PHASE_NOISE_DBC_PER_HZ) * resolution.noiseBandwidthHz;
  const phaseNoiseHz = Math.min(WIDEST_MASK_HZ, PHASE_NOISE_OFFSET_HZ * Math.sqrt(overFloor));
  return spanAround(peak.frequencyHz, Math.max(reachHz(peak, resolution), phaseNoiseHz));
}

function statisticsOf(levels: Float64Array, floor: Float64Array, runs: readonly Run[]): QuietNoise['sweeps'][number] {
  const stride = Math.ceil(runs.reduce((sum, { from, to }) => sum + to - from + 1, 0) / POINTS_SAMPLED);
  const residuals = new Float64Array(POINTS_SAMPLED + runs.length);
  let count = 0;
  for (const { from, to } of runs) {
    for (let i = from; i <= to; i += stride) {
      const residual = (levels[i] as number) - (floor[i] as number);
      if (Number.isFinite(residual)) residuals[count++] = residual;
    }
  }
  const middle = median(residuals.subarray(0, count));
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const clipped = Math.max(-CLIP_DB, Math.min(CLIP_DB, (residuals[i] as number) - middle));
    sum += clipped;
    squares += clipped * clipped;
  }
  return { level: middle + sum / count, roughness: squares / count - (sum / count) ** 2 };
}
