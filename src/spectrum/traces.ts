import type { Capture } from './capture.ts';
import { fromDb, toDb } from './units.ts';

/** The mean power of the sweeps at each point, in dB. A point that every sweep misses is NaN. */
export function averageTrace(capture: Capture): Float64Array {
  const sums = new Float64Array(capture.frequenciesHz.length);
  const counts = new Uint32Array(sums.length);
  for (const sweep of capture.sweeps) addPowers(sweep, sums, counts);
  return sums.map((sum, i) => toDb(sum / (counts[i] as number)));
}

function addPowers(levels: Float64Array, sums: Float64Array, counts: Uint32Array): void {
  for (let i = 0; i < sums.length; i++) {
    const level = levels[i] as number;
    if (Number.isNaN(level)) continue;
    sums[i] = (sums[i] as number) + fromDb(level);
    counts[i] = (counts[i] as number) + 1;
  }
}

/** The highest level at each point, in the sweeps or in a trace saved beside them. */
export function maxHoldTrace(capture: Capture): Float64Array {
  const held = new Float64Array(capture.frequenciesHz.length).fill(Number.NaN);
  for (const levels of [...capture.sweeps, ...(capture.otherTraces ?? []).map((trace) => trace.levels)]) {
    for (let i = 0; i < held.length; i++) {
      const level = levels[i] as number;
      if (level > (held[i] as number) || Number.isNaN(held[i])) held[i] = level;
    }
  }
  return held;
}

/** Whether two traces agree at every point, the missing ones too. */
export function isSameTrace(levels: Float64Array, others: Float64Array | undefined): boolean {
  return levels.length === others?.length && levels.every((level, point) => Object.is(level, others[point]));
}

/** A copy of a capture with every level raised by `byDb`. */
export function shifted(capture: Capture, byDb: number): Capture {
  const raised = (levels: Float64Array): Float64Array => levels.map((level) => level + byDb);
  const otherTraces = capture.otherTraces?.map(({ mode, levels }) => ({ mode, levels: raised(levels) }));
  return { ...capture, sweeps: capture.sweeps.map(raised), otherTraces };
}
