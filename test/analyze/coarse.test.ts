import { expect, test } from 'vitest';
import { analyze } from '../../src/checks/analyze.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';

test.each([1e5, 2e6, 3e7, 4e8])('a trace with %d Hz between its points is inconclusive', (stepHz) => {
  const frequenciesHz = Float64Array.from({ length: 1.2e9 / stepHz + 1 }, (_, index) => index * stepHz);
  const sweeps = [frequenciesHz.map((_, index) => -90 + Math.sin(index * index))];
  const capture = { unit: 'dBm', rbwHz: 3e3, frequenciesHz, sweeps };
  expect(analyze(capture, { rules: DEFAULT_RULES, bands: ['800-dl'] }).verdict).toBe('inconclusive');
});
