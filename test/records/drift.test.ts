import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { comparisonSchema } from '../../src/checks/comparison-schema.ts';
import { compareToHistory } from '../../src/checks/drift/compare.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';

const TONES_HZ = [852e6, 856e6, 860e6, 864e6];

function amplifier(gainDb, { id = 'BDA-1', serial = 'A-100', ...band } = {}) {
  const points = gainDb === null ? [] : TONES_HZ.map((frequencyHz) => ({ frequencyHz, gainDb, inputDbm: -70 }));
  const rest = { setGainDb: 80, uncertaintyDb: 0.5, method: 'substitution', isolationDb: 105, stabilityMarginDb: null };
  return { id, serial, bands: [{ band: '800-dl', gainDb, points, emissions: [], ...rest, ...band }] };
}

/** Each year is a gain, or the fields of its summary. The last is compared with those before it. */
function compare(...years) {
  const summaries = years.map((year, at) => ({
    digest: null,
    date: `${2020 + at}-03-09T00:00:00Z`,
    kind: at === 0 ? 'acceptance' : 'annual',
    verdict: 'pass',
    simulated: false,
    newBaselines: [],
    instruments: ['Analyzer one'],
    ...(year === null || typeof year === 'number' ? { amplifiers: [amplifier(year)] } : year),
  }));
  const comparison = comparisonSchema.parse(compareToHistory(summaries.slice(0, -1), summaries.at(-1), DEFAULT_RULES));
  const remarks = [...comparison.gains.flatMap((gain) => gain.remarks), ...comparison.remarks];
  return { ...comparison, gain: comparison.gains[0], said: remarks.map(({ seen }) => seen).join('\n') };
}

const only = (gainDb, band) => ({ amplifiers: [amplifier(gainDb, band)] });
const signed = (year, id = 'BDA-1') => ({ ...year, newBaselines: [{ amplifier: id, reason: 'New antenna' }] });

describe('gain', () => {
  test.each([
    [80, 'pass'],
    [78, 'pass'],
    [82, 'pass'],
    [77.99, 'fail'],
    [82.01, 'fail'],
  ])('80 dB and then %d dB is a %s', (gainDb, verdict) => {
    const { gain, ...whole } = compare(80, gainDb);
    expect([gain.verdict, whole.verdict]).toEqual([verdict, verdict]);
    expect(gain.driftDb).toBeCloseTo(gainDb - 80, 9);
  });

  test('an unchanged amplifier gets no remark', () => {
    expect(compare(80, 80.2, 79.9).said).toBe('');
  });

  test('a slow loss is foreseen, and then caught although no year loses much', () => {
    expect(compare(80, 79.2, 78.4)).toMatchObject({
      verdict: 'pass',
      said: expect.stringMatching(/will fail the next/),
    });
    const { gain } = compare(80, 79.2, 78.4, 77.6);
    expect(gain).toMatchObject({ verdict: 'fail', beforeDb: 80, driftDb: -2.4, lastDb: 78.4, sinceLastDb: -0.8 });
    expect(gain.trend.map(({ gainDb }) => gainDb)).toEqual([80, 79.2, 78.4, 77.6]);
  });

  test('whatever the years between held, the verdict follows the baseline', () => {
    const gainDb = fc.option(fc.integer({ min: 7000, max: 9000 }).map((hundredths) => hundredths / 100));
    fc.assert(
      fc.property(fc.array(gainDb, { maxLength: 5 }), gainDb, (between, now) => {
        const expected = now === null ? 'inconclusive' : now >= 78 && now <= 82 ? 'pass' : 'fail';
        expect(compare(80, ...between, now).verdict).toBe(expected);
      }),
    );
  });

  test('a repair passes, with its step noted', () => {
    expect(compare(80, 74, 80)).toMatchObject({ verdict: 'pass', said: 'The gain moved by +6.0 dB since 2021-03-09.' });
  });

  test('one dead channel fails, although the mean holds', () => {
    const points = TONES_HZ.map((frequencyHz) => ({ frequencyHz, gainDb: frequencyHz === 860e6 ? 74 : 80 }));
    const { verdict, said } = compare(80, only(78.5, { points }));
    expect([verdict, said]).toEqual(['fail', expect.stringMatching(/at 860 MHz the gain is -6.0 dB/)]);
  });

  test('a reading too uncertain to tell is no pass, but a gross loss still fails', () => {
    expect(compare(80, only(80, { uncertaintyDb: 3 })).verdict).toBe('inconclusive');
    expect(compare(80, only(70, { uncertaintyDb: 3 })).verdict).toBe('fail');
  });

  test('a gain that was not accepted is never drift', () => {
    const { gain, said } = compare(80, null);
    expect(gain).toMatchObject({ verdict: 'inconclusive', afterDb: null, driftDb: null });
    expect(said).toMatch(/BDA-1 was not measured/);
  });

  test('editing the set gain excuses nothing', () => {
    const { verdict, said } = compare(80, only(74, { setGainDb: 74 }));
    expect([verdict, said]).toEqual(['fail', expect.stringMatching(/set gain as 74 dB/)]);
  });
});

describe('the baseline', () => {
  const turnedDown = (gainDb) => only(gainDb, { setGainDb: 74 });

  test('is moved by a signed change, from that year on', () => {
    expect(compare(80, signed(turnedDown(74)))).toMatchObject({ verdict: 'pass', gain: { driftDb: -6 } });
    const later = compare(80, signed(turnedDown(74)), turnedDown(74.5));
    expect(later).toMatchObject({ verdict: 'pass', gain: { beforeDb: 74 } });
    expect(later.said).toMatch(/signed anew on 2021-03-09: New antenna/);
    expect(compare(80, signed(turnedDown(74)), 80).verdict).toBe('fail');
  });

  test('is moved by a change that is signed a year late, and by a repair', () => {
    expect(compare(80, turnedDown(74), signed(turnedDown(74))).verdict).toBe('pass');
    expect(compare(76, 80).verdict).toBe('fail');
    expect(compare(76, signed(only(80)), 80)).toMatchObject({ verdict: 'pass', gain: { beforeDb: 80 } });
  });

  test('says why a signature did not move it', () => {
    expect(compare(80, signed(only(74))).said).toMatch(/leaves this band out/);
  });

  test.each([
    ['for another amplifier', signed(turnedDown(74), 'BDA-2')],
    ['without a reason', { ...turnedDown(74), newBaselines: [{ amplifier: 'BDA-1', reason: ' ' }] }],
    ['without a measurement', signed(turnedDown(null))],
    ['for the same unit at the same setting', signed(only(74))],
  ])('is not moved by a change signed %s', (_how, year) => {
    expect(compare(80, year).verdict).not.toBe('pass');
    expect(compare(80, year, 74)).toMatchObject({ verdict: 'fail', gain: { beforeDb: 80 } });
  });

  test('stays in a band that the signed change did not touch, unless the unit is another', () => {
    const twoBands = (downDb, upDb, serial) => {
      const [down, up] = [amplifier(downDb, { serial }), amplifier(upDb, { band: '800-ul', setGainDb: upDb })];
      return { amplifiers: [{ ...down, bands: [...down.bands, ...up.bands] }] };
    };
    const verdicts = (...years) => compare(twoBands(80, 70), ...years).gains.map(({ verdict }) => verdict);
    expect(verdicts(signed(twoBands(76, 65)))).toEqual(['fail', 'pass']);
    expect(verdicts(signed(twoBands(78.5, 65)), twoBands(77, 65))).toEqual(['fail', 'pass']);
    expect(compare(twoBands(82, 70), signed(twoBands(79, 65))).gain.verdict).toBe('fail');
    expect(verdicts(signed(twoBands(76, 65, 'B-200')))).toEqual(['pass', 'pass']);
  });

  test('is never an unsigned later gain, nor nothing', () => {
    expect(compare(null, 80, 80).verdict).toBe('inconclusive');
    expect(compare({ ...only(80), kind: 'annual' }).verdict).toBe('inconclusive');
    expect(compare({ amplifiers: [] }, { amplifiers: [] }).verdict).toBe('inconclusive');
  });

  test('says so when it is not the first acceptance test', () => {
    expect(compare({ ...only(80), kind: 'annual' }, 80).said).toMatch(/No acceptance test is in the history/);
    expect(compare(80, { ...only(74), kind: 'acceptance' }, 74).said).toMatch(/took the place of earlier ones/);
  });

  test('is never simulated for a real amplifier, nor real for a simulated one', () => {
    const simulated = { ...only(80), simulated: true };
    for (const comparison of [compare(simulated, 80), compare(80, simulated)]) {
      expect(comparison).toMatchObject({ verdict: 'inconclusive', gain: { beforeDb: null } });
      expect(comparison.said).toMatch(/SIMULATED/);
    }
    expect(compare(80, signed({ ...turnedDown(74), simulated: true }), 74).verdict).toBe('fail');
  });
});

describe('amplifiers', () => {
  const both = { amplifiers: [amplifier(80), amplifier(70, { id: 'BDA-2' })] };

  test('one that was replaced is named, and held to the gain of its place', () => {
    const { verdict, said } = compare(80, only(75, { serial: 'B-200' }));
    expect([verdict, said]).toEqual(['fail', expect.stringMatching(/BDA-1 was replaced: its serial is B-200/)]);
    expect(compare(80, only(80, { serial: 'a 100' })).said).toBe('');
  });

  test('one that was added needs its baseline signed', () => {
    expect(compare(80, both)).toMatchObject({
      verdict: 'inconclusive',
      said: expect.stringMatching(/BDA-2 was added/),
    });
    expect(compare(80, signed(both, 'BDA-2'), both).verdict).toBe('pass');
  });

  test('one that was dropped from the site stays open until it is signed off', () => {
    expect(compare(both, 80, 80).gains[1]).toMatchObject({ amplifier: 'BDA-2', verdict: 'inconclusive' });
    expect(compare(both, signed(only(80), 'BDA-2')).verdict).toBe('pass');
    expect(compare(both, signed(only(80), 'BDA-2'), 80)).toMatchObject({ verdict: 'pass', gains: [{}], said: '' });
  });
});

describe('other changes', () => {
  const emitting = (kind, verdict, level = -30, frequencyHz = 880e6) =>
    only(80, { emissions: [{ kind, verdict, level, frequencyHz }] });

  test('steady gain does not pass an oscillating booster, in the first year or the second', () => {
    const oscillating = emitting('oscillation', 'fail');
    expect(compare(80, oscillating)).toMatchObject({
      verdict: 'fail',
      said: 'BDA-1, 800 MHz downlink: new oscillation at 880 MHz.',
    });
    expect(compare(80, oscillating, oscillating).verdict).toBe('fail');
  });

  test('an emission under its limit is named when it is new or has grown', () => {
    const spur = emitting('spurious', 'pass');
    expect(compare(80, spur)).toMatchObject({
      verdict: 'pass',
      said: expect.stringMatching(/new spurious emission at 880 MHz, within the limits/),
    });
    expect(compare(spur, emitting('spurious', 'pass', -28, 880.02e6)).said).toBe('');
    expect(compare(spur, emitting('spurious', 'pass', -20)).said).toMatch(/stronger than on 2020-03-09/);
  });

  test('lost margin is named, also when it went slowly', () => {
    const isolated = (isolationDb, isolationAtLeast = false) => only(80, { isolationDb, isolationAtLeast });
    expect(compare(80, isolated(103), isolated(101)).said).toMatch(/isolation fell from 105.0 dB on 2020-03-09 to 101/);
    expect(compare(80, isolated(95, true)).said).toBe('');
    const stable = (stabilityMarginDb) => only(80, { stabilityMarginDb });
    expect(compare(stable(25), stable(19)).said).toMatch(/stability margin fell from 25 dB on 2020-03-09 to 19 dB/);
    expect(compare(80, stable(19)).said).toMatch(/now shows feedback/);
  });

  test.each([
    [only(80, { method: 'typed', points: [] }), /from a typed value, and the baseline from substitution/],
    [only(80, { points: [{ frequencyHz: 853e6, gainDb: 80 }] }), /test frequencies differ/],
    [only(80, { points: TONES_HZ.map((frequencyHz) => ({ frequencyHz, gainDb: 80, inputDbm: -60 })) }), /input level/],
    [{ ...only(80), instruments: ['Analyzer two'] }, /Now: Analyzer two. On 2020-03-09: Analyzer one/],
    [{ ...only(80), rules: { id: 'lax', driftDb: 9 } }, /rules differ. Now: lax \(±9 dB\)/],
    [only(80, { emissions: null }), /not watched this time/],
  ])('a difference in the way of testing is a note: %#', (year, message) => {
    const { verdict, said } = compare({ ...only(80), rules: { id: 'strict', driftDb: 2 } }, year);
    expect([verdict, said]).toEqual(['pass', expect.stringMatching(message)]);
  });
});
