import { describe, expect, test } from 'vitest';
import { isolationFromResponse, typedIsolation } from '../../src/checks/gain/isolation.ts';
import { gainFromResponse } from '../../src/checks/gain/response.ts';
import { typedGain } from '../../src/checks/gain/result.ts';
import { gainFromCaptures } from '../../src/checks/gain/two-captures.ts';
import { captureToCsv } from '../../src/formats/capture-csv.ts';
import { bandOf } from '../../src/rules/bands.ts';
import { builtInRules, DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { bdacheck } from '../support/cli.ts';
import { scratchFile } from '../support/scratch.ts';

const context = { rules: DEFAULT_RULES, band: bandOf(DEFAULT_RULES, '800-dl') };
const rating = { setGainDb: 80, maxGainDb: 90, outputPowerDbm: 30 };

function tones(levels, floorDbm, { stepHz = 5e3, ...settings } = {}) {
  const frequenciesHz = Float64Array.from({ length: 18e6 / stepHz + 1 }, (_, index) => 851e6 + index * stepHz);
  const mwAt = (hz) =>
    levels.reduce(
      (mw, [toneHz, dbm]) => mw + 10 ** (dbm / 10 - 0.30103 * ((hz - toneHz) / 5e3) ** 2),
      10 ** (floorDbm / 10),
    );
  return {
    unit: 'dBm',
    rbwHz: 10e3,
    detector: 'sample',
    frequenciesHz,
    sweeps: [frequenciesHz.map((hz) => 10 * Math.log10(mwAt(hz)))],
    ...settings,
  };
}

function response(points) {
  return {
    unit: 'dB',
    response: true,
    frequenciesHz: Float64Array.from(points, ([mhz]) => mhz * 1e6),
    sweeps: [Float64Array.from(points, ([, db]) => db)],
  };
}

describe('gain from two captures', () => {
  const input = tones(
    [
      [853e6, -70],
      [866e6, -71],
    ],
    -115,
  );

  test('gives each tone, the mean and the flatness, and ignores a signal that is only at the output', () => {
    const output = tones(
      [
        [853e6, -20],
        [860e6, 0],
        [866e6, -23],
      ],
      -75,
    );
    const result = gainFromCaptures(context, { input, output, outputOffsetDb: 30 });
    expect(result).toMatchObject({ verdict: 'pass', gainDb: 79, flatnessDb: 2, method: 'two-captures' });
    expect(result.points).toEqual([
      { frequencyHz: 853e6, gainDb: 80, inputDbm: -70 },
      { frequencyHz: 866e6, gainDb: 78, inputDbm: -71 },
    ]);
    expect(result.uncertaintyDb).toBeGreaterThan(0.5);
  });

  test('reads a tone between two points at its true level', () => {
    const pair = { input: tones([[857.0025e6, -70]], -115), output: tones([[857.0025e6, 5]], -50, { stepHz: 2.5e3 }) };
    expect(gainFromCaptures(context, pair).gainDb).toBeCloseTo(75, 1);
  });

  test.each([
    ['one tone does not come through', tones([[853e6, -20]], -75), /866 MHz is not seen/],
    [
      'a tone is near the noise',
      tones(
        [
          [853e6, -20],
          [866e6, -62],
        ],
        -75,
      ),
      /too near the noise/,
    ],
    [
      'the analyzer was overloaded',
      tones(
        [
          [853e6, -20],
          [866e6, -21],
        ],
        -75,
        { overloaded: true },
      ),
      /overloaded/,
    ],
    [
      'the points are too far apart',
      tones(
        [
          [853e6, -20],
          [866e6, -21],
        ],
        -75,
        { stepHz: 40e3 },
      ),
      /too far apart/,
    ],
    [
      'the booster is in level control',
      tones(
        [
          [853e6, 25],
          [866e6, 25],
        ],
        -45,
      ),
      /level control/,
    ],
  ])('gives no figure when %s', (_, output, why) => {
    const result = gainFromCaptures({ ...context, rating }, { input, output });
    expect(result).toMatchObject({ verdict: 'inconclusive', gainDb: null });
    expect(result.remarks[0].seen).toMatch(why);
  });

  test('does not add again a pad that the instrument allowed for', () => {
    const output = tones(
      [
        [853e6, 10],
        [866e6, 9],
      ],
      -45,
      { appliedOffsetDb: 30 },
    );
    const gainWith = (outputOffsetDb) => gainFromCaptures(context, { input, output, outputOffsetDb }).gainDb;
    expect([gainWith(undefined), gainWith(30), gainWith(3)]).toEqual([80, 80, 83]);
  });

  test('refuses captures in different units', () => {
    expect(() => gainFromCaptures(context, { input, output: { ...input, unit: 'dBFS' } })).toThrow(/dBm.*dBFS/);
  });
});

describe('gain from a response', () => {
  test('is the mean over frequency, however the points are spaced', () => {
    const result = gainFromResponse(context, {
      capture: response([
        [842, 71],
        [852, 81],
        [853, 82],
        [854, 82],
        [878, 70],
      ]),
    });
    expect(result.points.map((point) => point.gainDb)).toEqual([80, 81, 82, 82, 74.5]);
    expect(result.gainDb).toBeCloseTo((80.5 + 81.5 + 82 + 15 * 78.25) / 18, 2);
  });

  test('is taken at the channels of a Class A booster', () => {
    const windows = response([
      [851, 20],
      [855, 80],
      [860, 20],
      [865, 78],
      [869, 20],
    ]);
    expect(gainFromResponse(context, { capture: windows }, [855e6, 865e6]).gainDb).toBe(79);
  });

  test('is not stretched past the end of the sweep, or over a wide gap', () => {
    expect(
      gainFromResponse(context, {
        capture: response([
          [850, 80],
          [865, 80],
        ]),
      }),
    ).toMatchObject({ verdict: 'inconclusive', gainDb: null });
    expect(
      gainFromResponse(context, {
        capture: response([
          [700, 80],
          [1000, 80],
        ]),
      }).verdict,
    ).toBe('inconclusive');
  });

  test('needs the level of the source if it is in dBm', () => {
    const capture = {
      ...response([
        [850, 10],
        [870, 10],
      ]),
      unit: 'dBm',
      response: false,
    };
    expect(() => gainFromResponse(context, { capture })).toThrow(/not a response/);
    expect(gainFromResponse(context, { capture, sourceDbm: -40, offsetDb: 30 }).gainDb).toBe(80);
  });
});

describe('the verdict on a gain', () => {
  test('fails over the limit of the rule set', () => {
    const rules = { ...DEFAULT_RULES, gain: { ...DEFAULT_RULES.gain, maxUplinkDb: 65 } };
    const verdict = (band, gainDb) => typedGain({ rules, band: bandOf(rules, band) }, gainDb).verdict;
    expect([verdict('800-ul', 65), verdict('800-ul', 65.1), verdict('800-dl', 80)]).toEqual(['pass', 'fail', 'pass']);
  });

  test('is no pass far from the setting', () => {
    expect([76, 73, 87].map((gainDb) => typedGain({ ...context, rating }, gainDb).verdict)).toEqual([
      'pass',
      'inconclusive',
      'inconclusive',
    ]);
  });
});

describe('the verdict on isolation', () => {
  const under = (rules, isolationDb, more = {}) => typedIsolation({ ...context, rules, rating, ...more }, isolationDb);
  const ifc = builtInRules('ifc-2021');

  test('needs the gain and 20 dB where the rules require it', () => {
    expect([under(ifc, 100).verdict, under(ifc, 99.9).verdict]).toEqual(['pass', 'fail']);
    expect(under(ifc, 100, { measuredGainDb: 82 })).toMatchObject({ verdict: 'fail', requiredDb: 102, marginDb: 18 });
    expect(under({ ...ifc, isolation: { ...ifc.isolation, from: 'maximum-gain' } }, 105).requiredDb).toBe(110);
  });

  test('is a note where they only advise it, unless the booster is about to oscillate', () => {
    expect(under(DEFAULT_RULES, 95)).toMatchObject({
      verdict: 'pass',
      remarks: [{ verdict: 'note', next: expect.stringContaining('by 5 dB') }, {}],
    });
    expect(under(DEFAULT_RULES, 85).verdict).toBe('fail');
  });

  test('goes by the worst frequency of a sweep', () => {
    const capture = response([
      [850, -110],
      [860, -96],
      [870, -110],
    ]);
    expect(isolationFromResponse({ ...context, rules: ifc, rating }, { capture })).toMatchObject({
      verdict: 'fail',
      isolationDb: 96,
      frequencyHz: 860e6,
    });
  });
});

describe('bdacheck gain', () => {
  const file = (capture) => scratchFile('capture.csv', captureToCsv(capture));

  test('prints the gain, and exits by the verdict', async () => {
    const args = ['gain', '--input', file(tones([[857e6, -70]], -115)), '--band', '800-dl', '--output-offset-db', '30'];
    const good = await bdacheck([...args, '--output', file(tones([[857e6, -21.5]], -75))]);
    expect([good.code, good.stdout]).toEqual([0, expect.stringContaining('800 MHz downlink: 78.5 dB')]);
    const dead = await bdacheck([...args, '--output', file(tones([], -75)), '--json']);
    expect([dead.code, dead.json().gainDb]).toEqual([3, null]);
  });

  test('reads a Touchstone file', async () => {
    const path = scratchFile('bda.s2p', '# MHz S DB R 50\n845 -20 0 60 0 -90 0 -20 0\n875 -20 0 66 0 -90 0 -20 0\n');
    expect((await bdacheck(['gain', '--response', path, '--band', '800-dl', '--json'])).json().gainDb).toBe(63);
  });

  test('says what is missing', async () => {
    expect(await bdacheck(['gain', '--input', 'in.csv', '--band', '800-dl'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('both --input and --output'),
    });
  });
});
