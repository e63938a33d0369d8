import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BdacheckError } from '../../src/errors.ts';
import { captureToCsv } from '../../src/formats/capture-csv.ts';
import { parseChannels } from '../../src/formats/channels.ts';
import { openCapture } from '../../src/formats/open.ts';
import { parseTrace } from '../../src/formats/traces/recognize.ts';
import { encode, iqTar, sigmfMeta, sigmfPair, signal, tar, wav } from '../support/iq-files.ts';
import { scratchFile } from '../support/scratch.ts';
import { TRACE_FILES } from '../support/trace-files.ts';

// FUZZ_RUNS=5000 makes a deeper search.
const numRuns = Number(process.env.FUZZ_RUNS ?? 60);
const PIECES = [
  ...',;\t"\n\0#!.-0 9=[e\xff',
  '',
  '1e999',
  '99999999999',
  'nan',
  '-1',
  '__proto__',
  'null',
  '\xff\xff\xff\xff',
];

/** The file with a few pieces replaced, removed or repeated, within its first `reach` bytes. */
function damaged(whole, reach = Infinity) {
  const text = Buffer.from(whole).toString('latin1');
  const edit = fc.tuple(fc.nat(2 ** 20), fc.constantFrom(0, 1, 1, 4, 12, 90, -40), fc.constantFrom(...PIECES));
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) => {
    const apply = (before, [place, length, piece]) => {
      const at = place % Math.min(reach, before.length + 1);
      // In a binary header, a change of length would only ever test the first check.
      const skipped = reach === Infinity ? length : piece.length;
      return before.slice(0, at) + piece + before.slice(Math.max(0, at + skipped));
    };
    return Buffer.from(edits.reduce(apply, text), 'latin1');
  });
}

async function expectSoundOrRefused(open) {
  let opened: Awaited<ReturnType<typeof openCapture>>;
  try {
    opened = await open();
  } catch (error) {
    if (!(error instanceof BdacheckError)) throw error;
    expect(error.message).toMatch(/fuzzed|sigmf/);
    expect(error.message).not.toMatch(/undefined|NaN|\[object/);
    return;
  }
  const { frequenciesHz, sweeps, rbwHz = 1 } = opened.capture;
  expect(frequenciesHz.length > 1 && sweeps.length > 0 && rbwHz > 0).toBe(true);
  expect(frequenciesHz.every((hz, at) => Number.isFinite(hz) && (at === 0 || hz > frequenciesHz[at - 1]))).toBe(true);
  expect(sweeps.every((levels) => levels.length === frequenciesHz.length && !levels.includes(Infinity))).toBe(true);
}

const ours = captureToCsv(parseTrace(Buffer.from(TRACE_FILES.FieldFox.text), 'a').capture);
test.each([...Object.entries(TRACE_FILES), ['our CSV', { text: ours }]])('damaged %s', (_, { text }) =>
  fc.assert(
    fc.asyncProperty(damaged(text), (bytes) => expectSoundOrRefused(() => parseTrace(bytes, 'fuzzed'))),
    { numRuns },
  ),
);

const data = encode(signal({ samples: 400, rateHz: 48e3, noiseDbfs: -20 }), 'i16');
const meta = sigmfMeta({
  captures: [0, 200].map((start) => ({
    'core:sample_start': start,
    'core:frequency': 855e6 + start,
    'core:header_bytes': 0,
  })),
  global: { 'core:num_channels': 1 },
});
test.each([
  ['SigMF metadata', () => sigmfPair(data), meta, Infinity],
  ['SigMF archive', () => scratchFile('fuzzed', ''), tar({ 'a.sigmf-meta': meta, 'a.sigmf-data': data }), 1200],
  ['iq.tar', () => scratchFile('fuzzed', ''), iqTar(data, { samples: 400, type: 'int16' }), 1200],
  ['WAV', () => scratchFile('fuzzed', ''), wav(data, { centerHz: 855e6 }), 124],
  ['raw floats', () => scratchFile('fuzzed.cf32', ''), data, Infinity],
])('damaged %s', async (name, place, whole, reach) => {
  const path = place();
  const options = name.startsWith('raw') ? { sampleRateHz: 48e3, centerHz: 855e6 } : {};
  const tried = fc.asyncProperty(damaged(whole, reach), (bytes) => {
    writeFileSync(path, bytes);
    return expectSoundOrRefused(() => openCapture(path, options));
  });
  await fc.assert(tried, { numRuns });
});

test('a damaged channel list', () => {
  const tried = fc.property(damaged('frequency_mhz,name\n851.0125,"Fire, 1"\n852.5,Tac\n'), (bytes) => {
    try {
      return parseChannels(bytes, 'fuzzed').every(({ frequencyHz }) => frequencyHz >= 25e6 && frequencyHz <= 6e9);
    } catch (error) {
      return error instanceof BdacheckError;
    }
  });
  fc.assert(tried, { numRuns });
});
