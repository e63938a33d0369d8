import type { Capture } from '../spectrum/capture.ts';
import { readTable } from './table.ts';
import { readPlainTable } from './traces/plain-table.ts';
import { MAX_LEVELS, MAX_POINTS } from './traces/points.ts';

// A record holds hundreds of captures, all exactly as bdacheck wrote them. This reads such text digit by digit, many
// times faster than the tolerant reader, and leaves anything that is the least bit different to that reader.

const START = /^# format: bdacheck-capture 1\n# points: (\d+)\n# unit: (dBm|dBFS|dB)\n/;
const LINE_END = 0x0a;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
/** Beyond 400 dB lie filler values, which the tolerant reader knows how to treat. */
const MAX_HUNDREDTHS = 40_000;

/** Undefined unless the text is whole and untouched. */
export function untouchedCapture(text: string, name: string): Capture | undefined {
  const points = Number(START.exec(text)?.[1]);
  const headingAt = text.indexOf('\nfrequency_hz,') + 1;
  const bodyAt = text.indexOf('\n', headingAt) + 1;
  if (!(points >= 2 && points <= MAX_POINTS) || headingAt === 0 || bodyAt === 0) return undefined;
  const titles = text
    .slice(headingAt, bodyAt - 1)
    .split(',')
    .slice(1);
  const inOrder = titles.every((title, at) => title === `sweep_${at + 1}` || (at > 0 && /^trace_\d+\w*$/.test(title)));
  const sweeps = titles.filter((title) => title.startsWith('sweep')).length;
  const fits = points * titles.length <= Math.min(MAX_LEVELS, text.length);
  const onlyComments = !/^[^#]/m.test(text.slice(0, headingAt));
  if (!inOrder || titles[sweeps - 1] !== `sweep_${sweeps}` || !fits || !onlyComments) return undefined;

  const frequenciesHz = new Float64Array(points);
  const columns = titles.map(() => new Float64Array(points));
  if (!scanRows(text, bodyAt, frequenciesHz, columns)) return undefined;

  // The settings come from the tolerant reader, which is shown the header over two rows of zeros.
  const zeros = ',0'.repeat(titles.length);
  const sample = `${text.slice(0, bodyAt).replace(/# points: \d+/, '# points: 2')}1${zeros}\n2${zeros}\n`;
  const { capture } = readPlainTable(readTable(sample, name, ','));
  const otherTraces = capture.otherTraces?.map(({ mode }, at) => ({
    mode,
    levels: columns[sweeps + at] as Float64Array,
  }));
  return { ...capture, frequenciesHz, sweeps: columns.slice(0, sweeps), ...(otherTraces && { otherTraces }) };
}

function scanRows(text: string, start: number, frequenciesHz: Float64Array, columns: Float64Array[]): boolean {
  let at = start;
  for (let point = 0; point < frequenciesHz.length; point++) {
    const written = text.slice(at, text.indexOf(',', at));
    const hz = Number(written);
    if (!/^\d{1,12}(?:\.\d+)?$/.test(written) || hz <= (frequenciesHz[point - 1] ?? -1)) return false;
    frequenciesHz[point] = hz;
    at += written.length;

    for (const levels of columns) {
      if (text.charCodeAt(at++) !== COMMA) return false;
      const isNegative = text.charCodeAt(at) === MINUS;
      if (isNegative) at++;
      else if (text.startsWith('nan', at)) {
        levels[point] = Number.NaN;
        at += 3;
        continue;
      }
      let hundredths = 0;
      for (; text.charCodeAt(at) !== POINT && hundredths < MAX_HUNDREDTHS; at++)
        hundredths = 10 * hundredths + digitAt(text, at);
      hundredths = 100 * hundredths + 10 * digitAt(text, at + 1) + digitAt(text, at + 2);
      if (hundredths >= MAX_HUNDREDTHS) return false;
      levels[point] = (isNegative ? -hundredths : hundredths) / 100;
      at += 3;
    }
    if (text.charCodeAt(at++) !== LINE_END) return false;
  }
  return at === text.length;
}

/** Anything but a digit gives a value that puts the level out of range. */
function digitAt(text: string, at: number): number {
  const digit = text.charCodeAt(at) - ZERO;
  return digit >= 0 && digit <= 9 ? digit : MAX_HUNDREDTHS;
}
