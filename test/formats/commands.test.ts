import { existsSync, readFileSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { captureFromCsv } from '../../src/formats/capture-csv.ts';
import { openCapture } from '../../src/formats/open.ts';
import { bdacheck } from '../support/cli.ts';
import { encode, signal } from '../support/iq-files.ts';
import { scratchFile } from '../support/scratch.ts';
import { TRACE_FILES } from '../support/trace-files.ts';

const fieldFox = () => scratchFile('trace.csv', TRACE_FILES.FieldFox.text);

test('info tells what a trace holds, and asks for what it lacks', async () => {
  const [json, text] = await Promise.all([bdacheck(['info', fieldFox(), '--json']), bdacheck(['info', fieldFox()])]);
  expect(json.json()).toMatchObject({
    format: 'fieldfox-csv',
    points: 11,
    sweeps: 1,
    rbwHz: null,
    peakHz: 851.3e6,
    peakLevel: -20.5,
  });
  expect(text.stdout).toMatch(/RBW +not in the file; give --rbw/);
});

test('convert writes the spectrum of a recording as our CSV', async () => {
  const path = scratchFile('a.cs16', encode(signal({ samples: 4000, rateHz: 48e3, noiseDbfs: -20 }), 'i16'));
  const { code } = await bdacheck([
    'convert',
    path,
    '--sample-rate',
    '48k',
    '--center',
    '855MHz',
    '--out',
    `${path}.csv`,
  ]);
  expect(code).toBe(0);
  expect(captureFromCsv(readFileSync(`${path}.csv`, 'utf8'), 'a')).toMatchObject({
    unit: 'dBFS',
    iq: { centerHz: 855e6 },
  });
});

test('convert never replaces the original, and writes nothing for a cut-off file', async () => {
  const [whole, cut] = [fieldFox(), scratchFile('cut.csv', TRACE_FILES.FieldFox.text.slice(0, -40))];
  const runs = await Promise.all([
    bdacheck(['convert', whole, '--out', whole]),
    bdacheck(['convert', cut, '--out', `${cut}.csv`]),
  ]);
  expect(runs.map(({ code }) => code)).toEqual([2, 2]);
  expect(runs[1].stderr).toMatch(/^bdacheck: .*cut\.csv, line \d+: the \w+ is cut off[^\n]*\n$/);
  expect(readFileSync(whole, 'utf8')).toBe(TRACE_FILES.FieldFox.text);
  expect(existsSync(`${cut}.csv`)).toBe(false);
});

test('an option overrides the file, but no calibration is added to dBm', async () => {
  const { capture } = await openCapture(scratchFile('a', TRACE_FILES.Siglent.text), { rbwHz: 3000, calibrationDb: 10 });
  expect([capture.rbwHz, capture.sweeps[0][3]]).toEqual([3000, -20.5]);
  expect(capture.notes).toEqual(['The file gives an RBW of 10 kHz; 3 kHz was stated in its place.']);
});

test('a trace over the size limit is refused unread', async () => {
  const path = scratchFile('big.csv', '851000000,-80\n'.repeat(400));
  truncateSync(path, 65 * 2 ** 20);
  await expect(openCapture(path)).rejects.toMatchObject({ code: 'limit' });
});
