import type { Config, Data, Layout, PlotlyHTMLElement, PlotRelayoutEvent } from 'plotly.js';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { attempt } from '../state/problem.ts';
import { colour, MARGIN } from './look.ts';

type Plotly = typeof import('plotly.js');

// Plotly's own buttons and tips are small and need a mouse, so the screens have their own.
const CONFIG: Partial<Config> = { displayModeBar: false, showTips: false, doubleClick: false, scrollZoom: false };

async function loadPlotly(): Promise<Plotly> {
  return (await import('plotly.js-cartesian-dist-min')).default;
}

interface PlotProps {
  /** What it shows, for those who cannot see it. */
  label: string;
  data: Data[];
  layout: Partial<Layout>;
  onZoom?(from: number, to: number): void;
  onPick?(x: number): void;
  /** Drawn under the plot. */
  children?: ComponentChildren;
}

export function Plot(props: PlotProps): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;

  function listen(plot: PlotlyHTMLElement): void {
    plot.on('plotly_relayout', (change: PlotRelayoutEvent) => {
      const [from, to] = [change['xaxis.range[0]'], change['xaxis.range[1]']];
      if (from !== undefined && to !== undefined) latest.current.onZoom?.(Number(from), Number(to));
    });
    plot.on('plotly_click', ({ points }) => latest.current.onPick?.(Number(points[0]?.x)));
  }
  async function draw(): Promise<void> {
    const plotly = await loadPlotly();
    const box = element.current;
    if (!box?.isConnected || box.clientWidth === 0) return;
    const fresh = !('on' in box);
    const { data, layout } = latest.current;
    const plot = await plotly.react(box, data, { ...layout, width: box.clientWidth, height: box.clientHeight }, CONFIG);
    if (fresh) listen(plot);
  }

  useEffect(() => {
    attempt(draw);
  }, [props.data, props.layout]);
  useLayoutEffect(() => {
    const box = element.current as HTMLDivElement;
    const resizes = new ResizeObserver(() => attempt(draw));
    resizes.observe(box);
    return () => {
      resizes.disconnect();
      attempt(async () => (await loadPlotly()).purge(box));
    };
  }, []);
  return (
    <div class="plot" role="img" aria-label={props.label}>
      {props.children}
      <div ref={element} />
    </div>
  );
}

const PICTURE_SCALE = 2;

/**
 * The first plot inside `container` as a PNG. Plotly's own export writes style attributes, which the content security
 * policy forbids, so its layers are drawn on a canvas here.
 */
export async function plotPicture(container: HTMLElement): Promise<Blob> {
  const box = container.querySelector('.js-plotly-plot') as HTMLElement;
  const canvas = new OffscreenCanvas(box.clientWidth * PICTURE_SCALE, box.clientHeight * PICTURE_SCALE);
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.scale(PICTURE_SCALE, PICTURE_SCALE);
  context.fillStyle = colour('panel');
  context.fillRect(0, 0, box.clientWidth, box.clientHeight);
  const sweep = container.querySelector<HTMLCanvasElement>('.sweep-layer');
  if (sweep) context.drawImage(sweep, MARGIN.l, MARGIN.t);
  for (const layer of box.querySelectorAll('.main-svg')) {
    const image = new Image();
    image.src = URL.createObjectURL(
      new Blob([new XMLSerializer().serializeToString(layer)], { type: 'image/svg+xml' }),
    );
    await image.decode().finally(() => URL.revokeObjectURL(image.src));
    context.drawImage(image, 0, 0, box.clientWidth, box.clientHeight);
  }
  return canvas.convertToBlob({ type: 'image/png' });
}
