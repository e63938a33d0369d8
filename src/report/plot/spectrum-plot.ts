import type { Analysis } from '../../checks/analysis-schema.ts';
import type { Band, Limit, RuleSet } from '../../rules/rule-set.ts';
import { type Capture, contains, overlaps, spanOf } from '../../spectrum/capture.ts';
import { spansMissed } from '../../spectrum/gaps.ts';
import { widened, widthOf } from '../../spectrum/resolution.ts';
import { highest, quantile } from '../../spectrum/statistics.ts';
import { averageTrace, maxHoldTrace } from '../../spectrum/traces.ts';
import { formatFrequency, formatSpan } from '../../spectrum/units.ts';
import { axes, type Frame, label, line, textWidth, traceLines, xOf, yOf } from './axes.ts';
import type { Drawing, Point, Shape } from './drawing.ts';
import { findingMarks, KINDS, mark } from './markers.ts';

const COLOURS = {
  average: '#1d4ed8',
  held: '#a5b4cb',
  baseline: '#d99a2b',
  limit: '#c81e1e',
  judged: '#e9f2fb',
  other: '#f4f5f7',
};
/** Room over the highest signal for its mark and its label. */
const HEADROOM_SHARE = 0.16;
const WIDEST_RANGE_DB = 160;

interface PlotInput {
  capture: Capture;
  offsetDb: number;
  analysis: Analysis;
  rules: RuleSet;
  /** The baseline's max hold, which is stored as it was at the booster's port. */
  baseline?: Capture;
  width: number;
  height: number;
}

interface Trace {
  name: string;
  colour: string;
  frequenciesHz: Float64Array;
  levels: Float64Array;
}

/** The trace at the booster's port, with the bands, the limits and the findings marked. */
export function spectrumPlot(input: PlotInput): Drawing {
  const { capture, analysis, rules, width, height } = input;
  const span = widthOf(spanOf(capture)) > 0 ? spanOf(capture) : widened(spanOf(capture), 1e3);
  const traces = tracesOf(input);
  const findings = analysis.findings.filter(({ frequencyHz }) => contains(span, frequencyHz));
  const limits = rules.limits.filter(
    ({ id, quantity, plane, startHz = 0, stopHz = Infinity }) =>
      capture.unit === 'dBm' &&
      quantity === 'spurious' &&
      plane === 'port' &&
      overlaps({ startHz, stopHz }, span) &&
      analysis.limits.some((row) => row.id === id),
  );

  const size = Math.max(6.5, Math.min(12, width / 75));
  const levels = [...findings.map(({ level }) => level), ...limits.map(({ limit }) => limit)];
  const sides: Frame = {
    left: 3.6 * size,
    right: width - 1.5 * size,
    top: 2 * size,
    bottom: 0,
    size,
    span,
    ...rangeOf(traces, levels),
  };
  const entries = legendEntries(sides, traces, limits, findings);
  const frame = { ...sides, bottom: height - (2.3 + 1.5 * ((entries.at(-1)?.row ?? 0) + 1)) * size };
  const bands = rules.bands.filter((band) => overlaps(band, span));
  const judged = rules.bands.filter(({ id }) => analysis.bands.includes(id));
  const passed = rules.bands.filter((band) => judged.some(({ link }) => link === band.link));

  return {
    width,
    height,
    title: `Spectrum of ${formatSpan(span)} at the booster's port: ${analysis.verdict}`,
    shapes: [
      { type: 'rectangle', x: 0, y: 0, width, height, fill: '#ffffff' },
      ...bands.flatMap((band) => bandShapes(frame, band, judged.includes(band))),
      ...axes(frame, capture.unit),
      ...traces.flatMap((trace) => traceLines(frame, trace.frequenciesHz, trace.levels, trace.colour)),
      ...limits.flatMap((limit) => limitLines(frame, limit, passed)),
      ...findingMarks(frame, findings),
      ...(analysis.simulated
        ? [label(frame, [frame.right - size / 2, frame.top + 1.3 * size], 'SIMULATED', 'end', COLOURS.limit)]
        : []),
      ...entries.flatMap(({ x, row, draw }) => draw([x, frame.bottom + (3 + 1.5 * row) * size])),
    ],
  };
}

function tracesOf({ capture, offsetDb, baseline }: PlotInput): Trace[] {
  const trace = (name: string, colour: string, of: Capture, levels: Float64Array, byDb: number): Trace => ({
    name,
    colour,
    frequenciesHz: of.frequenciesHz,
    levels: levels.map((level) => level + byDb),
  });
  const several = capture.sweeps.length > 1;
  const hasHeld = several || (capture.otherTraces?.length ?? 0) > 0;
  return [
    ...(hasHeld ? [trace('max hold', COLOURS.held, capture, maxHoldTrace(capture), offsetDb)] : []),
    ...(baseline?.unit === capture.unit
      ? [trace('baseline max hold', COLOURS.baseline, baseline, maxHoldTrace(baseline), 0)]
      : []),
    trace(several ? 'average' : 'trace', COLOURS.average, capture, averageTrace(capture), offsetDb),
  ];
}

/** The deepest nulls of the noise are left under the frame. */
function rangeOf(traces: readonly Trace[], levels: readonly number[]): Pick<Frame, 'lowest' | 'highest'> {
  const finite = traces.map((trace) => trace.levels.filter(Number.isFinite)).filter(({ length }) => length > 0);
  if (finite.length === 0) return { lowest: -100, highest: 0 };
  const top = Math.max(highest(levels), ...finite.map(highest));
  const bottom = Math.max(top - WIDEST_RANGE_DB, Math.min(...finite.map((each) => quantile(each, 0.01))));
  const lowest = 10 * Math.floor(bottom / 10 - 0.2);
  return { lowest, highest: top + HEADROOM_SHARE * (top - lowest) };
}

function bandShapes(frame: Frame, band: Band, judged: boolean): Shape[] {
  const [from, to] = [xOf(frame, band.startHz), xOf(frame, band.stopHz)];
  const fill = judged ? COLOURS.judged : COLOURS.other;
  const name = [band.name, band.id].find((text) => textWidth(frame, text) <= to - from);
  return [
    { type: 'rectangle', x: from, y: frame.top, width: to - from, height: frame.bottom - frame.top, fill },
    ...(name ? [label(frame, [(from + to) / 2, frame.top - 0.6 * frame.size], name, 'middle')] : []),
  ];
}

function limitLines(frame: Frame, limit: Limit, passed: readonly Band[]): Shape[] {
  const { startHz, stopHz } = frame.span;
  const range = { startHz: Math.max(startHz, limit.startHz ?? 0), stopHz: Math.min(stopHz, limit.stopHz ?? Infinity) };
  const y = yOf(frame, limit.limit);
  return spansMissed(range, passed).map((part) =>
    line([xOf(frame, part.startHz), y], [xOf(frame, part.stopHz), y], COLOURS.limit, 1, 4),
  );
}

interface LegendEntry {
  x: number;
  row: number;
  draw(place: Point): Shape[];
}

function legendEntries(
  frame: Frame,
  traces: readonly Trace[],
  limits: readonly Limit[],
  findings: Analysis['findings'],
): LegendEntry[] {
  const { size } = frame;
  const stroke =
    (colour: string, dash?: number) =>
    ([x, y]: Point): Shape =>
      line([x - 0.6 * size, y], [x + 0.6 * size, y], colour, 1.5, dash);
  const keys = [
    ...traces.toReversed().map(({ name, colour }) => ({ name, symbol: stroke(colour) })),
    ...limits.map(({ limit, bandwidthHz }) => ({
      name: `limit, ${limit} dBm${bandwidthHz ? ` in ${formatFrequency(bandwidthHz)}` : ''}`,
      symbol: stroke(COLOURS.limit, 3),
    })),
    ...KINDS.filter((kind) => findings.some((finding) => finding.kind === kind)).map((kind) => ({
      name: kind,
      symbol: (place: Point): Shape => mark(frame, kind, place),
    })),
  ];
  let [next, row] = [frame.left, 0];
  return keys.map(({ name, symbol }) => {
    const width = textWidth(frame, name) + 2.6 * size;
    if (next + width > frame.right + size && next > frame.left) [next, row] = [frame.left, row + 1];
    next += width;
    const draw = ([x, y]: Point): Shape[] => [
      symbol([x + 0.6 * size, y - size / 3]),
      label(frame, [x + 1.6 * size, y], name, 'start'),
    ];
    return { x: next - width, row, draw };
  });
}
