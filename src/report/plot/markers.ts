import type { Finding } from '../../checks/analysis-schema.ts';
import { rounded } from '../../spectrum/units.ts';
import { type Frame, label, textWidth, xOf, yOf } from './axes.ts';
import type { Point, Shape } from './drawing.ts';

const MOST_LABELS = 6;

/** Each kind has its own outline as well as its own colour, for a report that is printed in grey. */
const MARKS: Record<Finding['kind'], { colour: string; outline: Point[] }> = {
  oscillation: { colour: '#c81e1e', outline: polygon(3, 0.5, 1.4) },
  spurious: { colour: '#9c27b0', outline: polygon(4, 0, 1.2) },
  unexplained: { colour: '#b45309', outline: polygon(4, 0.125, 1.1) },
  intermodulation: { colour: '#0e7490', outline: polygon(3, 0, 0.9) },
  carrier: { colour: '#15803d', outline: polygon(12, 0, 0.7) },
  ambient: { colour: '#52606d', outline: polygon(4, 0.125, 1).map(([x, y]) => [1.3 * x, y / 2]) },
};

export const KINDS = Object.keys(MARKS) as Finding['kind'][];

/** With a corner at the top, unless it is turned by a share of a full turn. */
function polygon(corners: number, turn: number, radius: number): Point[] {
  return Array.from({ length: corners }, (_, corner) => {
    const angle = 2 * Math.PI * (corner / corners + turn);
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

export function mark(frame: Frame, kind: Finding['kind'], [x, y]: Point): Shape {
  const scale = 0.4 * frame.size;
  return {
    type: 'path',
    points: MARKS[kind].outline.map(([dx, dy]) => [x + scale * dx, y + scale * dy]),
    fill: MARKS[kind].colour,
  };
}

/** A mark over every finding, and its frequency beside the strongest of those that did not pass. */
export function findingMarks(frame: Frame, findings: readonly Finding[]): Shape[] {
  const placeOf = ({ frequencyHz, level }: Finding): Point => [
    xOf(frame, frequencyHz),
    yOf(frame, level) - 0.6 * frame.size,
  ];
  const ordered = findings.toSorted((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || b.level - a.level);

  const labels: Shape[] = [];
  const taken: Point[] = [];
  for (const finding of ordered.filter(({ verdict }) => verdict !== 'pass')) {
    const text = `${rounded(finding.frequencyHz / 1e6, 4)}`;
    const half = textWidth(frame, text) / 2 + 1;
    const [markX, markY] = placeOf(finding);
    const place: Point = [Math.max(frame.left + half, Math.min(frame.right - half, markX)), markY - 0.7 * frame.size];
    const collides = taken.some(
      ([x, y]) => Math.abs(x - place[0]) < 2.2 * half && Math.abs(y - place[1]) < 1.8 * frame.size,
    );
    if (collides || taken.length === MOST_LABELS) continue;
    taken.push(place);
    labels.push(label(frame, place, text, 'middle', MARKS[finding.kind].colour));
  }
  return [...ordered.toReversed().map((finding) => mark(frame, finding.kind, placeOf(finding))), ...labels];
}
