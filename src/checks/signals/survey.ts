import type { Capture } from '../../spectrum/capture.ts';
import { averaged, detectionRiseDb, noiseFloor, type Scatter, scatterOf } from '../../spectrum/noise.ts';
import { type Background, backgroundOf, findPeaks } from '../../spectrum/peaks.ts';
import { resolutionOf } from '../../spectrum/resolution.ts';
import { averageTrace } from '../../spectrum/traces.ts';
import { type Signal, signalsOf } from './signals.ts';

/** All that one capture shows, before any of it is explained. Levels are as the analyzer read them. */
export interface Survey extends Background {
  capture: Capture;
  average: Float64Array;
  averageScatter: Scatter;
  /** The sweeps, and after them the traces that were saved beside them. */
  traces: readonly Float64Array[];
  /** By frequency. */
  signals: Signal[];
}

/** Looks for signals in each sweep, where a burst stands out most, and in their average, where a faint one does. */
export function surveyOf(capture: Capture): Survey {
  const { sweeps, frequenciesHz } = capture;
  const ordinary = { ...capture, sweeps: sweeps.filter((_, sweep) => !isBurstSlice(capture, sweep)) };
  const average = averageTrace(ordinary);
  const scatter = scatterOf(capture, ordinary.sweeps);
  const averageScatter = scatterOfAverage(ordinary, average, scatter);
  const tries = sweeps.length * frequenciesHz.length;
  const background: Background = {
    resolution: resolutionOf(capture),
    floor: noiseFloor(capture, average, averageScatter),
    scatter,
    riseDb: detectionRiseDb(scatter, tries),
  };
  const held = (capture.otherTraces ?? []).filter(({ mode }) => mode !== 'min-hold');

  const inSweeps = sweeps.map((levels, sweep) => {
    const own = isBurstSlice(capture, sweep) ? scatterOf(capture, [levels]) : scatter;
    return findPeaks(capture, levels, { ...background, scatter: own, riseDb: detectionRiseDb(own, tries) });
  });
  const inHeld = held.map(({ levels, mode }) => {
    const asHeld = { ...capture, traceMode: mode ?? 'max-hold' };
    return findPeaks(asHeld, levels, backgroundOf(asHeld, levels));
  });
  const riseDb = detectionRiseDb(averageScatter, frequenciesHz.length);
  const inAverage =
    sweeps.length > 1 ? findPeaks(capture, average, { ...background, scatter: averageScatter, riseDb }) : [];

  const traces = [...sweeps, ...held.map(({ levels }) => levels)];
  const signals = signalsOf(capture, background, [...inSweeps, ...inHeld], inAverage);
  return { ...background, capture, average, averageScatter, traces, signals };
}

/** Sweeps that repeat one another, as those of a running max hold do, do not average down. */
function scatterOfAverage(capture: Capture, average: Float64Array, ofSweep: Scatter): Scatter {
  const gained = (ofSweep.deviation / scatterOf(capture, [average]).deviation) ** 2 || 1;
  return averaged(ofSweep, Math.max(1, Math.min(capture.sweeps.length, gained)));
}

/** A short burst of an IQ recording, shown by itself. It is noisier than the slices, one of which holds it too. */
export function isBurstSlice(capture: Capture, sweep: number): boolean {
  return capture.iq?.slices?.[sweep]?.burst === true;
}
