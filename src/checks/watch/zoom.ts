import { type Capture, contains } from '../../spectrum/capture.ts';
import { findPeaks, type Peak } from '../../spectrum/peaks.ts';
import { levelsIn, resolutionOf, spanAround } from '../../spectrum/resolution.ts';
import { best, highest, median } from '../../spectrum/statistics.ts';
import { averageTrace } from '../../spectrum/traces.ts';
import { fromDb, toDb } from '../../spectrum/units.ts';

/** What a narrow-RBW capture shows at one frequency. */
export interface ZoomReading {
  /** `unclear` is a signal too weak, too wide or too changeable to name. */
  shape: 'modulated' | 'line' | 'unclear' | 'absent';
  /** The power of the signal in its strongest sweep, at the analyzer. */
  powerDbm: number;
  /** How many sweeps show a bare line. One may be an accident of the noise. */
  lineSweeps: number;
  /** Whether every sweep shows it. */
  steady: boolean;
  /** How far a line moved from sweep to sweep. */
  wanderHz: number;
  /** The noise in the RBW. */
  floorDbm: number;
  rbwHz: number;
}

/** Half a channel: as far as the watch can have misplaced a peak, and short of the next channel's centre. */
export const SAME_PEAK_HZ = 6250;
/** A line that drifts may have left its channel by the time of the zoom. */
const DRIFT_REACH_HZ = 25e3;
/** Signals this close in level are taken for the same one. A much weaker one is another user of the channel. */
const SAME_LEVEL_DB = 12;
/** Two RBWs from a line a Gaussian filter is over 30 dB down, and the narrowest modulation about 12. */
const BESIDE = { rbws: 2.1, underLineDb: 22, overNoiseDb: 6 };
/** Up to this far over the noise, a single sweep cannot show a signal's shape. */
const FAINT_DB = 30;
/** A line with a carrier's power stands at least this much higher than the carrier in a zoom. */
const SLIVER_DB = 2;

interface Trace {
  levels: Float64Array;
  peaks: Peak[];
}

/** A live test asks about the same zoom again after each new capture. */
const searched = new WeakMap<Capture, { average: Trace; sweeps: Trace[] }>();

function tracesOf(capture: Capture): { average: Trace; sweeps: Trace[] } {
  const withPeaks = (levels: Float64Array): Trace => ({ levels, peaks: findPeaks(capture, levels) });
  const traces = searched.get(capture) ?? {
    average: withPeaks(averageTrace(capture)),
    sweeps: capture.sweeps.map(withPeaks),
  };
  searched.set(capture, traces);
  return traces;
}

function peakNear({ peaks }: Trace, hz: number, reachHz: number): Peak | undefined {
  const near = peaks.filter((peak) => contains(spanAround(hz, reachHz), peak.frequencyHz));
  return best(near, (peak) => peak.level);
}

function meanDb(levels: readonly number[]): number {
  return toDb(levels.reduce((sum, level) => sum + (fromDb(level) || 0), 0) / levels.length);
}

function powerAt(capture: Capture, { levels }: Trace, peak: Peak): number {
  if (peak.modulated === false) return peak.level;
  const points = levelsIn(capture, levels, spanAround(peak.frequencyHz, SAME_PEAK_HZ));
  return meanDb([...points]) + toDb((2 * SAME_PEAK_HZ) / resolutionOf(capture).noiseBandwidthHz);
}

/** A narrow radio signal can look thin in one noisy sweep. A true line has nothing beside it but the filter's skirt. */
function isBareLine(capture: Capture, { levels }: Trace, peak: Peak): boolean {
  if (peak.modulated !== false) return false;
  const { rbwHz } = resolutionOf(capture);
  const beside = [-1, 1].flatMap((side) => [
    ...levelsIn(capture, levels, spanAround(peak.frequencyHz + side * BESIDE.rbws * rbwHz, rbwHz / 2)),
  ]);
  return meanDb(beside) < Math.max(peak.level - BESIDE.underLineDb, peak.floor + BESIDE.overNoiseDb);
}

/**
 * Looks for a peak that the watch read at `levelDbm`. Each sweep is judged by itself, because a line that wanders
 * averages into the very shape of a modulated signal.
 */
export function readZoom(capture: Capture, hz: number, levelDbm: number): ZoomReading {
  const { average, sweeps } = tracesOf(capture);
  const floorDbm = median(average.levels);
  const found = sweeps.flatMap((trace) => {
    const widely = peakNear(trace, hz, DRIFT_REACH_HZ);
    const strayLine = widely?.modulated === false && Math.abs(widely.level - levelDbm) < SAME_LEVEL_DB;
    const centred = widely === undefined || Math.abs(widely.frequencyHz - hz) <= SAME_PEAK_HZ;
    const peak = strayLine || centred ? widely : peakNear(trace, hz, SAME_PEAK_HZ);
    return peak ? [{ ...peak, powerDbm: powerAt(capture, trace, peak), bare: isBareLine(capture, trace, peak) }] : [];
  });
  const alike = found.filter(({ powerDbm }) => powerDbm > levelDbm - SAME_LEVEL_DB);
  const modulated = alike.filter((peak) => peak.modulated);
  const bare = alike.filter((peak) => peak.bare);
  // A call that begins or ends as the sweep crosses it leaves a sliver, which is thin but no higher than the rest.
  const sliverDbm =
    modulated.length >= 3 * bare.length ? highest(modulated.map(({ level }) => level)) + SLIVER_DB : -Infinity;
  const lines = bare.filter(({ level }) => level > sliverDbm);
  const linesHz = lines.map((line) => line.frequencyHz);
  const seen = {
    powerDbm: Math.max(...alike.map((peak) => peak.powerDbm)),
    lineSweeps: lines.length,
    steady: alike.length === capture.sweeps.length,
    wanderHz: lines.length > 0 ? Math.max(...linesHz) - Math.min(...linesHz) : 0,
    floorDbm,
    rbwHz: resolutionOf(capture).rbwHz,
  };
  if (lines.length > 1) return { ...seen, shape: 'line' };
  if (lines.length === 1) return { ...seen, shape: 'unclear' };
  if (modulated.length > alike.length / 2) return { ...seen, shape: 'modulated' };

  // What is too weak for single sweeps is far too weak for an oscillation, so its average may be trusted.
  const faint = peakNear(average, hz, SAME_PEAK_HZ);
  const powerDbm = faint ? powerAt(capture, average, faint) : -Infinity;
  if (alike.length === 0 && powerDbm <= levelDbm - SAME_LEVEL_DB) return { ...seen, shape: 'absent' };
  const strongestDbm = Math.max(powerDbm, seen.powerDbm);
  const trusted = faint?.modulated && strongestDbm < floorDbm + FAINT_DB;
  return { ...seen, powerDbm: strongestDbm, shape: trusted ? 'modulated' : 'unclear' };
}
