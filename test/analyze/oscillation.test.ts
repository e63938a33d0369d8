import { describe, expect, test } from 'vitest';
import { maxHoldTrace } from '../../src/spectrum/traces.ts';
import { CHANNELS_HZ, judged, ofKind, placesOf, saidBy, spectrum, TOOTH_HZ, withTones } from '../support/spectra.ts';

const LINE = { hz: TOOTH_HZ, dbm: 20 };
const inBurst = (sweep) => sweep === 7;
const BURST = { marginDb: (sweep) => (inBurst(sweep) ? 0.4 : 60), tones: withTones({ ...LINE, on: inBurst }) };
const windowsAt = (channelsHz) => (hz) => (channelsHz.some((at) => Math.abs(hz - at) < 25e3) ? 1 : 1e-7);
const ROW_HZ = Array.from({ length: 12 }, (_, n) => 770e6 + n * 250e3);

describe('an oscillation fails, and is named', () => {
  test.each([
    ['steady', { marginDb: 0.4, tones: withTones(LINE) }, [772.5]],
    [
      'in one sweep of the sample detector',
      { marginDb: 0.4, tones: withTones(LINE), sweeps: 1, detector: 'sample' },
      [772.5],
    ],
    ['in two modes', { marginDb: 0.4, tones: withTones(LINE, { hz: 773e6, dbm: 9 }) }, [772.5, 773]],
    ['in a burst', BURST, [772.5]],
    ['at the edge', { marginDb: 0.4, tones: withTones({ hz: 775e6, dbm: 20 }) }, [775]],
    ['in the skirt', { marginDb: 0.4, tones: withTones({ hz: 775.25e6, dbm: 20 }) }, [775.25]],
    [
      "with its valleys under the analyzer's noise",
      { marginDb: 0.4, noiseDbmPerHz: -141, delayUs: 4.3, tones: withTones({ hz: 3322e6 / 4.3, dbm: 20 }) },
      [772.56],
    ],
    ['with a long delay', { marginDb: 0.4, tones: withTones(LINE), delayUs: 24 }, [772.5]],
    ['drifting, with no comb', { tones: withTones({ hz: (sweep) => 772.495e6 + 900 * sweep, dbm: 20 }) }, [772.5]],
    [
      'hopping, with no comb',
      { tones: withTones({ hz: (sweep) => [772.5e6, 773e6][sweep % 2], dbm: 20 }) },
      [772.5, 773],
    ],
  ])('%s', (_, scene, places) => {
    const analysis = judged(spectrum(scene));
    expect(analysis.checks.oscillation).toBe('fail');
    expect(placesOf(analysis, 'oscillation')).toEqual(places);
    expect(ofKind(analysis, 'unexplained')).toEqual([]);
  });

  test('on a listed channel', () => {
    const analysis = judged(spectrum({ marginDb: 0.4, tones: withTones(LINE) }), {
      channelsHz: [...CHANNELS_HZ, TOOTH_HZ],
    });
    expect(placesOf(analysis, 'oscillation')).toEqual([772.5]);
  });

  test('only in a max hold that was saved beside the last sweep', () => {
    const capture = spectrum(BURST);
    const otherTraces = [{ mode: 'max-hold', levels: maxHoldTrace(capture) }];
    expect(placesOf(judged({ ...capture, sweeps: capture.sweeps.slice(-1), otherTraces }), 'oscillation')).toEqual([
      772.5,
    ]);
  });

  test("whatever the technician says of it, and however poor the capture's settings", () => {
    const identified = [
      { frequencyHz: TOOTH_HZ, kind: 'unexplained', verdict: 'pass', reason: '', statement: 'A pager.' },
    ];
    const capture = spectrum({ marginDb: 0.4, tones: withTones(LINE), stopHz: 774e6, overloaded: true });
    expect(judged({ ...capture, rbwHz: undefined }, { identified }).checks.oscillation).toBe('fail');
  });
});

test.each([
  ['20 kHz outside the band may be an oscillation whose comb is out of view', 775.02e6, 20, 'inconclusive'],
  ['beyond the skirt of the filter is only an emission', 777.5e6, 20, 'pass'],
  ['that meets the limit on emissions is too weak for an oscillation', 775.5e6, -20, 'pass'],
])('a line %s', (_, hz, dbm, verdict) => {
  expect(judged(spectrum({ tones: withTones({ hz, dbm }) })).checks.oscillation).toBe(verdict);
});

describe('the stability margin', () => {
  test.each([
    [4, 4, 'fail'],
    [11, 1.5, 'inconclusive'],
    [11, 25, 'inconclusive'],
    [22, 6, 'pass'],
  ])('%d dB with a delay of %d µs is %s', (marginDb, delayUs, verdict) => {
    const analysis = judged(spectrum({ marginDb, delayUs }));
    expect(analysis.verdict).toBe(verdict);
    expect(Math.abs(analysis.stability.marginDb - marginDb)).toBeLessThan(1.5);
    expect(analysis.stability.loopDelayUs).toBeCloseTo(delayUs, 0);
  });

  test('comes with the change that restores 20 dB', () => {
    expect(saidBy(judged(spectrum({ marginDb: 11.4, sweeps: 30 })))).toContain(
      'lower the gain or raise the isolation by about 9 dB',
    );
  });

  test('is taken from the sweeps in which the squelch was open', () => {
    const gain = (hz, sweep) => (sweep < 2 && Math.abs(hz - 772e6) < 3.5e6 ? 1 : 1e-7);
    expect(judged(spectrum({ marginDb: 10, gain })).stability.marginDb).toBeCloseTo(10, -0.6);
  });

  test('is that of the worst stretch of time, and not the mean of a good one and a bad one', () => {
    const analysis = judged(spectrum({ marginDb: (sweep) => (sweep < 12 ? 40 : 12), sweeps: 16 }));
    expect(analysis.checks.oscillation).toBe('inconclusive');
    expect(Math.abs(analysis.stability.marginDb - 12)).toBeLessThan(1.5);
  });

  test.each([
    ['is only doubted where listed traffic leads, since its products may have made the comb', [], 'inconclusive'],
    ['fails beside a stronger signal that nothing explains', [{ hz: 772.63e6, dbm: 25 }], 'fail'],
  ])('of 3 dB in a single sweep %s', (_, more, verdict) => {
    const capture = spectrum({ marginDb: (sweep) => (inBurst(sweep) ? 3 : 60), tones: withTones(...more) });
    expect(judged(capture)).toMatchObject({
      checks: { oscillation: verdict },
      stability: { marginDb: expect.closeTo(3, -0.5) },
    });
  });

  test("that is short does not pass for Class A windows when only the teeth stand over the analyzer's noise", () => {
    const channelsHz = [770.25e6, 771.5e6, 773e6];
    expect(judged(spectrum({ marginDb: 1.5, noiseDbmPerHz: -140, tones: [] }), { channelsHz }).verdict).not.toBe(
      'pass',
    );
  });

  test('of 11 dB does not convict a call that lands on a tooth', () => {
    const capture = spectrum({ marginDb: 11, tones: withTones({ ...LINE, on: inBurst }) });
    const analysis = judged({ ...capture, otherTraces: [{ mode: 'max-hold', levels: maxHoldTrace(capture) }] });
    expect([analysis.verdict, placesOf(analysis, 'unexplained')]).toEqual(['inconclusive', [772.5]]);
  });

  test('is found when the span is only the band', () => {
    expect(judged(spectrum({ marginDb: 10, startHz: 768.8e6, stopHz: 775.2e6 })).stability.marginDb).toBeCloseTo(
      10,
      -0.6,
    );
  });
});

describe('what is no feedback', () => {
  test.each([
    ['evenly spaced carriers', { tones: ROW_HZ.map((hz) => ({ hz, dbm: 15, widthHz: 1500 })) }, ROW_HZ],
    ['evenly spaced Class A windows', { gain: windowsAt(ROW_HZ), tones: [] }, ROW_HZ],
    ['Class A windows with no channel list', { gain: windowsAt([769.6e6, 770.1e6, 771.9e6, 774.7e6]), tones: [] }, []],
    [
      "a cable's mismatch",
      { gain: (hz) => (Math.abs(hz - 772e6) < 3.5e6 ? 1 + 0.4 * Math.sin(hz * 2e-6) : 0) },
      CHANNELS_HZ,
    ],
    ['a dead carrier on a listed channel', { tones: [{ hz: CHANNELS_HZ[0], dbm: 20 }] }, CHANNELS_HZ],
  ])('%s', (_, scene, channelsHz) => {
    expect(judged(spectrum(scene), { channelsHz })).toMatchObject({ verdict: 'pass', stability: null });
  });

  test('a Class A booster is said to allow no estimate', () => {
    const analysis = judged(spectrum({ gain: windowsAt(ROW_HZ), tones: [] }), { channelsHz: ROW_HZ });
    expect(analysis.longestDelayUs).toBeNull();
    expect(saidBy(analysis)).toMatch(/Class A .* no estimate/);
  });

  test('weak unlisted carriers in an even row are unexplained', () => {
    const analysis = judged(spectrum({ tones: ROW_HZ.map((hz) => ({ hz, dbm: -35, widthHz: 1500 })) }));
    expect(analysis).toMatchObject({ verdict: 'inconclusive', stability: null });
    expect(ofKind(analysis, 'unexplained')).toHaveLength(ROW_HZ.length);
  });
});

describe('the check is inconclusive, and says what to capture, when', () => {
  const holed = () => {
    const capture = spectrum();
    for (const sweep of capture.sweeps) sweep.fill(Number.NaN, 640, 650);
    return capture;
  };
  test.each([
    [
      'part of the band is missed',
      () => spectrum({ stopHz: 774e6 }),
      {},
      /no readings for 774.*Capture all of 769-775 MHz/,
    ],
    ['bins are missing', holed, {}, /no readings for 772\.39/],
    [
      'points are too far apart',
      () => spectrum({ stepHz: 40e3, detector: 'sample' }),
      {},
      /hide between them.*more points/,
    ],
    ['the RBW is unknown', () => ({ ...spectrum(), rbwHz: undefined }), {}, /RBW is not known.*--rbw/],
    ['the RBW is too wide', () => spectrum({ rbwHz: 100e3 }), {}, /too wide.*10 kHz/],
    ['the analyzer was overloaded', () => spectrum({ overloaded: true }), {}, /overloaded.*attenuation/],
    ['the trace is a min hold', () => spectrum({ traceMode: 'min-hold' }), {}, /lowest levels/],
    ['the booster is dead', () => spectrum({ noiseDbmPerHz: -200, tones: [] }), {}, /shut down or squelched/],
    [
      'a carrier only leaks past it',
      () => spectrum({ noiseDbmPerHz: -200, tones: [{ hz: CHANNELS_HZ[0], dbm: -70 }] }),
      {},
      /shut down/,
    ],
    [
      'it shuts down during the capture',
      () => spectrum({ tones: [], gain: (hz, sweep) => Number(sweep < 6 && Math.abs(hz - 772e6) < 3.5e6) }),
      {},
      /silent after sweep 6/,
    ],
    ['the loop is open', () => spectrum(), { loop: 'open' }, /loop was open.*both antennas/],
    [
      'the capture is in no band',
      () => spectrum({ startHz: 900e6, stopHz: 905e6 }),
      { bands: undefined },
      /in no band/,
    ],
  ])('%s', (_, capture, options, said) => {
    const analysis = judged(capture(), options);
    expect(analysis.checks.oscillation).toBe('inconclusive');
    expect(saidBy(analysis)).toMatch(said);
  });

  test('but not when the peak detector covers the gaps', () => {
    expect(judged(spectrum({ stepHz: 30e3, detector: 'peak' })).verdict).toBe('pass');
  });
});
