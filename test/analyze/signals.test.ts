import { describe, expect, test } from 'vitest';
import { bandPower } from '../../src/spectrum/band-power.ts';
import { findPeaks } from '../../src/spectrum/peaks.ts';
import { averageTrace } from '../../src/spectrum/traces.ts';
import { judged, ofKind, placesOf, spectrum, withTones } from '../support/spectra.ts';

const peaksOf = (capture) => findPeaks(capture, averageTrace(capture));
const atInput = (scene) => spectrum({ noiseDbmPerHz: -200, tones: [], ...scene });

describe('peaks', () => {
  test('a tone between two points has its true frequency and level', () => {
    const [peak] = peaksOf(spectrum({ detector: 'sample', tones: [{ hz: 772.004e6, dbm: 0 }] }));
    expect(peak.frequencyHz).toBeCloseTo(772.004e6, -2.5);
    expect(peak.level).toBeCloseTo(0, 0);
  });

  test('are found at both ends of a trace', () => {
    const tones = [766e6, 778e6].map((hz) => ({ hz, dbm: -30 }));
    expect(peaksOf(spectrum({ tones })).map(({ frequencyHz }) => frequencyHz)).toEqual([766e6, 778e6]);
  });

  test('a flat top is one peak, at its middle', () => {
    const capture = spectrum({ sweeps: 1, stepHz: 2500, tones: [{ hz: 772e6, dbm: 20 }] });
    const peaks = findPeaks(
      capture,
      capture.sweeps[0].map((level) => Math.min(level, -10)),
    );
    expect(peaks.map(({ frequencyHz }) => frequencyHz)).toEqual([772e6]);
  });

  test('a missing bin at the top does not split a peak', () => {
    const capture = spectrum({ sweeps: 1, tones: [{ hz: 772e6, dbm: 20 }] });
    capture.sweeps[0][600] = Number.NaN;
    expect(peaksOf(capture).map(({ frequencyHz }) => Math.round(frequencyHz / 1e3))).toEqual([772e3]);
  });

  test('power in a span is right for a tone and for noise', () => {
    const capture = spectrum({ tones: [{ hz: 772e6, dbm: 0 }] });
    const around = (hz) => bandPower(capture, averageTrace(capture), { startHz: hz - 245e3, stopHz: hz + 255e3 });
    expect(around(772e6)).toBeCloseTo(0, 0);
    expect(around(771e6)).toBeCloseTo(-95 + 57, 0);
  });
});

describe('a signal that is not on the channel list', () => {
  const stranger = { hz: 772.4e6, dbm: 0, widthHz: 1500 };
  const capture = spectrum({ tones: withTones(stranger) });

  test('is unexplained', () => {
    const analysis = judged(capture);
    expect(analysis.verdict).toBe('inconclusive');
    expect(placesOf(analysis, 'carrier')).toEqual([770.11, 771.36]);
    expect(placesOf(analysis, 'unexplained')).toEqual([772.4]);
  });

  test('is ambient if it is at the input too', () => {
    const analysis = judged(capture, { ambient: atInput({ tones: [{ ...stranger, dbm: -70 }] }) });
    expect([analysis.verdict, placesOf(analysis, 'ambient')]).toEqual(['pass', [772.4]]);
  });

  test('but not if it is far stronger than gain could make it', () => {
    const loud = spectrum({ tones: withTones({ ...stranger, dbm: 30 }), noiseDbmPerHz: -105 });
    const ambient = atInput({ tones: [{ ...stranger, dbm: -80 }] });
    expect(placesOf(judged(loud, { ambient }), 'unexplained')).toEqual([772.4]);
  });

  test("passes on the technician's word, which is kept", () => {
    const identified = [
      { frequencyHz: 772.4e6, kind: 'unexplained', verdict: 'pass', reason: '', statement: 'Transit.' },
    ];
    const analysis = judged(capture, { identified });
    expect([analysis.verdict, ofKind(analysis, 'unexplained')[0].statement]).toEqual(['pass', 'Transit.']);
  });

  test('is a carrier if a narrow RBW shows it modulated, and unexplained if it is a bare line', () => {
    const tones = [stranger, { hz: 772.45e6, dbm: 0 }];
    const analysis = judged(spectrum({ tones, rbwHz: 500, startHz: 772.2e6, stopHz: 772.7e6 }));
    expect([placesOf(analysis, 'carrier'), placesOf(analysis, 'unexplained')]).toEqual([[772.4], [772.45]]);
    expect(ofKind(analysis, 'carrier')[0].level).toBeCloseTo(0, 0);
  });

  test('a wide block is unexplained until the ambient capture has it', () => {
    const block = (dbmPerHz) => (hz) => (Math.abs(hz - 773e6) < 0.605e6 ? dbmPerHz : -Infinity);
    const withLte = spectrum({ added: block(-75) });
    expect(placesOf(judged(withLte), 'unexplained')).toEqual([expect.closeTo(773, 1)]);
    expect(judged(withLte, { ambient: atInput({ added: block(-125) }) }).verdict).toBe('pass');
  });
});

describe('intermodulation', () => {
  const on = (sweep) => sweep % 3 === 0;
  const channelsHz = [771e6, 771.3e6, 772.2e6];
  const carriers = channelsHz.map((hz, at) => ({ hz, dbm: 20, on: at === 2 ? on : undefined }));
  const withProduct = (product) => judged(spectrum({ tones: [...carriers, product] }), { channelsHz });

  test('of two carriers and of three is named, with its formula', () => {
    expect(placesOf(withProduct({ hz: 770.7e6, dbm: -25 }), 'intermodulation')).toEqual([770.7]);
    const [product] = ofKind(withProduct({ hz: 770.1e6, dbm: -25, on }), 'intermodulation');
    expect(product.reason).toMatch(/771(\.3)? MHz \+ 771(\.3)? MHz - 772\.2 MHz/);
  });

  test.each([
    ['there while a parent is not', { hz: 770.1e6, dbm: -25 }],
    ['nearly as strong as its parents', { hz: 770.7e6, dbm: 10 }],
  ])('does not explain a signal that is %s', (_, product) => {
    expect(withProduct(product).checks.oscillation).toBe('inconclusive');
  });

  test('does not explain a lone signal that one of many products happens to fall on', () => {
    const many = [769.5e6, 771e6, 771.3e6, 772.2e6, 773.45e6, 774.61e6];
    const tones = [...many.map((hz) => ({ hz, dbm: 20 })), { hz: 770.7e6, dbm: -10 }];
    expect(placesOf(judged(spectrum({ tones }), { channelsHz: many }), 'unexplained')).toEqual([770.7]);
  });
});
