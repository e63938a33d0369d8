import { indexAtOrAbove, type Span } from '../../src/spectrum/capture.ts';

export interface Trace {
  frequenciesHz: Float64Array;
  levels: Float64Array;
}

/** The indices of the lowest and highest level from `from` up to `to`. Both are `from` if every bin is missing. */
export function extremes(levels: Float64Array, from: number, to: number): { low: number; high: number } {
  let low = from;
  let high = from;
  for (let index = from; index < to; index++) {
    const level = levels[index] as number;
    if (Number.isNaN(level)) continue;
    // Written with "not" so that any level beats a missing first bin.
    if (!(level >= (levels[low] as number))) low = index;
    if (!(level <= (levels[high] as number))) high = index;
  }
  return { low, high };
}

/**
 * The points to draw of a trace, in megahertz. Where there are more than the screen can show, each column keeps its
 * lowest and highest, so a line one bin wide is never lost. One point beyond each edge carries the trace to the frame.
 */
export function thinned(trace: Trace, view: Span, columns: number): { x: number[]; y: number[] } {
  const first = Math.max(0, indexAtOrAbove(trace.frequenciesHz, view.startHz) - 1);
  const end = Math.min(trace.levels.length, indexAtOrAbove(trace.frequenciesHz, view.stopHz) + 1);
  const step = Math.max(1, Math.ceil((end - first) / columns));
  const kept: number[] = [];
  for (let from = first; from < end; from += step) {
    const { low, high } = extremes(trace.levels, from, Math.min(end, from + step));
    kept.push(Math.min(low, high));
    if (low !== high) kept.push(Math.max(low, high));
  }
  return {
    x: kept.map((index) => (trace.frequenciesHz[index] as number) / 1e6),
    y: kept.map((index) => trace.levels[index] as number),
  };
}

/** The highest point within `span`, or the nearest one if the span falls between two. */
export function highestIn(trace: Trace, span: Span): { frequencyHz: number; level: number } {
  const from = Math.min(indexAtOrAbove(trace.frequenciesHz, span.startHz), trace.levels.length - 1);
  const { high } = extremes(trace.levels, from, indexAtOrAbove(trace.frequenciesHz, span.stopHz));
  return { frequencyHz: trace.frequenciesHz[high] as number, level: trace.levels[high] as number };
}

export type LevelRange = [bottom: number, top: number];

const LABEL_ROOM = 0.16;

/** A range in whole tens of decibels that holds the levels, with room for labels above them. */
export function levelRange(levels: number[]): LevelRange {
  const finite = levels.filter(Number.isFinite);
  if (finite.length === 0) return [-100, 0];
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  return [Math.floor(low / 10) * 10, Math.ceil((high + LABEL_ROOM * (high - low) + 1) / 10) * 10];
}
