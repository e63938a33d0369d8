import type { Capture } from '../spectrum/capture.ts';
import { rounded } from '../spectrum/units.ts';
import { untouchedCapture } from './capture-fast.ts';
import { headerLines } from './capture-header.ts';
import { readTable } from './table.ts';
import { readPlainTable } from './traces/plain-table.ts';

/** Our own capture file: settings in `#` lines, then a row for each frequency, with levels to 0.01 dB. */
export function captureToCsv(capture: Capture): string {
  const others = capture.otherTraces ?? [];
  const heading = [
    'frequency_hz',
    ...capture.sweeps.map((_, index) => `sweep_${index + 1}`),
    ...others.map(({ mode }, index) => `trace_${index + 1}${mode ? `_${mode.replace('-', '_')}` : ''}`),
  ];
  const columns = [...capture.sweeps, ...others.map((trace) => trace.levels)];
  const lines = [...headerLines({ ...capture, points: capture.frequenciesHz.length }), heading.join(',')];
  capture.frequenciesHz.forEach((hz, point) => {
    let line = String(rounded(hz, 3));
    for (const levels of columns) line += levelCell(levels[point] as number);
    lines.push(line);
  });
  return `${lines.join('\n')}\n`;
}

/** Reads our own capture file, or any plain table of frequency and level. */
export function captureFromCsv(text: string, name: string): Capture {
  return untouchedCapture(text, name) ?? readPlainTable(readTable(text, name)).capture;
}

const FRACTIONS = Array.from({ length: 100 }, (_, hundredths) => `.${String(hundredths).padStart(2, '0')}`);

/** A comma and the level. Whole-number arithmetic is several times faster than `toFixed`. */
function levelCell(level: number): string {
  if (!Number.isFinite(level)) return ',nan';
  const hundredths = Math.round(level * 100);
  const size = Math.abs(hundredths);
  return (hundredths < 0 ? ',-' : ',') + Math.floor(size / 100) + FRACTIONS[size % 100];
}
