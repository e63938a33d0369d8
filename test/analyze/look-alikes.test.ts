import { describe, expect, test } from 'vitest';
import { CHANNELS_HZ, judged, ofKind, placesOf, saidBy, spectrum, TOOTH_HZ, withTones } from '../support/spectra.ts';

const rowOf = (count, spacingHz) => Array.from({ length: count }, (_, n) => 770e6 + n * spacingHz);
const windowsAt = (channelsHz, skirt) => (hz) =>
  channelsHz.reduce((sum, at) => sum + 1 / (1 + ((hz - at) / 20e3) ** skirt), 1e-7);

describe('Class A windows are no comb', () => {
  test.each([
    ['in an even row that is only partly listed', rowOf(10, 250e3), 16],
    ['with wide skirts', [769.7e6, 770e6, 770.9e6, 771.3e6, 772.45e6, 772.8e6], 4],
  ])('%s', (_, windowsHz, skirt) => {
    const channelsHz = windowsHz.slice(0, 1);
    const tones = [{ hz: channelsHz[0], dbm: 10, widthHz: 1500 }];
    const analysis = judged(spectrum({ gain: windowsAt(windowsHz, skirt), tones }), { channelsHz });
    expect(analysis).toMatchObject({ verdict: 'pass', stability: null, longestDelayUs: null });
  });

  test('but the sparse teeth of a long loop at its threshold are one', () => {
    const tones = [{ hz: TOOTH_HZ, dbm: 20 }];
    const analysis = judged(spectrum({ marginDb: 0.3, delayUs: 40, rbwHz: 3e3, sweeps: 8, tones }));
    expect(placesOf(analysis, 'oscillation')).toEqual([772.5]);
  });

  test('but a comb in a booster that passes only a part of the band is one', () => {
    const gain = (hz) => 1 / (1 + ((hz - 770.5e6) / 1.4e6) ** 40);
    expect(judged(spectrum({ gain, marginDb: 1, tones: [] })).checks.oscillation).toBe('fail');
  });
});

test('a lattice of weak products is no ripple', () => {
  const tones = withTones(...rowOf(30, 130e3).map((hz) => ({ hz, dbm: -41, widthHz: 12e3 })));
  expect(judged(spectrum({ tones, sweeps: 20, detector: 'rms' })).stability).toBeNull();
});

describe('a radio that lands on a tooth', () => {
  const call = { hz: TOOTH_HZ, dbm: 15, widthHz: 1500 };

  test('of a booster that only rings is not an oscillation', () => {
    const analysis = judged(spectrum({ marginDb: 7.5, tones: withTones(call) }));
    expect([analysis.verdict, placesOf(analysis, 'unexplained')]).toEqual(['inconclusive', [772.5]]);
  });

  test('is told from the oscillation on another listed channel, since it comes and goes', () => {
    const tones = withTones({ ...call, on: (sweep) => sweep % 3 > 0 }, { hz: 773e6, dbm: 20 });
    const analysis = judged(spectrum({ marginDb: 0.4, tones }), { channelsHz: [...CHANNELS_HZ, TOOTH_HZ, 773e6] });
    expect(placesOf(analysis, 'oscillation')).toEqual([773]);
  });
});

test('a line that drifts by several RBWs a sweep is an oscillation', () => {
  const tones = withTones({ hz: (sweep) => 772.2e6 + 21e3 * sweep, dbm: 20 });
  const analysis = judged(spectrum({ tones, sweeps: 24 }));
  expect(analysis.checks.oscillation).toBe('fail');
  expect(ofKind(analysis, 'unexplained')).toEqual([]);
});

test('a bare line that is stronger than a proven oscillation is a mode of it', () => {
  const tones = [
    { hz: (sweep) => 772.2e6 + 600 * sweep, dbm: 5 },
    { hz: 772.41e6, dbm: 20 },
  ];
  const analysis = judged(spectrum({ tones, rbwHz: 1e3, startHz: 772e6, stopHz: 773e6 }));
  expect(placesOf(analysis, 'oscillation')).toEqual([772.2, 772.41]);
});

describe('a line with no comb in view, and an even row of signals about it', () => {
  const fine = { rbwHz: 1e3, startHz: 771.4e6, stopHz: 773.2e6, sweeps: 6 };
  const rowAt = (spacingHz, levelsDbm, widthHz = undefined) =>
    levelsDbm.map((dbm, n) => ({ hz: 772.3e6 + (n - (levelsDbm.length >> 1)) * spacingHz, dbm, widthHz }));
  const MIRRORED_DBM = [-12, -8, -5, 20, -6, -9, -13];

  test.each([
    ['is an oscillation when the row is mirrored and bare', rowAt(175e3, MIRRORED_DBM), [772.3]],
    ['is one when carriers have modulated it, if the row is off the raster', rowAt(178e3, MIRRORED_DBM, 900), [772.3]],
    ['is none when the row is of radios on the raster', rowAt(175e3, MIRRORED_DBM, 1500), []],
    ["is none when the row is a synthesiser's faint spurs", rowAt(178e3, [-34, -30, -25, 20, -25, -30, -34]), []],
    ['is none when two tones made the row', rowAt(125e3, [-30, -26, -20, -12, 0, 20, 20, 0, -12, -20, -26, -30]), []],
  ])('%s', (_, tones, places) => {
    expect(placesOf(judged(spectrum({ ...fine, tones })), 'oscillation')).toEqual(places);
  });
});

test('the highest tooth of a loop that only rings is no line with sidebands', () => {
  const analysis = judged(spectrum({ marginDb: 2, delayUs: 8.2, stepHz: 5e3, tones: [] }));
  expect([analysis.checks.oscillation, placesOf(analysis, 'oscillation')]).toEqual(['fail', []]);
});

describe('sweeps that repeat exactly', () => {
  const repeated = (capture, order) => ({ ...capture, sweeps: order.map((sweep) => capture.sweeps[sweep].slice()) });

  test('count once', () => {
    const analysis = judged(repeated(spectrum(), [0, 1, 1, 2, 3, 4, 0]));
    expect([analysis.verdict, analysis.watched.sweeps]).toEqual(['pass', 5]);
    expect(saidBy(analysis)).toContain('2 of the 7 sweeps repeat');
  });

  test('are no pass when the trace was frozen', () => {
    expect(judged(repeated(spectrum(), [0, 0, 0, 0])).checks.oscillation).toBe('inconclusive');
  });

  test('still fail for what they show', () => {
    const capture = spectrum({ marginDb: 0.4, tones: withTones({ hz: TOOTH_HZ, dbm: 20 }) });
    expect(judged(repeated(capture, [0, 0, 0, 0])).checks.oscillation).toBe('fail');
  });
});

test('the skirt of a call that begins as the sweep crosses it is no signal, but a stronger peak there is', () => {
  const callHz = 772.3e6;
  const unexplainedWith = (moreDb) => {
    const capture = spectrum({
      tones: withTones({ hz: callHz, dbm: 15, widthHz: 1500, on: (sweep) => sweep % 2 === 0 }),
    });
    const [whole, cut] = capture.sweeps;
    capture.frequenciesHz.forEach((hz, index) => {
      if (hz > callHz + 10e3 && hz < callHz + 25e3) cut[index] = whole[index] + moreDb;
    });
    return ofKind(judged(capture, { channelsHz: [...CHANNELS_HZ, callHz] }), 'unexplained').length;
  };
  expect([unexplainedWith(0), unexplainedWith(10)]).toEqual([0, 1]);
});

test('humps of one level over the noise of a wideband booster are no Class A windows, and hide no ringing', () => {
  const humps = windowsAt([770.2e6, 770.85e6, 771.2e6], 16);
  const analysis = judged(spectrum({ gain: (hz) => 1 + 1000 * humps(hz), marginDb: 10, tones: [] }), {
    channelsHz: [],
  });
  expect(Math.abs(analysis.stability.marginDb - 10)).toBeLessThan(3);
  expect(analysis.checks.oscillation).toBe('inconclusive');
});
