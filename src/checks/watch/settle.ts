import type { Band } from '../../rules/rule-set.ts';
import { contains } from '../../spectrum/capture.ts';
import { resolutionOf } from '../../spectrum/resolution.ts';
import { median } from '../../spectrum/statistics.ts';
import { averageTrace } from '../../spectrum/traces.ts';
import { formatFrequency, rounded, toDb } from '../../spectrum/units.ts';
import type { Identified } from '../analysis-options.ts';
import type { Analysis, Finding } from '../analysis-schema.ts';
import { crossBandProduct } from './cross-band.ts';
import type { CloseLook, Clues, WatchSetting } from './watched.ts';
import { readZoom, SAME_PEAK_HZ, type ZoomReading } from './zoom.ts';

/** A radio holds its frequency to about 1 kHz, and does not move within a watch. */
const WANDER_HZ = 1500;
/** Ten more decibels of attenuation take 10 dB off a second-order product and 20 off a third-order one. */
const ANALYZER_PRODUCT_FALL_DB = 6;
/** An analyzer that is not overloaded makes nothing closer than this to its strongest input. */
const ANALYZER_PRODUCT_DBC = 25;
/** A peak must stand this far over the noise for its absence to mean anything. */
const PLAIN_TO_SEE_DB = 12;
/** An oscillation grows until it takes the booster's output, so one this far under it is something else. */
const FAR_UNDER_OUTPUT_DB = 25;
/** An oscillation comes back at its level. A peak that differs by more is another caller on the same channel. */
const SAME_SOURCE_DB = 6;
/** A peak stands 6 dB or more over the noise, so a finding within this of the zoom's noise is that noise itself. */
const SAME_DENSITY_DB = 3;
/** A wide signal shows in the ambient capture once it doubles the noise; the set gain is true to about 3 dB. */
const UNDER_AMBIENT_DB = 3;
/**
 * How exactly the watch places a peak. A faint one, seen in one noisy sweep, is placed to about half a step. The sample
 * detector reads one instant of the modulation, when an FM carrier may be off its channel by its deviation.
 */
const RASTER_ERROR_HZ = { strong: 2000, sampled: 3000, faint: 5000 };

export function isOpen(finding: Finding): boolean {
  return finding.kind === 'unexplained' && finding.verdict !== 'pass';
}

export function samePeak(a: { frequencyHz: number }, b: { frequencyHz: number }): boolean {
  return Math.abs(a.frequencyHz - b.frequencyHz) <= SAME_PEAK_HZ;
}

/** Whether the capture would have shown the comb of a loop that is near oscillation. */
export function combWouldShow(analysis: Analysis, { options, delayUs }: WatchSetting): boolean {
  return options.boosterClass !== 'A' && analysis.longestDelayUs !== null && analysis.longestDelayUs >= (delayUs ?? 0);
}

export function showsComb({ analyses, setting }: Clues): boolean {
  const { inconclusiveUnderDb } = setting.options.rules.oscillation;
  return analyses.some(({ stability }) => stability !== null && stability.marginDb < inconclusiveUnderDb);
}

export function zoomReadings(finding: Finding, kind: CloseLook['kind'], { looks, setting }: Clues): ZoomReading[] {
  return looks
    .filter((look) => look.kind === kind && samePeak(look, finding))
    .map((look) => readZoom(look.capture, look.frequencyHz, finding.level - setting.options.offsetDb));
}

export function wanderingLine(finding: Finding, zooms: readonly ZoomReading[]): Identified | undefined {
  const wanderHz = Math.max(...zooms.map((zoom) => (zoom.shape === 'line' ? zoom.wanderHz : 0)));
  if (wanderHz < WANDER_HZ) return undefined;
  const reason = `A zoom shows an unmodulated line that wanders by ${formatFrequency(rounded(wanderHz, -2))}, as no radio does.`;
  return { frequencyHz: finding.frequencyHz, kind: 'oscillation', verdict: 'fail', reason };
}

/** It must be there all through a zoom before the step and one after it, or it may simply have ended. */
export function fellWithAttenuation(finding: Finding, clues: Clues): boolean {
  const [before, after] = zoomReadings(finding, 'zoom', clues);
  const [stepped] = zoomReadings(finding, 'attenuated', clues);
  if (!before?.steady || !after?.steady || !stepped) return false;
  const strongestDbm = Math.max(...clues.analyses.flatMap(({ findings }) => findings.map(({ level }) => level)));
  const powerDbm = Math.min(before.powerDbm, after.powerDbm);
  return (
    stepped.powerDbm < powerDbm - ANALYZER_PRODUCT_FALL_DB &&
    powerDbm > stepped.floorDbm + PLAIN_TO_SEE_DB &&
    finding.level < strongestDbm - ANALYZER_PRODUCT_DBC
  );
}

function madeByAnalyzer(finding: Finding, clues: Clues): Identified | undefined {
  if (!fellWithAttenuation(finding, clues)) return undefined;
  const reason = 'The analyzer made it: it fell when attenuation was added, and came back when that was taken out.';
  return { frequencyHz: finding.frequencyHz, kind: 'intermodulation', verdict: 'pass', reason };
}

function modulatedSignal(finding: Finding, zooms: readonly ZoomReading[]): Identified | undefined {
  if (zooms.some((zoom) => zoom.shape === 'line') || !zooms.some((zoom) => zoom.shape === 'modulated'))
    return undefined;
  const reason = 'A zoom at narrow RBW shows a modulated radio signal.';
  return { frequencyHz: finding.frequencyHz, kind: 'carrier', verdict: 'pass', reason };
}

/** A booster hears some 15 dB deeper than a bare analyzer, so it can pass LTE that the ambient capture could not show. */
function faintWideSignal(finding: Finding, [zoom]: readonly ZoomReading[], clues: Clues): Identified | undefined {
  const { options, setGainDb } = clues.setting;
  if (!options.ambient || zoom?.shape !== 'absent') return undefined;
  const densityDbm = zoom.floorDbm + options.offsetDb - toDb(zoom.rbwHz);
  const fillsZoom = Math.abs(densityDbm + toDb(clues.watchRbwHz) - finding.level) < SAME_DENSITY_DB;
  const ambientDbm = median(averageTrace(options.ambient)) - toDb(resolutionOf(options.ambient).rbwHz);
  if (!fillsZoom || densityDbm - setGainDb > ambientDbm + UNDER_AMBIENT_DB) return undefined;
  const reason = `${finding.reason} A zoom shows noise-like modulation with no line in it, too weak at the booster's input for that capture to show.`;
  return { frequencyHz: finding.frequencyHz, kind: 'ambient', verdict: 'pass', reason };
}

function offRasterHz(band: Band, hz: number): number {
  const steps = (hz - band.startHz) / band.rasterHz;
  return Math.abs(steps - Math.round(steps)) * band.rasterHz;
}

function shortCall(finding: Finding, zooms: readonly ZoomReading[], clues: Clues): Identified | undefined {
  const { setting, analyses } = clues;
  const { band, options, outputPowerDbm } = setting;
  const faint = finding.level < outputPowerDbm - FAR_UNDER_OUTPUT_DB;
  const home = options.rules.bands.find((each) => contains(each, finding.frequencyHz)) ?? band;
  const sampled = clues.looks.some(({ capture }) => capture.detector === 'sample');
  const onRaster =
    offRasterHz(home, finding.frequencyHz) <= RASTER_ERROR_HZ[faint ? 'faint' : sampled ? 'sampled' : 'strong'];
  const noComb = !showsComb(clues) && (faint || analyses.every((analysis) => combWouldShow(analysis, setting)));
  const isIt = (other: Finding): boolean =>
    samePeak(other, finding) && Math.abs(other.level - finding.level) < SAME_SOURCE_DB;
  const watchesWithIt = analyses.filter(({ findings }) => findings.some(isIt)).length;
  // A first zoom may still catch the end of the call.
  const gone = zooms.at(-1)?.shape === 'absent' && zooms.every((zoom) => zoom.lineSweeps === 0);
  if (!(onRaster && noComb && gone && analyses.length > 1 && watchesWithIt === 1)) return undefined;
  const reason = "Another licensee's short call: on the channel raster, with no comb, and in only one of two watches.";
  return { frequencyHz: finding.frequencyHz, kind: 'ambient', verdict: 'pass', reason };
}

/** What the follow-up captures show an unexplained peak to be, if they show it. */
export function settle(finding: Finding, clues: Clues): Identified | undefined {
  const zooms = zoomReadings(finding, 'zoom', clues);
  return (
    madeByAnalyzer(finding, clues) ??
    wanderingLine(finding, zooms) ??
    modulatedSignal(finding, zooms) ??
    faintWideSignal(finding, zooms, clues) ??
    (zooms.length > 0 && zooms.every(({ lineSweeps }) => lineSweeps === 0)
      ? crossBandProduct(finding, clues)
      : undefined) ??
    shortCall(finding, zooms, clues)
  );
}
