import { describe, expect, test } from 'vitest';
import { isolationBySubstitution } from '../../src/checks/gain/isolation.ts';
import { gainBySubstitution } from '../../src/checks/gain/substitution.ts';
import { nextLevelDbm } from '../../src/procedures/tones/gain.ts';
import { bandOf } from '../../src/rules/bands.ts';
import { builtInRules } from '../../src/rules/built-in.ts';

const rules = builtInRules('ifc-2021');
const context = { rules, band: bandOf(rules, '800-dl'), rating: { setGainDb: 80, maxGainDb: 90, outputPowerDbm: 15 } };

function reading(generatorDbm, analyzerDbm, overNoiseDb = 50, frequencyHz = 860e6) {
  const seen = { seen: overNoiseDb >= 12, clear: overNoiseDb >= 25, overloaded: false, noiseErrorDb: 0.01 };
  return { frequencyHz, generatorDbm, analyzerDbm, throughDb: analyzerDbm - generatorDbm, overNoiseDb, ...seen };
}

// 30 dB pads at both ends, and 1.5 dB of leads.
const reference = { readings: [reading(0, -61.5)], padsDb: 60 };

/** Climbs the ladder of levels against a booster given as output from input, as the live test does. */
function measured(booster, firstInputDbm, ceilingDbm = 0) {
  const readings = [];
  for (
    let dbm = firstInputDbm + 30;
    dbm !== undefined;
    dbm = nextLevelDbm(readings, { floorDbm: -80, ceilingDbm, suspectUnderDb: 17.5 })
  ) {
    const outputDbm = booster(dbm - 30);
    readings.push(outputDbm === undefined ? reading(dbm, -110, 5) : reading(dbm, outputDbm - 31.5));
  }
  return { ...gainBySubstitution(context, { reference, readings, inputPadDb: 30 }), tones: readings.length };
}

describe('the level step', () => {
  test('takes two tones on a healthy booster', () => {
    expect(measured((dbm) => dbm + 80, -85)).toMatchObject({
      verdict: 'pass',
      gainDb: 80,
      tones: 2,
      points: [{ inputDbm: -85 }],
    });
  });

  test.each([
    ['level control', (dbm) => Math.min(15, dbm + 80), -55],
    ['a squelch that mutes', (dbm) => (dbm < -74 ? undefined : Math.min(15, dbm + 80)), -95],
    ['a squelch that only attenuates, and so follows a step', (dbm) => Math.min(15, dbm + (dbm < -78 ? 76 : 80)), -95],
  ])('finds the true gain in spite of %s', (_, booster, firstInputDbm) => {
    expect(measured(booster, firstInputDbm)).toMatchObject({ verdict: 'pass', gainDb: 80 });
  });

  test('gets clear of a level control that sets in softly', () => {
    const soft = (dbm) => -10 * Math.log10(10 ** (-(dbm + 80) / 10) + 10 ** -1.5);
    expect(measured(soft, -70).gainDb).toBeGreaterThan(79.85);
  });

  test('reports a true loss of gain, at the level that the test began with', () => {
    expect(measured((dbm) => Math.min(15, dbm + 75), -85)).toMatchObject({
      verdict: 'pass',
      gainDb: 75,
      points: [{ inputDbm: -85 }],
    });
  });

  test.each([
    [
      'level control begins where the squelch opens',
      (dbm) => (dbm < -64 ? undefined : Math.min(15, dbm + 80)),
      /did not follow/,
    ],
    [
      'the squelch attenuates up to where level control begins',
      (dbm) => Math.min(15, dbm + (dbm < -66 ? 70 : 80)),
      /did not follow/,
    ],
    ['nothing comes through', () => undefined, /no clear tone/],
    ['the output pad was left out', (dbm) => dbm + 110, /pad seems to be missing/],
  ])('gives no gain when %s', (_, booster, why) => {
    const result = measured(booster, -85);
    expect(result).toMatchObject({ verdict: 'inconclusive', gainDb: null });
    expect(result.remarks[0].seen).toMatch(why);
  });
});

describe('the reference', () => {
  const readings = [reading(-50, -31.5), reading(-45, -26.5)];
  const against = (through) =>
    gainBySubstitution(context, { reference: { readings: through, padsDb: 60 }, readings, inputPadDb: 30 });

  test('is refused when a loose connector would pass for gain', () => {
    expect(against([reading(0, -72)])).toMatchObject({
      gainDb: null,
      remarks: [{ next: expect.stringContaining('loose connector') }],
    });
  });

  test('names the pad that was left out', () => {
    expect(against([reading(0, -31)]).remarks[0].next).toMatch(/pad of about 29 dB is missing/);
  });

  test('must have been followed at every one of its frequencies', () => {
    expect(against([reading(0, -61.5), reading(0, -61.5, 50, 865e6)])).toMatchObject({
      verdict: 'inconclusive',
      gainDb: null,
    });
  });
});

describe('isolation', () => {
  const judged = (readings) => isolationBySubstitution(context, reference, readings);

  test('takes the leads off, and the worst frequency counts', () => {
    const readings = [
      reading(0, -106.5),
      reading(-10, -116.5),
      reading(0, -99.5, 50, 865e6),
      reading(-10, -109.5, 40, 865e6),
    ];
    expect(judged(readings)).toMatchObject({ verdict: 'fail', isolationDb: 98, atLeast: false, frequencyHz: 865e6 });
  });

  test('is a lower bound when the tone is lost in the noise, and a pass only if the bound is enough', () => {
    expect(judged([reading(0, -120, 5)])).toMatchObject({ verdict: 'pass', isolationDb: 115.5, atLeast: true });
    expect(judged([reading(0, -100, 5)])).toMatchObject({ verdict: 'inconclusive', atLeast: true });
  });

  test("does not fail for somebody else's signal on the test frequency", () => {
    expect(judged([reading(0, -70), reading(-10, -70.2)])).toMatchObject({ verdict: 'inconclusive', atLeast: true });
  });
});

test('one dead channel among many is no pass, although the mean holds', () => {
  const channelsHz = Array.from({ length: 20 }, (_, index) => 852e6 + index * 1e5);
  const readings = channelsHz.flatMap((hz, index) =>
    [-55, -50].map((dbm) => reading(dbm, dbm + (index === 3 ? 68 : 80) - 61.5, 50, hz)),
  );
  const through = { readings: channelsHz.map((hz) => reading(0, -61.5, 50, hz)), padsDb: 60 };
  expect(gainBySubstitution(context, { reference: through, readings, inputPadDb: 30 })).toMatchObject({
    verdict: 'inconclusive',
    remarks: [{ seen: expect.stringContaining('852.3 MHz') }],
  });
});

test('an isolation is not judged without a frequency at which the analyzer gave no level', () => {
  const readings = [reading(0, -110), reading(-10, -120), reading(0, Number.NaN, 0, 865e6)];
  expect(isolationBySubstitution(context, reference, readings.slice(0, 2)).verdict).toBe('pass');
  expect(isolationBySubstitution(context, reference, readings).verdict).toBe('inconclusive');
});
