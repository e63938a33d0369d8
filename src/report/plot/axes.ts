import type { Span } from '../../spectrum/capture.ts';
import { rounded } from '../../spectrum/units.ts';
import type { Point, Shape } from './drawing.ts';

export const INK = '#1f2933';
const GRID = '#dde2e7';
/** A character's usual width in the report's font, over its size. */
const CHARACTER_WIDTH = 0.58;

/** The area that traces are drawn in, and the way from frequency and level to a place in it. */
export interface Frame {
  left: number;
  right: number;
  top: number;
  bottom: number;
  /** Of the lettering. */
  size: number;
  span: Span;
  lowest: number;
  highest: number;
}

export function xOf({ left, right, span }: Frame, hz: number): number {
  const share = (hz - span.startHz) / (span.stopHz - span.startHz);
  return left + (right - left) * Math.max(0, Math.min(1, share));
}

export function yOf({ top, bottom, lowest, highest }: Frame, level: number): number {
  return bottom - (bottom - top) * Math.max(0, Math.min(1, (level - lowest) / (highest - lowest)));
}

export function label(
  frame: Frame,
  [x, y]: Point,
  text: string,
  anchor: 'start' | 'middle' | 'end',
  fill = INK,
): Shape {
  return { type: 'text', x, y, text, size: frame.size, fill, anchor };
}

export function textWidth(frame: Frame, text: string): number {
  return text.length * frame.size * CHARACTER_WIDTH;
}

export function line(from: Point, to: Point, stroke: string, strokeWidth: number, dash?: number): Shape {
  return { type: 'path', points: [from, to], stroke, strokeWidth, dash };
}

/** Round values from `from` to `to`, no more than `most` of them. */
function ticks(from: number, to: number, most: number): number[] {
  const rough = (to - from) / Math.max(1, most);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= rough) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.max(0, Math.floor(to / step) - first + 1) }, (_, at) => (first + at) * step);
}

export function axes(frame: Frame, unit: string): Shape[] {
  const { left, right, top, bottom, size, span } = frame;
  const frequencies = ticks(span.startHz, span.stopHz, (right - left) / (6 * size)).flatMap((hz) => {
    const x = xOf(frame, hz);
    const text = label(frame, [x, bottom + 1.3 * size], String(rounded(hz / 1e6, 6)), 'middle');
    return [line([x, top], [x, bottom], GRID, 0.5), ...(x < right - 3 * size ? [text] : [])];
  });
  const levels = ticks(frame.lowest, frame.highest, (bottom - top) / (2 * size)).flatMap((level) => {
    const y = yOf(frame, level);
    return [
      line([left, y], [right, y], GRID, 0.5),
      label(frame, [left - size / 2, y + size / 3], String(rounded(level)), 'end'),
    ];
  });
  return [
    ...frequencies,
    ...levels,
    { type: 'rectangle', x: left, y: top, width: right - left, height: bottom - top, stroke: '#9aa5b1' },
    label(frame, [right + size, bottom + 1.3 * size], 'MHz', 'end'),
    label(frame, [size / 2, top - 0.8 * size], unit, 'start'),
  ];
}

/** A trace as lines, broken at missing bins. Points that share half a unit of width are drawn as their lowest and highest. */
export function traceLines(frame: Frame, frequenciesHz: Float64Array, levels: Float64Array, stroke: string): Shape[] {
  const parts: Point[][] = [[]];
  let column = { x: Number.NaN, low: Infinity, high: -Infinity };
  const finishColumn = (): void => {
    const ends = column.low > column.high ? [] : [...new Set([column.low, column.high])];
    parts.at(-1)?.push(...ends.map((level): Point => [column.x, yOf(frame, level)]));
    if (ends.length === 0) parts.push([]);
  };
  frequenciesHz.forEach((hz, i) => {
    if (hz < frame.span.startHz || hz > frame.span.stopHz) return;
    const [x, level] = [Math.round(2 * xOf(frame, hz)) / 2, levels[i] as number];
    if (x !== column.x) {
      finishColumn();
      column = { x, low: Infinity, high: -Infinity };
    }
    if (level < column.low) column.low = level;
    if (level > column.high) column.high = level;
  });
  finishColumn();
  return parts
    .filter((points) => points.length > 1)
    .map((points) => ({ type: 'path', points, stroke, strokeWidth: 0.7 }));
}
