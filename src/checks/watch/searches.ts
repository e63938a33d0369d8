import type { Band } from '../../rules/rule-set.ts';
import { type Capture, contains, type Span, spanOf } from '../../spectrum/capture.ts';
import { runIn, spanAround } from '../../spectrum/resolution.ts';
import { formatFrequency, formatSpan } from '../../spectrum/units.ts';
import type { Analysis, Finding } from '../analysis-schema.ts';
import type { Remark } from '../verdict.ts';
import { fellWithAttenuation, samePeak, zoomReadings } from './settle.ts';
import type { Clues, WatchSetting } from './watched.ts';

const SEARCH_START_HZ = 30e6;
/** So that the third harmonic of the band's last channel is not on the trace's last point. */
const PAST_HARMONIC_HZ = 5e6;
/** A coarser search does not place a peak well enough to zoom on it. Nor need it: no analyzer makes -13 dBm. */
const FINE_RBW_HZ = 30e3;
const MOST_EMISSIONS = 6;
/** A zoom that reads much less than the search did has missed the emission at its strongest. */
const SAME_EMISSION_DB = 3;
/** The part of a search that a zoom stands in for. It lies well inside the zoom. */
const REPLACED_HZ = 40e3;

/** From 30 MHz through the third harmonic. */
export function searchSpan(band: Band): Span {
  return { startHz: SEARCH_START_HZ, stopHz: 3 * band.stopHz + PAST_HARMONIC_HZ };
}

/** Emissions that may be the analyzer's own harmonics, or too wide for the limit on lines. Strongest first. */
export function doubtfulEmissions(searches: readonly Capture[], { analyses: [first] }: Clues): Finding[] {
  const fine = searches.filter(({ rbwHz = Infinity }) => rbwHz <= FINE_RBW_HZ).map(spanOf);
  return (first?.findings ?? [])
    .filter(({ verdict, frequencyHz }) => verdict !== 'pass' && fine.some((span) => contains(span, frequencyHz)))
    .toSorted((a, b) => b.level - a.level)
    .slice(0, MOST_EMISSIONS);
}

function closerLook(emission: Finding, clues: Clues, distrusted: boolean): Capture | undefined {
  const [zoom] = zoomReadings(emission, 'zoom', clues);
  if (!zoom || zoom.powerDbm + clues.setting.options.offsetDb < emission.level - SAME_EMISSION_DB) return undefined;
  const kind = fellWithAttenuation(emission, clues) ? 'attenuated' : 'zoom';
  const capture = clues.looks.find((look) => look.kind === kind && samePeak(look, emission))?.capture;
  return capture && distrusted && kind === 'attenuated' ? { ...capture, overloaded: true } : capture;
}

function without(search: Capture, spans: readonly Span[]): Capture {
  const runs = spans.map((span) => runIn(search, span));
  const blanked = (levels: Float64Array): Float64Array =>
    runs.reduce((copy, { from, to }) => copy.fill(Number.NaN, from, to + 1), levels.slice());
  return { ...search, sweeps: search.sweeps.map(blanked) };
}

/**
 * The searches, with each doubtful emission taken from the closer look at it; nothing if no look can stand in.
 * With `distrusted`, a look in which the analyzer's own harmonic was found counts as overloaded.
 */
export function withCloserLooks(searches: readonly Capture[], clues: Clues, distrusted = false): Capture[] | undefined {
  const replacements = doubtfulEmissions(searches, clues).flatMap((emission) => {
    const capture = closerLook(emission, clues, distrusted);
    return capture ? [{ capture, span: spanAround(emission.frequencyHz, REPLACED_HZ) }] : [];
  });
  if (replacements.length === 0) return undefined;
  const spans = replacements.map(({ span }) => span);
  return [...searches.map((search) => without(search, spans)), ...replacements.map(({ capture }) => capture)];
}

/**
 * A reading that fell with attenuation is only an upper bound on the booster's own emission. Where even that is over
 * the limit, the analyzer was driven too hard to tell, and this is the advice.
 */
export function analyzerHarmonicRemarks({ findings }: Analysis, clues: Clues, searches: readonly Capture[]): Remark[] {
  return doubtfulEmissions(searches, clues)
    .filter((emission) => fellWithAttenuation(emission, clues))
    .filter((emission) => findings.some((finding) => finding.verdict !== 'pass' && samePeak(finding, emission)))
    .map(({ frequencyHz }) => ({
      verdict: 'inconclusive',
      seen: `The emission at ${formatFrequency(frequencyHz)} fell when attenuation was added, so the analyzer makes at least part of it.`,
      next: 'Put a high-pass filter or a larger pad before the analyzer, and watch again.',
    }));
}

/** Says so where the search fell short. */
export function searchRemarks({ searched }: Analysis, { band }: WatchSetting): Remark[] {
  const wanted = searchSpan(band);
  const reachedHz = Math.max(...searched.map(({ stopHz }) => stopHz));
  if (searched.length === 0 || reachedHz >= 3 * band.stopHz) return [];
  return [
    {
      verdict: 'note',
      seen: `The search for emissions ended at ${formatFrequency(reachedHz)}, short of the third harmonic.`,
      next: `A full search covers ${formatSpan(wanted)}.`,
    },
  ];
}
