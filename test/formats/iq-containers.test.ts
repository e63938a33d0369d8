import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeFile, filesOf, openCapture } from '../../src/formats/open.ts';
import { summarizeTrace } from '../../src/formats/summary.ts';
import { encode, iqTar, sigmfMeta, sigmfPair, signal, tar, wav } from '../support/iq-files.ts';
import { scratchFile } from '../support/scratch.ts';

const SAMPLES = 4000;
const VALUES = signal({ samples: SAMPLES, rateHz: 48e3, tones: [{ hz: 3000, dbfs: -12 }], noiseDbfs: -50 });
const I16 = encode(VALUES, 'i16');
const GIVEN = { sampleRateHz: 48e3, centerHz: 855e6 };

async function expectTheTone(path, options = {}) {
  const summary = summarizeTrace(await openCapture(path, options));
  expect(summary).toMatchObject({ unit: 'dBFS', peakHz: 855_003_000, peakLevel: expect.closeTo(-12, 1) });
  expect(await describeFile(path, options)).toMatchObject({ samples: SAMPLES, ...GIVEN });
}

const ORDERED = ['f32', 'f64', 'i32', 'i16', 'u32', 'u16'].flatMap((type) => [`c${type}_le`, `c${type}_be`]);
test.each([...ORDERED, 'ci8', 'cu8'])('SigMF as %s', (datatype) =>
  expectTheTone(sigmfPair(encode(VALUES, datatype.slice(1).split('_')[0], datatype.endsWith('be')), { datatype })),
);

test('SigMF by its data file, and as an archive', async () => {
  const meta = sigmfPair(I16);
  const data = meta.replace(/meta$/, 'data');
  await expectTheTone(data);
  expect(filesOf(data)).toEqual([meta, data]);
  await expectTheTone(scratchFile('a.bin', tar({ 'a/a.sigmf-data': I16, 'a/a.sigmf-meta': sigmfMeta({}) })));
});

test('SigMF captures at other frequencies lie side by side, each with its own time', async () => {
  const captures = [855e6, 772e6].map((hz, at) => ({ 'core:sample_start': at * SAMPLES, 'core:frequency': hz }));
  const { capture } = await openCapture(sigmfPair(Buffer.concat([I16, I16]), { captures }));
  const levelAt = (sweep, hz) => capture.sweeps.at(sweep)[capture.frequenciesHz.findIndex((at) => at > hz - 94)];
  expect([levelAt(0, 855_003_000), levelAt(0, 772_003_000)]).toEqual([expect.closeTo(-12, 1), Number.NaN]);
  expect([levelAt(-1, 855_003_000), levelAt(-1, 772_003_000)]).toEqual([Number.NaN, expect.closeTo(-12, 1)]);
  expect(capture.watchedS).toBe(SAMPLES / 48e3);
});

test.each([
  ['u8', 1],
  ['i16', 1],
  ['i24', 1],
  ['i32', 1],
  ['f32', 3],
])('WAV as %s', (type, tag) =>
  expectTheTone(scratchFile('a.dat', wav(encode(VALUES, type), { bits: Number(type.slice(1)), tag, centerHz: 855e6 }))),
);

test.each(['utf16le', 'utf8'])('RF64 with its centre in XML, in %s', async (encoding) => {
  const xml = Buffer.from('<?xml version="1.0"?><SDR-XML-Root><Definition RadioCenterFreq="855000000"/>', encoding);
  const whole = wav(I16, { xml, rf64: true });
  await expectTheTone(scratchFile('a.wav', whole));
  await expect(openCapture(scratchFile('a.wav', whole.subarray(0, -400)))).rejects.toThrow(/cut off/);
});

test('values that were given for many files fill only what this one does not tell', async () => {
  const others = { sampleRateHz: 2.4e6, centerHz: 772e6, sampleType: 'cu8', onlyWhereMissing: true };
  await expectTheTone(sigmfPair(I16).replace(/meta$/, 'data'), others);
  await expectTheTone(scratchFile('a.cs16', I16), { ...others, ...GIVEN });
  await expectTheTone(scratchFile('a.bin', I16), { ...others, ...GIVEN, sampleType: 'cs16' });
});

test('a WAV takes its centre from its name, and is read past a length that is too small', async () => {
  await expectTheTone(scratchFile('SDRSharp_20260301_101500Z_855000000Hz_IQ.wav', wav(I16)));
  await expectTheTone(scratchFile('SDRconnect_IQ_20260301_101500_855000000HZ.wav', wav(I16)));
  for (const statedBytes of [0, 4000, 0xffff_ffff])
    await expectTheTone(scratchFile('a.wav', wav(I16, { statedBytes })), GIVEN);
});

test('iq.tar in floats, in scaled integers, in polar form and with two channels', async () => {
  const pairs = (pair) => Array.from({ length: SAMPLES }, (_, at) => pair(VALUES[2 * at], VALUES[2 * at + 1])).flat();
  const open = (data, more) => expectTheTone(scratchFile('a.iq.tar', iqTar(data, { samples: SAMPLES, ...more })));
  await open(encode(VALUES, 'f32'), {});
  await open(
    encode(
      VALUES.map((value) => value / 2),
      'i16',
    ),
    { type: 'int16', scale: 2 / 32768 },
  );
  await open(
    encode(
      pairs((i, q) => [Math.hypot(i, q), Math.atan2(q, i)]),
      'f32',
    ),
    { format: 'polar' },
  );
  await open(
    encode(
      pairs((i, q) => [i, q, 0.9, 0.9]),
      'f32',
    ),
    { channels: 2 },
  );
});

test.each([
  ['cu8', 'u8'],
  ['cs8', 'i8'],
  ['cs16', 'i16'],
  ['cf32', 'f32'],
])('raw %s by its name, by the option, and by how its samples look', async (sampleType, type) => {
  await expectTheTone(scratchFile(`a.${sampleType}`, encode(VALUES, type)), GIVEN);
  await expectTheTone(scratchFile('a.bin', encode(VALUES, type)), { ...GIVEN, sampleType });
  await expectTheTone(scratchFile('a.bin', encode(VALUES, type)), GIVEN);
});

test.each(['u8', 'i8'])('very quiet %s samples are not taken for text', async (type) => {
  const quiet = encode(signal({ samples: SAMPLES, rateHz: 48e3, noiseDbfs: -40 }), type);
  expect(await describeFile(scratchFile(type === 'u8' ? 'a.cu8' : 'a.cs8', quiet))).toMatchObject({
    samples: SAMPLES,
    sampleRateHz: null,
  });
});

const sha512 = { 'core:sha512': createHash('sha512').update(I16).digest('hex') };
test('a right digest is accepted', () => expectTheTone(sigmfPair(I16, { global: sha512 })));

test.each([
  ['half a sample', () => sigmfPair(I16.subarray(0, -2)), /cut off: it ends in the middle of a sample/],
  ['a wrong digest', () => sigmfPair(I16.subarray(0, -400), { global: sha512 }), /cut off or altered/],
  [
    'an annotation past the end',
    () => sigmfPair(I16, { annotations: [{ 'core:sample_start': 3000, 'core:sample_count': 2000 }] }),
    /cut off: it has 4000 samples, and its metadata describes 5000/,
  ],
  ['half the metadata', () => scratchFile('a.sigmf-meta', sigmfMeta({}).slice(0, 80)), /cut off, or is not valid JSON/],
  [
    'half an archive',
    () => scratchFile('a.sigmf', tar({ 'a.sigmf-meta': sigmfMeta({}), 'a.sigmf-data': I16 }).subarray(0, 9216)),
    /cut off/,
  ],
  ['half a WAV', () => scratchFile('a.wav', wav(I16).subarray(0, 8044)), /cut off: it has 8000 of its 16000 bytes/],
  ['too few samples in an iq.tar', () => scratchFile('a.iq.tar', iqTar(I16, { samples: SAMPLES })), /cut off/],
  ['a mono WAV', () => scratchFile('a.wav', wav(I16, { channels: 1 })), /not IQ/],
  ['real samples', () => sigmfPair(I16, { datatype: 'ri16_le' }), /not a complex/],
  ['no centre', () => scratchFile('a.wav', wav(I16)), /Give it with --center/],
  ['no sample rate', () => scratchFile('a.cs16', I16), /Give it with --sample-rate/],
  [
    'a sample that is no number',
    () => sigmfPair(encode(VALUES.with(5000, Number.NaN), 'f32'), { datatype: 'cf32_le' }),
    /not numbers/,
  ],
  ['a few samples', () => sigmfPair(I16.subarray(0, 40)), /only 10 samples/],
  ['foreign bytes', () => scratchFile('a.bin', I16), /no trace or recording/],
  [
    'no data file',
    () => {
      const meta = sigmfPair(I16);
      rmSync(meta.replace(/meta$/, 'data'));
      return meta;
    },
    /a.sigmf-data: there is no such file/,
  ],
])('%s is refused with the cause', (_, make, message) => expect(openCapture(make())).rejects.toThrow(message));
