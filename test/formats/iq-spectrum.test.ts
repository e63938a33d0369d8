import FFT from 'fft.js';
import { describe, expect, test } from 'vitest';
import { openCapture } from '../../src/formats/open.ts';
import { planSpectrum } from '../../src/spectrum/iq/plan.ts';
import { fromDb, toDb } from '../../src/spectrum/units.ts';
import { encode, sigmfPair, signal } from '../support/iq-files.ts';

const CENTER_HZ = 855e6;

async function captureOf(values, rateHz, type = 'f32', options = {}) {
  return (await openCapture(sigmfPair(encode(values, type), { datatype: `c${type}_le`, rateHz }), options)).capture;
}
const pointAt = (capture, offsetHz) => capture.frequenciesHz.findIndex((hz) => hz >= CENTER_HZ + offsetHz);
const meanAt = (capture, point) =>
  toDb(capture.sweeps.reduce((sum, levels) => sum + fromDb(levels[point]), 0) / capture.sweeps.length);

/** Welch's method in double precision with another FFT, over the first frames. */
function reference(values, points, frames) {
  const fft = new FFT(points);
  const [spectrum, power] = [fft.createComplexArray(), new Float64Array(points)];
  const hann = (at) => Math.sin((Math.PI * at) / points) ** 2;
  for (let frame = 0; frame < frames; frame++) {
    const start = Math.min(frame * points, values.length - 2 * points);
    fft.transform(
      spectrum,
      Array.from({ length: 2 * points }, (_, at) => values[start + at] * hann(at >> 1)),
    );
    for (let bin = 0; bin < points; bin++)
      power[(bin + points / 2) % points] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
  }
  return power.map((sum) => toDb(sum / frames / (points / 2) ** 2));
}

test.each([48e3, 2.4e6, 10e6, 56e6])('at %d samples a second it agrees with a float64 reference', async (rateHz) => {
  const tones = [0.1234, -0.3711, 0.4502].map((share, at) => ({ hz: share * rateHz, dbfs: -3 - 37 * at }));
  const samples = Math.max(20_000, rateHz * 0.011, rateHz > 1e6 ? 80_000 : 0);
  const values = Float32Array.from(signal({ samples, rateHz, tones, noiseDbfs: -58 + toDb(rateHz / 48e3) * 0.8 }));
  const capture = await captureOf(values, rateHz);
  const wanted = reference(values, capture.frequenciesHz.length, capture.iq.slices[0].spectra);
  const peak = wanted.reduce((a, b) => Math.max(a, b));
  const errors = wanted
    .map((level, bin) => Math.abs(capture.sweeps[0][bin] - level))
    .filter((_, bin) => wanted[bin] > peak - 90);
  expect(errors.length).toBeGreaterThan(wanted.length / 2);
  expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(0.05);
});

test('a tone reads its power, and noise its density times the noise bandwidth', async () => {
  const tones = [
    { hz: 6000, dbfs: -10 },
    { hz: -9093.75, dbfs: -20 },
  ];
  const capture = await captureOf(signal({ samples: 200_000, rateHz: 48e3, tones, noiseDbfs: -50 }), 48e3);
  const powerIn = (from, count) =>
    toDb(
      Array.from({ length: count }, (_, at) => fromDb(meanAt(capture, from + at))).reduce((a, b) => a + b) *
        (187.5 / capture.noiseBandwidthHz),
    );
  expect(capture).toMatchObject({ unit: 'dBFS', detector: 'rms', overloaded: false, watchedS: 200_000 / 48e3 });
  expect(meanAt(capture, pointAt(capture, 6000))).toBeCloseTo(-10, 2);
  expect(powerIn(pointAt(capture, -9093.75) - 5, 10)).toBeCloseTo(-20, 2);
  expect(powerIn(pointAt(capture, 12_000), 64)).toBeCloseTo(-50 + toDb(1 / 4), 1);
});

test('a calibration turns dBFS into dBm', async () => {
  const capture = await captureOf(
    signal({ samples: 4000, rateHz: 48e3, tones: [{ hz: 6000, dbfs: -10 }] }),
    48e3,
    'f32',
    { calibrationDb: 25 },
  );
  expect(capture.unit).toBe('dBm');
  expect(meanAt(capture, pointAt(capture, 6000))).toBeCloseTo(15, 2);
});

test.each([48e3, 250e3, 2.4e6, 10e6, 20e6, 56e6, 160e6])(
  'at %d a day of samples gets fine bins in bounded room',
  (rateHz) => {
    const { points, slices, maxBursts } = planSpectrum(rateHz, [
      { firstSample: 0, samples: rateHz * 86_400, centerHz: CENTER_HZ },
    ]);
    expect(rateHz / points).toBeLessThanOrEqual(3500 / 5);
    expect((slices.length + maxBursts) * points).toBeLessThanOrEqual(2 ** 21);
  },
);

describe('short events', () => {
  const long = { samples: 48e3 * 20, rateHz: 48e3, noiseDbfs: -40 };

  test('a 20 ms burst that its slice dilutes into the noise gets a sweep of its own, with its time', async () => {
    const capture = await captureOf(
      signal({ ...long, tones: [{ hz: 6000, dbfs: -45, fromS: 13.37, toS: 13.39 }] }),
      48e3,
      'i16',
    );
    const levels = capture.sweeps.map((sweep) => sweep[pointAt(capture, 6000)]);
    const strongest = levels.indexOf(Math.max(...levels));
    const { startS, durationS, burst } = capture.iq.slices[strongest];
    expect(levels[strongest]).toBeGreaterThan(-49);
    expect(burst).toBe(true);
    expect(Math.abs(startS + durationS / 2 - 13.38)).toBeLessThan(0.02);
    expect(capture.sweeps.length).toBeLessThanOrEqual(34);
  });

  test('noise, and a call that lasts, are no bursts', async () => {
    const capture = await captureOf(
      signal({ ...long, tones: [{ hz: 6000, dbfs: -20, fromS: 4.97, toS: 9 }] }),
      48e3,
      'i16',
    );
    const bursts = capture.iq.slices.filter(({ burst }) => burst);
    // The click of keying is wide, and a burst in its own right.
    expect(bursts.filter(({ startS }) => Math.abs(startS - 4.97) > 0.05 && Math.abs(startS - 9) > 0.05)).toEqual([]);
  });

  test('with more bursts than sweeps, the max hold keeps the weakest too', async () => {
    const tones = Array.from({ length: 50 }, (_, at) => ({
      hz: 750 * (at - 25),
      dbfs: at ? -20 : -35,
      fromS: 0.39 * at + 0.1,
      toS: 0.39 * at + 0.13,
    }));
    const capture = await captureOf(signal({ ...long, tones }), 48e3, 'i16');
    expect(capture.sweeps.length).toBe(48);
    expect(capture.otherTraces[0].levels[pointAt(capture, -18_750)]).toBeGreaterThan(-38);
  });

  test('the samples after the last whole frame are seen too', async () => {
    const tones = [{ hz: 6000, dbfs: -3, fromS: 12_800 / 48e3 }];
    const capture = await captureOf(signal({ samples: 12_920, rateHz: 48e3, tones, noiseDbfs: -80 }), 48e3);
    expect(capture.sweeps.at(-1)[pointAt(capture, 6000)]).toBeGreaterThan(-30);
  });
});

describe('the DC spike', () => {
  const withTones = (...tones) => captureOf(signal({ samples: 48e3, rateHz: 48e3, tones, noiseDbfs: -70 }), 48e3);

  test('is subtracted down to the noise, and named', async () => {
    const capture = await withTones({ hz: 0, dbfs: -30 });
    expect(capture.iq.dcOffsetDbfs).toBeCloseTo(-30, 1);
    for (const point of [127, 128, 129]) expect(Math.abs(meanAt(capture, point) - meanAt(capture, 60))).toBeLessThan(1);
  });

  test('hides no line beside it', async () => {
    expect(meanAt(await withTones({ hz: 0, dbfs: -30 }, { hz: 20, dbfs: -45 }), 128)).toBeCloseTo(-45, 0);
  });

  test('is not a strong line, nor one that comes and goes', async () => {
    expect(meanAt(await withTones({ hz: 0, dbfs: -10 }), 128)).toBeCloseTo(-10, 1);
    expect((await withTones({ hz: 0, dbfs: -30, toS: 0.2 })).iq.dcOffsetDbfs).toBeUndefined();
  });
});

describe('clipping', () => {
  const noise = (noiseDbfs) => signal({ samples: 20_000, rateHz: 48e3, noiseDbfs });
  const limited = (values, rail) => values.map((value) => Math.max(-rail, Math.min(rail, value)));

  test.each(['u8', 'i8', 'i16', 'u16', 'i32', 'f32'])('is seen in %s, and only when it is there', async (type) => {
    expect((await captureOf(limited(noise(-3), 1), 48e3, type)).overloaded).toBe(true);
    expect((await captureOf(noise(-15), 48e3, type)).overloaded).toBe(false);
  });

  test('is seen at the rail of a 12-bit converter, and in a short part of a recording', async () => {
    expect((await captureOf(limited(noise(-25), 2047 / 32768), 48e3, 'i16')).overloaded).toBe(true);
    const brief = signal({
      samples: 96_000,
      rateHz: 48e3,
      noiseDbfs: -30,
      tones: [{ hz: 5000, dbfs: 3, fromS: 1, toS: 1.005 }],
    });
    expect((await captureOf(brief, 48e3, 'i16')).overloaded).toBe(true);
  });

  test('a file scaled to touch full scale once is not clipped', async () => {
    const values = noise(-10);
    const peak = values.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
    expect(
      (
        await captureOf(
          values.map((value) => value / peak),
          48e3,
          'i16',
        )
      ).overloaded,
    ).toBe(false);
  });
});

describe('a recording long enough for worker threads', () => {
  // Tones on whole bins repeat exactly, so one short piece can be laid end to end.
  const piece = (dbfs) =>
    encode(signal({ samples: 2 ** 17, rateHz: 8_192_000, tones: [{ hz: 1e6, dbfs }], noiseDbfs: -20 }), 'i8');
  const [quiet, loud] = [piece(-40), piece(-10)];
  const data = Buffer.concat(Array.from({ length: 80 }, (_, at) => (at === 71 ? loud : quiet)));
  const open = (options) => openCapture(sigmfPair(data, { datatype: 'ci8', rateHz: 8_192_000 }), options);

  test('gives its slices in order, and reports progress up to 1', async () => {
    const fractions = [];
    const { capture } = await open({ onProgress: (fraction) => fractions.push(fraction) });
    const loudTimes = capture.iq.slices.filter((_, at) => capture.sweeps[at][pointAt(capture, 1e6)] > -30);
    expect(loudTimes.map(({ startS }) => startS)).toEqual([expect.closeTo(1.12, 2)]);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });

  test('can be stopped', async () => {
    const controller = new AbortController();
    await expect(open({ signal: controller.signal, onProgress: () => controller.abort() })).rejects.toMatchObject({
      code: 'stopped',
    });
  });
});
