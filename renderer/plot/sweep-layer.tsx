import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Span } from '../../src/spectrum/capture.ts';
import { MARGIN } from './look.ts';
import { type LevelRange, type Trace, thinned } from './thin.ts';

interface SweepLayerProps {
  trace: Trace;
  view: Span;
  range: LevelRange;
  ink: string;
}

function paint(context: CanvasRenderingContext2D, { trace, view, range: [bottom, top], ink }: SweepLayerProps): void {
  const { width, height } = context.canvas;
  const { x, y } = thinned(trace, view, width);
  context.clearRect(0, 0, width, height);
  context.strokeStyle = ink;
  context.beginPath();
  let joined = false;
  for (const [index, level] of y.entries()) {
    const across = (((x[index] as number) * 1e6 - view.startHz) / (view.stopHz - view.startHz)) * width;
    const down = ((top - level) / (top - bottom)) * height;
    if (joined) context.lineTo(across, down);
    else context.moveTo(across, down);
    joined = Number.isFinite(level);
  }
  context.stroke();
}

/** The live sweep, painted under Plotly's frame. Plotly takes longer to redraw than the next sweep takes to come. */
export function SweepLayer(props: SweepLayerProps): JSX.Element {
  const element = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const canvas = element.current as HTMLCanvasElement;
    const size = { width: canvas.clientWidth, height: canvas.clientHeight };
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    paint(canvas.getContext('2d') as CanvasRenderingContext2D, props);
  });
  const place = {
    left: `${MARGIN.l}px`,
    top: `${MARGIN.t}px`,
    width: `calc(100% - ${MARGIN.l + MARGIN.r}px)`,
    height: `calc(100% - ${MARGIN.t + MARGIN.b}px)`,
  };
  return <canvas ref={element} class="sweep-layer" style={place} />;
}
