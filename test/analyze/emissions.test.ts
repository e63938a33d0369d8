import { describe, expect, test } from 'vitest';
import { CHANNELS_HZ, judged, ofKind, saidBy, spectrum, withTones } from '../support/spectra.ts';

const limitOf = (analysis, id) => analysis.limits.find((row) => row.id === id);
const hump =
  (dbmIn100kHz, on = (_sweep) => true) =>
  (hz, sweep) =>
    on(sweep) && Math.abs(hz - 777e6) < 3e5 ? dbmIn100kHz - 50 : -Infinity;
const ANTENNA = { cableLossDb: 4, gainDbi: 10.15 };

describe.each(['rms', 'peak', 'sample'])('with the %s detector', (detector) => {
  test.each([
    [-14.5, 'pass'],
    [-11.5, 'fail'],
  ])('a line of %d dBm is a %s, at its own level', (dbm, verdict) => {
    const analysis = judged(spectrum({ detector, tones: withTones({ hz: 777.003e6, dbm }) }));
    expect(analysis.checks.emissions).toBe(verdict);
    expect(ofKind(analysis, 'spurious').map(({ level }) => level)).toEqual([expect.closeTo(dbm, -0.2)]);
  });

  test('noise is summed over 100 kHz', () => {
    const analysis = judged(spectrum({ detector, added: hump(-9) }));
    expect(analysis.checks.emissions).toBe('fail');
    expect(ofKind(analysis, 'spurious').map(({ level }) => level)).toEqual([expect.closeTo(-9, -0.5)]);
    expect(judged(spectrum({ detector, added: hump(-19) })).checks.emissions).toBe('pass');
  });

  test("a carrier on the band's first channel is no emission", () => {
    const tones = [{ hz: 769.00625e6, dbm: 30, widthHz: 1500 }];
    expect(judged(spectrum({ detector, rbwHz: 30e3, tones }), { channelsHz: [769.00625e6] }).verdict).toBe('pass');
  });
});

test.each([
  ['a line in one sweep', { tones: withTones({ hz: 777e6, dbm: -10, on: (sweep) => sweep === 3 }) }],
  ['noise in one sweep', { added: hump(-8, (sweep) => sweep === 3) }],
  ['three lines that add up', { tones: withTones(...[776.97e6, 777e6, 777.03e6].map((hz) => ({ hz, dbm: -16 }))) }],
  ['a line just outside the edge', { tones: withTones({ hz: 768.98e6, dbm: -8 }) }],
])('%s fails', (_, scene) => {
  expect(judged(spectrum(scene)).checks.emissions).toBe('fail');
});

test('averaging in dB is allowed for', () => {
  const capture = spectrum({ added: hump(-14.3) });
  expect(judged(capture).verdict).toBe('pass');
  const averaged = judged({ ...capture, detector: 'average' });
  expect(averaged.verdict).not.toBe('pass');
  expect(ofKind(averaged, 'spurious')[0].level).toBeCloseTo(-11.5, -0.3);
});

test('a dual-band port passes the neighbouring band, unless it is said not to', () => {
  const gain = (hz) => Number(hz > 798.5e6 && hz < 824.5e6);
  const capture = spectrum({ startHz: 801e6, stopHz: 828e6, rbwHz: 30e3, gain, tones: [{ hz: 803e6, dbm: 10 }] });
  expect(judged(capture, { bands: ['800-ul'] }).verdict).toBe('pass');
  expect(judged(capture, { bands: ['800-ul'], passedBands: ['800-ul'] }).checks.emissions).toBe('fail');
  const idle = spectrum({
    startHz: 801e6,
    stopHz: 828e6,
    rbwHz: 30e3,
    gain: (hz) => Number(hz > 806e6) * gain(hz),
    tones: [{ hz: 803e6, dbm: 10 }],
  });
  expect(judged(idle, { bands: ['800-ul'] }).checks.emissions).toBe('inconclusive');
});

describe('limits at the antenna', () => {
  const capture = spectrum({ tones: [{ hz: CHANNELS_HZ[0], dbm: 35 }], noiseDbmPerHz: -85 });

  test('are not evaluated without its path', () => {
    const analysis = judged(capture);
    expect(analysis.verdict).toBe('pass');
    expect(limitOf(analysis, 'channel-power')).toMatchObject({ status: 'not-evaluated', measured: null });
  });

  test('are in ERP: a must fails, and advice gives a note', () => {
    const analysis = judged(capture, { antenna: ANTENNA });
    expect(limitOf(analysis, 'channel-power')).toMatchObject({ status: 'exceeded', measured: expect.closeTo(39, 0) });
    expect(limitOf(analysis, 'noise-in-band')).toMatchObject({ status: 'exceeded', measured: expect.closeTo(-41, 0) });
    expect(
      analysis.remarks
        .filter(({ seen }) => /^(Power of each|Noise in the passband)/.test(seen))
        .map(({ verdict }) => verdict),
    ).toEqual(['fail', 'note']);
  });
});

describe('a harmonic in a wide search', () => {
  const gain = (hz) => Number(Math.abs(hz - 802e6) < 3.5e6);
  const capture = spectrum({ startHz: 796e6, stopHz: 805.9e6, gain, tones: [{ hz: 800e6, dbm: 20 }] });
  const withHarmonic = (dbm, options = {}, rbwHz = 100e3) => {
    const search = spectrum({
      startHz: 1600e6 - 100 * rbwHz,
      stopHz: 1600e6 + 100 * rbwHz,
      rbwHz,
      sweeps: 2,
      gain,
      tones: [{ hz: 1600e6, dbm }],
    });
    return judged(capture, { bands: ['700-ul'], channelsHz: [800e6], searches: [search], ...options });
  };

  test('answers to the GNSS limit in EIRP', () => {
    expect(withHarmonic(-40).verdict).toBe('pass');
    const analysis = withHarmonic(-40, { antenna: ANTENNA });
    expect(limitOf(analysis, 'gnss-wideband')).toMatchObject({
      status: 'exceeded',
      measured: expect.closeTo(-33.85, 0),
    });
    expect(ofKind(analysis, 'spurious')).toMatchObject([
      { verdict: 'fail', reason: expect.stringMatching(/harmonic: 2 × 800 MHz/) },
    ]);
    expect(analysis.searched).toHaveLength(2);
  });

  test('is held to the limit on lines only once the RBW shows it to be one', () => {
    expect(withHarmonic(-52, { antenna: ANTENNA }).checks.emissions).toBe('inconclusive');
    expect(withHarmonic(-52, { antenna: ANTENNA }, 300).checks.emissions).toBe('fail');
  });
});

test.each([
  [-98, 6, 'met'],
  [-92, 12, 'exceeded'],
])('noise of %d dBm/Hz after 70 dB of gain is a noise figure of %d dB', (noiseDbmPerHz, figureDb, status) => {
  const capture = spectrum({ noiseDbmPerHz, tones: [] });
  const analysis = judged(capture, { terminatedGainDb: 70 });
  expect(limitOf(analysis, 'noise-figure')).toMatchObject({ status, measured: expect.closeTo(figureDb, 0) });
  expect(analysis.checks.oscillation).toBe('inconclusive');
  expect(limitOf(judged(capture), 'noise-figure').status).toBe('not-evaluated');
});

test('a booster that is given as Class A fails if its passband is wide', () => {
  expect(limitOf(judged(spectrum(), { boosterClass: 'A' }), 'class-a-passband').status).toBe('exceeded');
});

test.each([
  ['the levels are not dBm', { unit: 'dBFS', tones: withTones({ hz: 777e6, dbm: 0 }) }, {}, /no limit on power/],
  ['nothing outside the band was captured', { startHz: 769e6, stopHz: 775e6 }, {}, /Nothing outside the band/],
  [
    "the analyzer's noise is over the limit",
    { noiseDbmPerHz: -140, tones: [] },
    { offsetDb: 80 },
    /analyzer's own noise/,
  ],
])('the check is inconclusive when %s', (_, scene, options, said) => {
  const analysis = judged(spectrum(scene), options);
  expect(analysis.checks.emissions).toBe('inconclusive');
  expect(saidBy(analysis)).toMatch(said);
});
