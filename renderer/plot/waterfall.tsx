import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { indexAtOrAbove, type Span } from '../../src/spectrum/capture.ts';
import { MARGIN } from './look.ts';
import { extremes, type LevelRange } from './thin.ts';

const COLUMNS = 640;
const UNDER_NOISE_DB = 12;
const SHADED_DB = 60;

/** Brightness rises with level, so the picture reads without colour vision too. */
const RAMP = ['#0b1620', '#10374a', '#12727a', '#4fc2a6', '#ecdc6e', '#ffffff'];

let palette: Uint32Array | undefined;

/** The ramp as 256 pixels. */
function rampPixels(): Uint32Array {
  const context = new OffscreenCanvas(256, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
  const gradient = context.createLinearGradient(0, 0, 256, 0);
  for (const [index, stop] of RAMP.entries()) gradient.addColorStop(index / (RAMP.length - 1), stop);
  context.fillStyle = gradient;
  context.fillRect(0, 0, 256, 1);
  return new Uint32Array(context.getImageData(0, 0, 256, 1).data.buffer);
}

/** Where each column's bins begin, and the last one's end. A column outside the capture begins at -1. */
function columnEdges(frequenciesHz: Float64Array, view: Span): number[] {
  return Array.from({ length: COLUMNS + 1 }, (_, column) => {
    const hz = view.startHz + ((view.stopHz - view.startHz) * column) / COLUMNS;
    const index = indexAtOrAbove(frequenciesHz, hz);
    return hz < (frequenciesHz[0] as number) ? -1 : index;
  });
}

function rowPixels(levels: Float64Array, edges: number[], [bottom, top]: LevelRange): Uint32Array {
  palette ??= rampPixels();
  const row = new Uint32Array(COLUMNS);
  for (let column = 0; column < COLUMNS; column++) {
    const from = edges[column] as number;
    // The last column takes the last bin too.
    const to = Math.min(levels.length, (edges[column + 1] as number) + (column === COLUMNS - 1 ? 1 : 0));
    const level = levels[extremes(levels, from, to).high] ?? Number.NaN;
    row[column] = palette[Math.round(Math.min(1, Math.max(0, (level - bottom) / (top - bottom))) * 255)] ?? 0;
  }
  return row;
}

/** From just under the noise upward. It keeps the range that it had while that will do, so the rows need no redrawing. */
function shadedRange(levels: Float64Array, held: LevelRange): LevelRange {
  const step = Math.ceil(levels.length / 200);
  const sample = levels.filter((level, index) => index % step === 0 && Number.isFinite(level)).sort();
  const bottom = Math.round(sample[sample.length >> 1] ?? 0) - UNDER_NOISE_DB;
  return Math.abs(bottom - held[0]) < UNDER_NOISE_DB / 2 ? held : [bottom, bottom + SHADED_DB];
}

interface WaterfallProps {
  frequenciesHz: Float64Array;
  /** Oldest first. The newest is drawn at the top. */
  sweeps: readonly Float64Array[];
  /** The height in sweeps, which a live view takes time to fill. */
  rows: number;
  view: Span;
  chosen?: number;
}

export function Waterfall({ frequenciesHz, sweeps, rows, view, chosen }: WaterfallProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  // A live view adds one row at a time, so the others are kept until the scale changes.
  const drawn = useRef({
    scale: '',
    range: [-Infinity, Infinity] as LevelRange,
    rows: new WeakMap<Float64Array, Uint32Array>(),
  });

  useEffect(() => {
    const range = shadedRange(sweeps.at(-1) ?? new Float64Array(), drawn.current.range);
    const scale = [view.startHz, view.stopHz, ...range].join();
    if (drawn.current.scale !== scale) drawn.current = { scale, range, rows: new WeakMap() };
    const edges = columnEdges(frequenciesHz, view);
    const pixels = new Uint32Array(COLUMNS * rows);
    for (const [age, levels] of sweeps.toReversed().slice(0, rows).entries()) {
      const row = drawn.current.rows.get(levels) ?? rowPixels(levels, edges, range);
      drawn.current.rows.set(levels, row);
      pixels.set(row, age * COLUMNS);
    }
    canvas.current?.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), COLUMNS), 0, 0);
  });
  return (
    <div class="waterfall" style={{ marginLeft: `${MARGIN.l}px`, marginRight: `${MARGIN.r}px` }}>
      <canvas ref={canvas} width={COLUMNS} height={rows} role="img" aria-label="Waterfall, newest sweep at the top" />
      <span class="newest">newest</span>
      <span class="oldest">oldest</span>
      {chosen !== undefined && <i style={{ top: `${((sweeps.length - chosen - 0.5) / rows) * 100}%` }} />}
    </div>
  );
}
