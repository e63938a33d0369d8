import { BdacheckError } from '../../errors.ts';
import { bandOf } from '../../rules/bands.ts';
import type { Band } from '../../rules/rule-set.ts';
import { type Capture, contains, overlaps, spanOf } from '../../spectrum/capture.ts';
import { widened } from '../../spectrum/resolution.ts';
import { rounded } from '../../spectrum/units.ts';
import type { AnalysisOptions } from '../analysis-options.ts';
import { type Survey, surveyOf } from './survey.ts';

/** What is known of the booster's port, beside the capture itself. */
export interface Port {
  options: AnalysisOptions;
  judged: Band[];
  /** The judged bands, and the others that the port passes or may pass. */
  passed: Band[];
  offsetDb: number;
  unit: string;
  /** Whether levels are in dBm, so that absolute limits apply. */
  calibrated: boolean;
  channelsHz: readonly number[];
  ambient: Survey | undefined;
}

export function portOf(capture: Capture, options: AnalysisOptions): Port {
  const { rules, offsetDb = 0, ambient } = options;
  for (const given of [capture, ambient ?? [], options.searches ?? []].flat()) refuseUnlessSpectrum(given);
  if (!Number.isFinite(offsetDb)) throw new BdacheckError('usage', 'The offset must be a number of decibels.');

  const named = (ids: readonly string[]): Band[] => ids.map((id) => bandOf(rules, id));
  const touched = rules.bands.filter((band) => overlaps(band, spanOf(capture)));
  const judged = [...new Set(options.bands?.length ? named(options.bands) : touched)];
  const sameLink = rules.bands.filter((band) => judged.some(({ link }) => link === band.link));
  return {
    options,
    judged,
    passed: [...new Set([...judged, ...(options.passedBands ? named(options.passedBands) : sameLink)])],
    offsetDb,
    unit: capture.unit,
    calibrated: capture.unit === 'dBm',
    channelsHz: options.channelsHz ?? [],
    ambient: ambient && surveyOf(ambient),
  };
}

function refuseUnlessSpectrum(capture: Capture): void {
  if (capture.response) {
    throw new BdacheckError(
      'format',
      'This is a response in dB, not a spectrum. Use "bdacheck gain --response" for it.',
    );
  }
  const points = capture.frequenciesHz.length;
  if (points === 0 || capture.sweeps.length === 0 || capture.sweeps.some((sweep) => sweep.length !== points)) {
    throw new BdacheckError('format', 'A capture needs at least one sweep, with a level for each of its frequencies.');
  }
}

export function bandAt(bands: readonly Band[], hz: number, slackHz = 0): Band | undefined {
  return bands.find((band) => contains(widened(band, slackHz), hz));
}

/** A reading as it stands at the booster's port, such as `-12.5 dBm`. */
export function formatLevel(port: Port, reading: number): string {
  return `${rounded(reading + port.offsetDb, 1).toFixed(1)} ${port.unit}`;
}
