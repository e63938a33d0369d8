import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SweepFeed } from '../../main/server/bench/sweep-feed.ts';
import { unpackCapture, unpackLevels } from '../../main/server/packed-capture.ts';
import { inAppWords } from '../../renderer/components/app-words.ts';
import { typedNumber } from '../../renderer/components/typed-number.ts';
import { limitLines } from '../../renderer/plot/limit-lines.ts';
import { thinned } from '../../renderer/plot/thin.ts';
import {
  finerGrid,
  gridOf,
  nextArea,
  resized,
  withArea,
  withImported,
} from '../../renderer/screens/coverage/grid-edits.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';

test('numbers are read as people type them, and nothing else is', () => {
  expect(['-95', '−95', ' –95,0 ', '+.5'].map((text) => typedNumber(text))).toEqual([-95, -95, -95, 0.5]);
  expect(typedNumber('851.0125', 6)).toBe(851_012_500);
  for (const text of ['', '-', '9 5', '0x10', '1e3', '1,2,3']) expect(typedNumber(text), text).toBeNaN();
});

test("a message names the app's field in place of a flag, and leaves other text alone", () => {
  expect(inAppWords('Give it with --rbw, or name it with --band.')).toBe(
    'Give it with the setting “RBW”, or name it with the setting “Band”.',
  );
  expect(inAppWords('roof--band.csv has no --bandwidth')).toBe('roof--band.csv has no --bandwidth');
});

describe('the plot', () => {
  test('never loses a line one bin wide, even among missing bins', () => {
    const frequenciesHz = Float64Array.from({ length: 5000 }, (_, index) => 850e6 + index * 1e3);
    fc.assert(
      fc.property(fc.nat(4999), fc.integer({ min: 1, max: 900 }), (at, columns) => {
        const levels = frequenciesHz.map((_, index) => (index === at ? -10 : index % 3 ? -90 : Number.NaN));
        const { x, y } = thinned({ frequenciesHz, levels }, { startHz: 850e6, stopHz: 855e6 }, columns);
        expect(x[y.indexOf(-10)]).toBe(frequenciesHz[at] / 1e6);
        expect(x.length).toBeLessThanOrEqual(2 * columns);
      }),
    );
  });

  test('draws the emission limit everywhere but in the bands that the port passes', () => {
    const lines = limitLines(DEFAULT_RULES, ['700-ul', '800-ul'], { startHz: 790e6, stopHz: 830e6 });
    expect(lines).toHaveLength(1);
    expect(lines[0].x.filter((_, index) => lines[0].y[index] === -13)).toEqual([790, 799, 805, 806, 824, 830]);
  });

  test('holds a burst from a live sweep that the screen never fetched', async () => {
    const feed = new SweepFeed();
    const frequenciesHz = Float64Array.of(851e6, 851_012_500);
    for (const level of [-90, -20, -90])
      feed.add({ unit: 'dBm', frequenciesHz, sweeps: [Float64Array.of(level, Number.NaN)] }, 30);
    const { latest } = await feed.frameAfter(-1);
    expect([...unpackLevels(latest.maxHold)]).toEqual([-20, Number.NaN]);
    expect(unpackCapture(latest.capture)).toMatchObject({ frequenciesHz, sweeps: [Float64Array.of(-90, Number.NaN)] });
  });
});

describe('the grid', () => {
  const corner = { row: 4, column: 5 };

  test('cannot be shrunk over a failed area', () => {
    const grid = withArea(gridOf(20), corner, { ...corner, talkTest: 'fail' });
    expect(() => resized(grid, { rows: 3, columns: 7 })).toThrow('Row 4, column 5');
    expect(resized(grid, { rows: 4, columns: 6 }).areas).toHaveLength(24);
  });

  test('that is imported keeps the critical areas, and replaces no result', () => {
    const floor = (area) => ({ name: 'Garage', first: withArea(gridOf(20), corner, { ...corner, ...area }) });
    const [filled] = withImported([floor({ critical: true })], [floor({ talkTest: 'fail' })]);
    expect(filled.first.areas.at(-1)).toEqual({ ...corner, talkTest: 'fail', critical: true });
    expect(() => withImported([filled], [floor({ talkTest: 'pass' })])).toThrow('has results already');
  });

  test('passes over cells outside the building', () => {
    expect(nextArea(withArea(gridOf(20), { row: 2, column: 1 }, undefined), { row: 1, column: 5 })).toEqual({
      row: 2,
      column: 2,
    });
  });

  test('for a retest keeps the outline and the critical areas, and no result', () => {
    const outlined = withArea(resized(gridOf(20), { rows: 3, columns: 7 }), { row: 1, column: 1 }, undefined);
    const first = withArea(outlined, { row: 2, column: 2 }, { row: 2, column: 2, critical: true, talkTest: 'pass' });
    const { areas } = finerGrid(first, 40);
    expect(areas).toHaveLength(40);
    expect(areas.filter(({ critical }) => critical)).toEqual([3, 4].map((row) => ({ row, column: 2, critical: true })));
  });
});
