import { expect, test } from 'vitest';
import { captureFromCsv, captureToCsv } from '../../src/formats/capture-csv.ts';
import { openCapture } from '../../src/formats/open.ts';
import { parseTrace } from '../../src/formats/traces/recognize.ts';
import { encode, sigmfPair, signal } from '../support/iq-files.ts';
import { LEVELS, TRACE_FILES } from '../support/trace-files.ts';

// Faults that people have met with other programs.

const read = (text) => parseTrace(Buffer.from(text), 'a.csv').capture;
const logRow = (time, lowMHz, levels) =>
  `2026-03-01, 10:00:${time}, ${lowMHz}000000, ${lowMHz + 5}000000, 2500000.00, 20, ${levels}\n`;

test('a trace fetched as a block: the framing goes, two level columns are one trace, and the rows are counted', () => {
  const framed = (text) => `#${String(text.length).length}${text.length}${text}\n`;
  const { text } = TRACE_FILES['R&S DAT'];
  expect(read(framed(text)).sweeps).toEqual([Float64Array.from(LEVELS)]);
  expect(() => read(framed(text.replace(/851500000.*\r\n/, '')))).toThrow(/10 of its 11 points/);
});

test('frequencies past 2³¹ and 2³² Hz stay exact', () => {
  const hz = [2 ** 31 - 1, 2 ** 31 + 1, 2 ** 32 + 1, 2 ** 35 + 0.5];
  const capture = read(hz.map((at) => `${at},-80\n`).join(''));
  expect([...captureFromCsv(captureToCsv(capture), 'b.csv').frequenciesHz]).toEqual(hz);
});

test('a logged sweep ends when a tuning repeats, not when the time moves on or the frequency falls', () => {
  const sweep = (second, levels) =>
    [850, 860, 855].map((low, at) => logRow(`${second}${at}.5`, low, levels[at])).join('');
  const capture = read(sweep(1, ['-1, -2', '-5, -6', '-3, -4']) + sweep(2, ['-11, -12', '-15, -16', '-13, -14']));
  expect([...capture.frequenciesHz]).toEqual([851.25e6, 853.75e6, 856.25e6, 858.75e6, 861.25e6, 863.75e6]);
  expect(capture.sweeps.map((levels) => [...levels])).toEqual([
    [-1, -2, -3, -4, -5, -6],
    [-11, -12, -13, -14, -15, -16],
  ]);
});

test('-1.#J, -inf and nan are missing bins, and are counted', () => {
  const capture = read(logRow(10, 850, '-1.#J, -60.00') + logRow(10, 855, '-inf, nan'));
  expect([...capture.sweeps[0]]).toEqual([Number.NaN, -60, Number.NaN, Number.NaN]);
  expect(capture.notes).toEqual(['3 of 4 bins have no value.']);
});

test('a log that was stopped within a sweep says so', () => {
  const capture = read(logRow(10, 850, '-1, -2') + logRow(10, 855, '-3, -4') + logRow(11, 850, '-5, -6'));
  expect(capture.notes).toEqual([
    expect.stringMatching(/last sweep is cut off at line 3/),
    '2 of 8 bins have no value.',
  ]);
});

test('the decimal mark is decided by the file', () => {
  const text = logRow(10, 850, '-61.25, -60.50');
  expect(read(text.replaceAll(',', ';').replaceAll('.', ','))).toEqual(read(text));
  expect([...read(text).sweeps[0]]).toEqual([-61.25, -60.5]);
});

test('soapy_power writes fractional frequencies', () => {
  const capture = read('2026-03-01, 10:00:00, 851000000.5, 851020000.5, 10000.0, 1600, -90.1, -91.2\n');
  expect([...capture.frequenciesHz]).toEqual([851000000.5, 851010000.5]);
});

test('the header bytes of every SigMF capture are skipped, also in a read that crosses them', async () => {
  const data = encode(
    signal({ samples: 6000, rateHz: 48000, tones: [{ hz: 3000, dbfs: -10 }], noiseDbfs: -60 }),
    'i16',
  );
  const capture = (start, bytes) => ({
    'core:sample_start': start,
    'core:frequency': 855e6,
    'core:header_bytes': bytes,
  });
  const junk = (bytes) => Buffer.alloc(bytes, 0x7f);
  const framed = sigmfPair(
    Buffer.concat([junk(5), data.subarray(0, 4 * 2501), junk(7), data.subarray(4 * 2501), junk(3)]),
    {
      captures: [capture(0, 5), capture(2501, 7)],
      global: { 'core:trailing_bytes': 3 },
    },
  );
  expect(await openCapture(framed)).toEqual(await openCapture(sigmfPair(data)));
});
