import type { Annotations, Data, Layout, Shape } from 'plotly.js';
import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { Finding } from '../../src/checks/analysis-schema.ts';
import type { RuleSet } from '../../src/rules/rule-set.ts';
import { contains, overlaps, type Span } from '../../src/spectrum/capture.ts';
import { formatSpan } from '../../src/spectrum/units.ts';
import { theme } from '../state/theme.ts';
import { limitLines } from './limit-lines.ts';
import { axis, colour, frame, plain } from './look.ts';
import { Plot } from './plot.tsx';
import { SweepLayer } from './sweep-layer.tsx';
import { type LevelRange, levelRange, type Trace, thinned } from './thin.ts';

/** About one column for each pixel of the widest plot. */
const COLUMNS = 800;
/** More labels than this hide the trace. The list beside the plot has them all. */
const MOST_LABELS = 8;
/** Labels closer than this share of the width would overlap. */
const LABEL_WIDTH = 0.15;
/** A live trace keeps its axis until it has this much room to spare, so that the axis does not jump with the noise. */
const AXIS_SLACK_DB = 20;
/** Holds and labels change slowly. */
const LIVE_REDRAW_MS = 700;

export interface NamedTrace extends Trace {
  name: string;
  /** Its colour in theme.css. */
  pen: 'trace' | 'trace-hold' | 'trace-average' | 'trace-overlay';
}

export interface Marker {
  frequencyHz: number;
  level: number;
}

interface SpectrumPlotProps {
  traces: NamedTrace[];
  /** A trace that changes many times a second. */
  liveSweep?: NamedTrace;
  unit: string;
  view: Span;
  rules: RuleSet;
  /** The bands that the port passes, where limits on emissions do not apply. Left out, no limit is drawn. */
  passedBands?: readonly string[];
  findings?: Finding[];
  markers?: Marker[];
  onView?(view: Span): void;
  onPick?(frequencyHz: number): void;
}

function bandShapes(rules: RuleSet, view: Span): Partial<Shape>[] {
  return rules.bands
    .filter((band) => overlaps(band, view))
    .map((band) => ({
      type: 'rect',
      layer: 'below',
      yref: 'paper',
      x0: Math.max(band.startHz, view.startHz) / 1e6,
      x1: Math.min(band.stopHz, view.stopHz) / 1e6,
      y0: 0,
      y1: 1,
      line: { width: 0 },
      fillcolor: colour('band'),
      label: { text: plain(band.id), textposition: 'bottom left', font: { size: 11, color: colour('muted') } },
    }));
}

/** The worst findings first, then the strongest, as far as they have room. */
function findingLabels(findings: Finding[], view: Span): Partial<Annotations>[] {
  const rank = (finding: Finding): number => ['fail', 'inconclusive', 'pass'].indexOf(finding.verdict);
  const roomHz = (view.stopHz - view.startHz) * LABEL_WIDTH;
  const labelled: Finding[] = [];
  for (const finding of findings.toSorted((a, b) => rank(a) - rank(b) || b.level - a.level)) {
    const crowded = labelled.some((other) => Math.abs(other.frequencyHz - finding.frequencyHz) < roomHz);
    if (contains(view, finding.frequencyHz) && !crowded) labelled.push(finding);
  }
  return labelled.slice(0, MOST_LABELS).map(({ kind, frequencyHz, level, verdict }) => {
    const ink = colour(verdict === 'pass' ? 'muted' : verdict);
    // A label at the edge of the view would cover the axis, or be cut off.
    const [nearStart, nearStop] = [frequencyHz - view.startHz < roomHz / 2, view.stopHz - frequencyHz < roomHz / 2];
    const arrow = { ax: 0, ay: -18, arrowhead: 0, arrowwidth: 1, arrowcolor: ink, standoff: 3 };
    return {
      x: frequencyHz / 1e6,
      y: level,
      text: kind,
      xanchor: nearStart ? 'left' : nearStop ? 'right' : 'center',
      bgcolor: colour('panel'),
      opacity: 0.9,
      font: { size: 12, color: ink, weight: verdict === 'pass' ? 400 : 700 },
      ...arrow,
    };
  });
}

function markerPoints(markers: Marker[]): Data {
  return {
    x: markers.map((marker) => marker.frequencyHz / 1e6),
    y: markers.map((marker) => marker.level),
    text: markers.map((_, index) => `M${index + 1}`),
    mode: 'text+markers',
    textposition: 'middle right',
    textfont: { color: colour('ink') },
    marker: { symbol: 'diamond', size: 11, color: colour('panel'), line: { color: colour('ink'), width: 2 } },
    showlegend: false,
    hoverinfo: 'skip',
  };
}

function steadyRange(needed: LevelRange, held: LevelRange | undefined): LevelRange {
  const spare = held ? [needed[0] - held[0], held[1] - needed[1]] : [];
  return held && spare.every((db) => db >= 0 && db <= AXIS_SLACK_DB) ? held : needed;
}

function figureOf(
  props: SpectrumPlotProps,
  held: LevelRange | undefined,
): { data: Data[]; layout: Partial<Layout>; range: LevelRange } {
  const { traces, liveSweep, unit, view, rules, passedBands, findings = [], markers = [] } = props;
  const line = (trace: NamedTrace): Data & { y: number[] } => ({
    ...thinned(trace, view, COLUMNS),
    name: plain(trace.name),
    mode: 'lines',
    line: { color: colour(trace.pen), width: 1 },
    hovertemplate: '%{x:.4f} MHz, %{y:.1f}<extra></extra>',
  });
  const limits = (unit === 'dBm' && passedBands ? limitLines(rules, passedBands, view) : []).map((limit) => ({
    ...limit,
    name: plain(limit.name),
    mode: 'lines' as const,
    line: { color: colour('fail'), width: 1.5, dash: 'dash' as const },
    hoverinfo: 'skip' as const,
  }));
  const lines = traces.map(line);
  const live = liveSweep ? [line(liveSweep)] : [];
  const range = steadyRange(levelRange([...lines, ...live, ...limits].flatMap(({ y }) => y)), held);
  // Plotly has the live sweep's name for the legend, and none of its points.
  const legend = live.map((trace) => ({ ...trace, x: [null], y: [null] }) as Data);
  const layout: Partial<Layout> = {
    ...frame(),
    xaxis: { ...axis('MHz'), range: [view.startHz / 1e6, view.stopHz / 1e6], fixedrange: !props.onView },
    yaxis: { ...axis(unit), range: [...range], fixedrange: true },
    shapes: bandShapes(rules, view),
    annotations: findingLabels(findings, view),
    hovermode: 'closest',
    hoverdistance: -1,
  };
  return { data: [...legend, ...lines, ...limits, markerPoints(markers)], layout, range };
}

export function SpectrumPlot(props: SpectrumPlotProps): JSX.Element {
  const { traces, liveSweep, view, markers = [] } = props;
  const held = useRef<LevelRange | undefined>(undefined);
  // With a live sweep the rest is redrawn by the clock, and at once for what the user changes.
  const asked = [view, traces.map(({ name }) => name), markers.map(({ frequencyHz }) => frequencyHz), theme.value];
  const moment = liveSweep ? JSON.stringify([Math.floor(performance.now() / LIVE_REDRAW_MS), asked]) : {};
  const { data, layout, range } = useMemo(() => figureOf(props, held.current), [moment]);
  held.current = range;
  return (
    <Plot
      label={`Spectrum, ${formatSpan(view)}`}
      data={data}
      layout={layout}
      onZoom={(from, to) => props.onView?.({ startHz: from * 1e6, stopHz: to * 1e6 })}
      onPick={(mhz) => props.onPick?.(mhz * 1e6)}
    >
      {liveSweep && <SweepLayer trace={liveSweep} view={view} range={range} ink={colour(liveSweep.pen)} />}
    </Plot>
  );
}
