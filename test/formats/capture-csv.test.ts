import fc from 'fast-check';
import { expect, test } from 'vitest';
import { captureFromCsv, captureToCsv } from '../../src/formats/capture-csv.ts';
import { untouchedCapture } from '../../src/formats/capture-fast.ts';
import { toCsv } from '../../src/formats/csv-writer.ts';
import { readTable } from '../../src/formats/table.ts';
import { readPlainTable } from '../../src/formats/traces/plain-table.ts';

const levels = (...values) => Float64Array.from(values);
const FULL = {
  unit: 'dBFS',
  response: false,
  rbwHz: 878.90625,
  noiseBandwidthHz: 915.5,
  vbwHz: 30000,
  detector: 'rms',
  traceMode: 'write',
  attenuationDb: 10,
  referenceLevelDbm: -20.125,
  preamp: false,
  appliedOffsetDb: 30,
  overloaded: true,
  watchedS: 1.234,
  segments: 2,
  instrument: 'Maker,Model 7, 123;A.01',
  takenAt: '2026-03-01T10:00:00.000Z',
  simulated: true,
  iq: {
    sampleRateHz: 1e7,
    centerHz: 772e6,
    sliceS: 0.5,
    spectraPerSlice: 12,
    dcOffsetDbfs: -41.5,
    slices: [
      { startS: 0, durationS: 0.5, spectra: 600 },
      { startS: 0.25, durationS: 0.01, spectra: 12, burst: true },
    ],
  },
  notes: ['One, two', 'Three'],
  frequenciesHz: levels(851e6, 851012500.125, 5e9),
  sweeps: [levels(-84.12, Number.NaN, 0), levels(-0.05, 12.3, Number.NaN)],
  otherTraces: [
    { mode: 'max-hold', levels: levels(-1, 13, 2) },
    { mode: undefined, levels: levels(-3, -4, -5) },
    { mode: 'min-hold', levels: levels(-90, -91, -92) },
  ],
};

test('every setting and level comes back, and writing again gives the same text', () => {
  const text = captureToCsv(FULL);
  expect(captureFromCsv(text, 'a.csv')).toEqual(FULL);
  expect(captureToCsv(captureFromCsv(text, 'a.csv'))).toBe(text);
});

test.each(['rms', 'peak', 'sample', 'normal', 'average', 'min'])('the %s detector comes back', (detector) => {
  expect(captureFromCsv(captureToCsv({ ...FULL, detector }), 'a.csv').detector).toBe(detector);
});

test('any text comes back, and opens no formula in a spreadsheet', () => {
  const nasty = fc.string({ unit: fc.constantFrom(...'a1 ,;"\\\n\r\t=+-@#:é\0u'), maxLength: 12 });
  fc.assert(
    fc.property(nasty, (note) => {
      const text = captureToCsv({ ...FULL, notes: [note], instrument: note });
      expect(captureFromCsv(text, 'a.csv')).toMatchObject({ notes: [note], instrument: note });
      expect(text).not.toMatch(/^#.*[,;\t] *[=+\-@]/m);
    }),
    { numRuns: 400 },
  );
});

test('a file cut at any byte is refused', () => {
  const text = captureToCsv({
    ...FULL,
    otherTraces: undefined,
    sweeps: [levels(-80, -81, -82), levels(-83, -84, -85)],
  });
  for (let length = 1; length < text.length - 1; length++) {
    expect(() => captureFromCsv(text.slice(0, length), 'a.csv'), `${length} bytes`).toThrow(/a\.csv/);
  }
});

test('a file from a newer version is refused', () => {
  const text = captureToCsv(FULL).replace('capture 1', 'capture 2');
  expect(() => captureFromCsv(text, 'a.csv')).toThrow(/line 1: a newer bdacheck/);
});

test('text stays text in a spreadsheet, and numbers stay numbers', () => {
  expect(toCsv([['=1+1', -3.5, 'a,b', null, '@x\ny']])).toBe(`"'=1+1",-3.5,"a,b",,"'@x\ny"\n`);
});

test('the fast reader takes what we wrote, and whatever it takes, it reads as the tolerant one does', () => {
  const whole = captureToCsv(FULL);
  expect(untouchedCapture(whole, 'a.csv')).toEqual(FULL);
  for (let at = whole.indexOf('frequency_hz'); at < whole.length; at++) {
    for (const piece of ['', '7', '-', '.', ',', '\n', '99', ' ']) {
      const text = whole.slice(0, at) + piece + whole.slice(at + 1);
      const fast = untouchedCapture(text, 'a.csv');
      if (fast) expect(fast, text.slice(-200)).toEqual(readPlainTable(readTable(text, 'a.csv')).capture);
    }
  }
});
