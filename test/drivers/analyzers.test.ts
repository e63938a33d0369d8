import { describe, expect, test } from 'vitest';
import { ANALYZER_DRIVERS } from '../../instruments/drivers/open.ts';
import { analyzerRig, DOWNLINK, expectTone, NEAR_TONE, widestGapHz } from '../support/driven.ts';
import { toneWorld } from '../support/tone-world.ts';

const IDS = ANALYZER_DRIVERS.map(({ id }) => id);
const SHIFTED = 'FREQ:OFFS 100kHz';
const CORRECTED = 'CORR:CSET:ALL ON';
const RS = [SHIFTED, 'DISP:TRAC:Y:RLEV:OFFS 20', 'UNIT:POW DBUV', 'DISP:TRAC1:MODE VIEW', 'DET NEG', 'FORM REAL,32'];
const RIGOL = [
  SHIFTED,
  CORRECTED,
  'DISP:WIN:TRAC:Y:SCAL:RLEV:OFFS 20',
  'UNIT:POW W',
  'TRAC1:MODE MAXH',
  'FORM REAL,32',
  'OUTP ON',
];

/** What a last user can leave behind on each: offsets, units, a hold trace, a source that is on, another mode. */
const LEFT_BEHIND = {
  'keysight-x': [
    SHIFTED,
    CORRECTED,
    'DISP:WIND:TRAC:Y:RLEV:OFFS 20',
    'CORR:SA:GAIN -7',
    'UNIT:POW DBUV',
    'TRAC1:TYPE MAXH',
    'SWE:TIME 1ms',
    'FORM INT,32',
    'OUTP ON',
    'CONF:CHP',
    'INST:SEL BASIC',
  ],
  'keysight-fieldfox': ['POW:EXTG -20', 'AMPL:UNIT W', 'TRAC1:TYPE VIEW', 'SOUR:ENAB 1', 'INST:SEL "NA"'],
  'rs-fsv': [...RS, 'OUTP ON', 'INST IQ'],
  'rs-fph': [...RS, 'SOUR:TG ON'],
  'anritsu-master': [
    'DISP:WIND:TRAC:Y:RLEV:OFFS 20',
    'UNIT:POW W',
    'TRAC1:OPER MAXH',
    'SWE:TIME 300',
    'INIT:TGEN ON',
    'INST:SEL "VNA"',
  ],
  'anritsu-field-master': [
    SHIFTED,
    'DISP:WIND:TRAC:Y:SCAL:RLEV:OFFS 20',
    'UNIT:POW DBUV',
    'TRAC1:TYPE MAX',
    'MODE LTE',
  ],
  'siglent-ssa': [
    SHIFTED,
    CORRECTED,
    'DISP:WIND:TRAC:Y:SCAL:RLEV:OFFS 20',
    'UNIT:POW DBMV',
    'TRAC1:MODE MAXH',
    'OUTP:STAT ON',
  ],
  'rigol-dsa': RIGOL,
  'rigol-rsa': [...RIGOL, 'INST:SEL RTSA'],
  generic: [SHIFTED, 'DISP:WIND:TRAC:Y:RLEV:OFFS 20', 'UNIT:POW DBUV', 'TRAC1:MODE MAXH', 'OUTP ON'],
  tinysa: ['mode output', 'output on', 'ext_gain -20', 'lna on'],
};

/** Commands that are sent in case the model has them. The simulated one does not. */
const MAY_BE_REFUSED = { generic: /TYPE|DISP:TRAC1|GAIN|POIN/, 'rs-fsv': /STOP -222/, 'rs-fph': /STOP -222/ };

describe.each(IDS)('%s', (id) => {
  test('what the last user left does not reach the result, and a source is switched off on opening', async () => {
    const rig = await analyzerRig(id);
    await rig.tell(...LEFT_BEHIND[id], ...(id === 'tinysa' ? [] : [':SIM:WAIT 100']));
    expect(rig.device.refused).toEqual([]);
    expect(rig.device.transmitting()).toBe(id !== 'anritsu-field-master');

    const analyzer = await rig.open();
    expect(rig.device.transmitting()).toBe(false);
    const capture = await analyzer.capture({ ...NEAR_TONE, sweeps: 3 });
    expectTone(capture);
    const last = rig.world.sweeps.length;
    expect(capture.sweeps.map((levels) => levels[0])).toEqual([last - 2, last - 1, last].map(rig.world.floorOf));
    expect(capture.notes).toBeUndefined();
    expect(capture.watchedS).toBeLessThan(10);
  });

  test('is sent nothing that it refuses and no preset, and is left sweeping', async () => {
    const rig = await analyzerRig(id);
    const analyzer = await rig.open();
    for (const detector of ['rms', 'peak', 'sample']) await analyzer.capture({ ...DOWNLINK, rbwHz: 30e3, detector });
    await analyzer.capture({ startHz: 769e6, stopHz: 775e6, rbwHz: 30e3, sweeps: 1 });
    await analyzer.close();
    await expect.poll(() => rig.heard.some((message) => /^(:INIT:CONT ON|resume)$/.test(message))).toBe(true);
    expect(rig.device.refused.filter((refusal) => !MAY_BE_REFUSED[id]?.test(refusal))).toEqual([]);
    expect(rig.heard.filter((message) => /RST|PRES|mode output|(OUTP|TG|ENAB)\S* (ON|1)/i.test(message))).toEqual([]);
  });

  test('stores the settings as the instrument took them', async () => {
    const rig = await analyzerRig(id);
    const analyzer = await rig.open();
    const capture = await analyzer.capture({ ...NEAR_TONE, rbwHz: 26e3, attenuationDb: 69.4 });
    const { rbwHz, attenuationDb, detector } = rig.world.sweeps.at(-1);
    expect(rbwHz).not.toBe(26e3);
    // A Siglent's averaging is not known to be RMS, so the capture claims less than the model does.
    expect(capture).toMatchObject({ rbwHz, attenuationDb, detector: id === 'siglent-ssa' ? 'average' : detector });
    expect(widestGapHz(capture)).toBeLessThanOrEqual(rbwHz / 2);
    expect(capture.notes).toEqual([
      expect.stringMatching(/no 26 kHz filter/),
      expect.stringMatching(/no 69.4 dB step/),
    ]);
  });

  test('refuses a span that runs past its range, and sweeps one that ends on it', async () => {
    const analyzer = await (await analyzerRig(id)).open();
    const { stopHz } = analyzer.range;
    const request = { startHz: stopHz - 10e6, rbwHz: 100e3, sweeps: 1 };
    await expect(analyzer.capture({ ...request, stopHz: stopHz + 1e6 })).rejects.toThrow(/its range|covers/);
    expect((await analyzer.capture({ ...request, stopHz })).frequenciesHz.at(-1)).toBe(stopHz);
  });

  test('tells overload where it can, and never claims that there was none where it cannot', async () => {
    const rig = await analyzerRig(id);
    const analyzer = await rig.open();
    const canTell = ['keysight-x', 'rs-fsv'].includes(id);
    const overloadFirstSweep = ({ latest }) => Object.assign(rig.world, latest && { overloaded: false });
    rig.world.overloaded = true;
    const overloaded = await analyzer.capture({ ...NEAR_TONE, sweeps: 2 }, { onProgress: overloadFirstSweep });
    expect(overloaded.overloaded).toBe(canTell ? true : undefined);
    expect((await analyzer.capture(NEAR_TONE)).overloaded).toBe(canTell ? false : undefined);
  });

  test('a watch lasts as long as asked, and is stored as a few dozen sweeps', async () => {
    const rig = await analyzerRig(id);
    const analyzer = await rig.open();
    await analyzer.capture(NEAR_TONE);
    rig.world.sweeps.length = 0;
    const fractions = [];
    const request = { ...NEAR_TONE, stopHz: 858.5e6, watchS: 6 };
    const capture = await analyzer.capture(request, { onProgress: ({ fraction }) => fractions.push(fraction) });
    const sweptS = rig.world.sweeps.reduce((sum, { durationS }) => sum + durationS, 0) / capture.segments;
    expect(capture.watchedS).toBeGreaterThanOrEqual(6);
    // Polling tells the end of a sweep only to within one poll.
    expect(capture.watchedS / sweptS).toBeGreaterThan(id.startsWith('anritsu') ? 0.85 : 0.999);
    expect(capture.watchedS).toBeLessThanOrEqual(sweptS + 0.001);
    expect(capture.sweeps.length).toBeGreaterThanOrEqual(3);
    expect(capture.sweeps.length).toBeLessThanOrEqual(60);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    expectTone(capture);
  });

  test('moves the simulated cables and keys the radio, whatever the amplifier is called', async () => {
    const rig = await analyzerRig(id);
    const { simulation } = await rig.open();
    const amplifier = 'Café "B"; *RST,\n:OUTP ON, which is a name too long for a shell';
    const hookup = { kind: 'gain', amplifier, link: 'uplink', inputPadDb: 30.5, outputPadDb: 40 };
    await simulation.connect(hookup);
    await simulation.keyRadio('800-ul');
    await simulation.keyRadio(null);
    expect(rig.world).toMatchObject({ hookups: [hookup], radios: ['800-ul', null] });
  });
});

test('a burst in one of many quick sweeps survives their folding', async () => {
  for (const [detector, lossDb] of [
    ['peak', 0],
    ['rms', 10],
  ]) {
    const world = toneWorld([]);
    const { sweep } = world;
    world.sweep = (asked) => {
      world.tones = world.sweeps.length === 44 ? [{ frequencyHz: 857e6, levelDbm: -30 }] : [];
      return sweep(asked);
    };
    const analyzer = await (await analyzerRig('keysight-fieldfox', { world })).open();
    // Each sweep takes 12 ms, so ten make one of the thirty.
    const capture = await analyzer.capture({ ...NEAR_TONE, watchS: 3.5, detector });
    expect(Math.max(...capture.sweeps[4])).toBeCloseTo(-30 - lossDb, 1);
    expect(capture.notes[0]).toMatch(/of up to 10 quick sweeps/);
  }
});

test('a detector that only samples gets points close enough to miss nothing', async () => {
  const search = { ...DOWNLINK, rbwHz: 1e3, stopHz: 852e6, maxStepHz: 10e3 };
  const generic = await (await analyzerRig('generic')).open();
  expect(widestGapHz(await generic.capture(search))).toBeLessThanOrEqual(500);
  expect(widestGapHz(await generic.capture({ ...search, detector: 'peak' }))).toBeGreaterThan(2000);
});

test.each(['rigol-dsa', 'tinysa'])(
  'a signal over the reference level is noted on %s, which has no overload flag',
  async (id) => {
    const analyzer = await (await analyzerRig(id)).open();
    const { notes } = await analyzer.capture({ ...NEAR_TONE, referenceLevelDbm: -40 });
    expect(notes).toEqual([expect.stringMatching(/over the reference level of -40 dBm/)]);
  },
);

test('captures asked for at once do not mix', async () => {
  const analyzer = await (await analyzerRig('rigol-dsa')).open();
  const uplink = { ...DOWNLINK, startHz: 806e6, stopHz: 824e6 };
  const [first, second] = await Promise.all([analyzer.capture(DOWNLINK), analyzer.capture(uplink)]);
  expectTone(first);
  expect(Math.max(...second.sweeps[0])).toBeLessThan(-80);
});

test.each([
  [{ stopHz: 800e6 }, /above the start/],
  [{ startHz: Number.NaN }, /above the start/],
  [{ rbwHz: 0 }, /RBW/],
  [{ sweeps: 0 }, /number of sweeps/],
  [{ watchS: Number.POSITIVE_INFINITY }, /time to watch/],
  [{ attenuationDb: -3 }, /attenuation/],
  [{ rbwHz: 10 }, /more than 1000000 points/],
  [{ sweeps: 1e6 }, /fewer sweeps/],
])('refuses %o before it sweeps', async (change, message) => {
  const rig = await analyzerRig('keysight-x');
  await expect((await rig.open()).capture({ ...DOWNLINK, ...change })).rejects.toThrow(message);
  expect(rig.world.sweeps).toEqual([]);
});

test('does not start a sweep that would keep a DSA800 busy for minutes', async () => {
  const rig = await analyzerRig('rigol-dsa');
  rig.meddle = (message, pass) => (message === ':SWE:TIME?' ? '1.5e+03\n' : pass(message));
  await expect((await rig.open()).capture(NEAR_TONE)).rejects.toThrow(/1500 s for one sweep/);
  expect(rig.world.sweeps).toEqual([]);
});
