import type { Limit } from '../../rules/rule-set.ts';
import { best } from '../../spectrum/statistics.ts';
import { formatFrequency, rounded } from '../../spectrum/units.ts';
import type { LimitResult } from '../analysis-schema.ts';
import type { Port } from '../signals/port.ts';
import { harmonicOf } from '../signals/products.ts';
import { type Signal, toleranceHz } from '../signals/signals.ts';
import type { Survey } from '../signals/survey.ts';
import { holdsAt, measuredAgainst, notEvaluated, nothingFound } from './limits.ts';
import { type Emission, lineEmissions, noiseEmissions, type OutOfBand } from './out-of-band.ts';

const DEFAULT_BANDWIDTH_HZ = 100e3;
/** Windows over the limit that are this many bandwidths apart, or nearer, are one emission. */
const SAME_EMISSION_BANDWIDTHS = 3;

/** An emission held against one limit. */
export interface Judged extends Emission {
  limit: Limit;
  /** The level in the limit's reference plane. */
  measured: number;
  status: 'met' | 'exceeded' | 'doubtful';
  /** Why it is doubtful, and what would settle it. */
  doubt?: { why: string; next: string };
  /** Which harmonic of which carrier it is. */
  harmonic?: string;
}

export interface SpuriousResult {
  row: LimitResult;
  /** Every line, and each stretch of noise that does not meet the limit. */
  emissions: Judged[];
}

/** Holds all that is outside the bands against one limit on spurious power or on discrete lines. */
export function judgeSpurious(
  limit: Limit,
  toPlaneDb: number,
  parts: readonly OutOfBand[],
  port: Port,
  carriers: readonly Signal[],
): SpuriousResult {
  const bandwidthHz = limit.bandwidthHz ?? DEFAULT_BANDWIDTH_HZ;
  const covering = parts.filter(({ survey, counts, lines }) => {
    const hz = survey.capture.frequenciesHz;
    return (
      counts.some((count, i) => count === 1 && holdsAt(limit, hz[i] as number)) ||
      lines.some(({ signal }) => holdsAt(limit, signal.frequencyHz))
    );
  });
  if (covering.length === 0) return { row: notEvaluated(limit, 'its frequencies were not searched'), emissions: [] };

  const all = covering.flatMap((part) =>
    [
      ...lineEmissions(part, bandwidthHz),
      ...(limit.quantity === 'line' ? [] : worthJudging(noiseEmissions(part, port, bandwidthHz), limit, toPlaneDb)),
    ]
      .filter(
        ({ frequencyHz, line }) =>
          holdsAt(limit, frequencyHz) && !(limit.quantity === 'line' && (line?.signal.modulated || line?.signal.broad)),
      )
      .map((emission) => judge(emission, limit, toPlaneDb, part.survey, carriers)),
  );
  const lines = all.filter(({ line }) => line);
  const noise = strongestOfEach(
    all.filter(({ line, status }) => !line && status !== 'met'),
    bandwidthHz,
  );
  const besideLine = (emission: Judged): boolean =>
    lines.some(
      (line) => line.status === 'exceeded' && Math.abs(line.frequencyHz - emission.frequencyHz) <= bandwidthHz,
    );
  return { row: rowOf(limit, all), emissions: [...lines, ...noise.filter((emission) => !besideLine(emission))] };
}

function isOver(level: number, limit: Limit, toPlaneDb: number): boolean {
  return rounded(level + toPlaneDb) > limit.limit;
}

/** Of the thousands of windows of noise that meet a limit, only the strongest is reported. */
function worthJudging(windows: readonly Emission[], limit: Limit, toPlaneDb: number): Emission[] {
  const held = windows.filter(({ frequencyHz }) => holdsAt(limit, frequencyHz));
  const strongest = best(held, ({ level }) => level);
  return held.filter((window) => window === strongest || isOver(window.most, limit, toPlaneDb));
}

function judge(
  emission: Emission,
  limit: Limit,
  toPlaneDb: number,
  survey: Survey,
  carriers: readonly Signal[],
): Judged {
  const harmonic = emission.line && harmonicOf(emission.frequencyHz, toleranceHz(survey.resolution), carriers);
  const judged = { ...emission, limit, harmonic, measured: emission.level + toPlaneDb };

  if (!isOver(emission.most, limit, toPlaneDb)) return { ...judged, status: 'met' };
  const doubt = doubtOf(judged, survey, isOver(emission.least, limit, toPlaneDb));
  return { ...judged, status: doubt ? 'doubtful' : 'exceeded', doubt };
}

function doubtOf(emission: Omit<Judged, 'status'>, { capture }: Survey, surelyOver: boolean): Judged['doubt'] {
  if (emission.atFloor) {
    return {
      why: "the analyzer's own noise is that high",
      next: 'Use less attenuation, a smaller pad or the preamplifier.',
    };
  }
  if (!surelyOver) {
    return {
      why: 'this detector and so few sweeps cannot measure noise that closely',
      next: 'Capture ten sweeps or more with the RMS detector.',
    };
  }
  if (capture.overloaded && (emission.harmonic || emission.line?.kind === 'intermodulation')) {
    return { why: 'the overloaded analyzer may have made it', next: 'Add attenuation, and capture again.' };
  }
  if (emission.limit.quantity === 'line' && emission.line?.signal.modulated === undefined) {
    const width = formatFrequency(emission.limit.bandwidthHz ?? 0);
    return {
      why: `the RBW does not show whether it is under ${width} wide`,
      next: 'Look at it with an RBW of 300 Hz.',
    };
  }
  return undefined;
}

function severity({ status, measured }: Judged): number {
  return measured + 1000 * ['met', 'doubtful', 'exceeded'].indexOf(status);
}

function strongestOfEach(windows: readonly Judged[], bandwidthHz: number): Judged[] {
  const stretches: Judged[][] = [];
  for (const window of windows.toSorted((a, b) => a.frequencyHz - b.frequencyHz)) {
    const lastHz = stretches.at(-1)?.at(-1)?.frequencyHz ?? -Infinity;
    if (window.frequencyHz - lastHz <= SAME_EMISSION_BANDWIDTHS * bandwidthHz) stretches.at(-1)?.push(window);
    else stretches.push([window]);
  }
  return stretches.flatMap((stretch) => best(stretch, severity) ?? []);
}

function rowOf(limit: Limit, all: readonly Judged[]): LimitResult {
  const worst = best(all, severity);
  if (!worst) return nothingFound(limit);
  return worst.doubt ? notEvaluated(limit, worst.doubt.why) : measuredAgainst(limit, worst.measured, worst.frequencyHz);
}
