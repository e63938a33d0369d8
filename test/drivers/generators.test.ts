import { describe, expect, test } from 'vitest';
import { manualGenerator } from '../../instruments/drivers/manual-generator.ts';
import { GENERATOR_DRIVERS } from '../../instruments/drivers/open.ts';
import { analyzerRig, expectTone, generatorRig, NEAR_TONE } from '../support/driven.ts';
import { toneWorld } from '../support/tone-world.ts';

const TONE = { frequencyHz: 857_012_500, levelDbm: -19.5 };

const LEFT_BEHIND = {
  keysight: ['POW:OFFS -20', 'UNIT:POW DBUV', 'OUTP:MOD ON', 'FREQ:MODE LIST', 'OUTP ON'],
  'rs-smb': ['POW:OFFS -20', 'UNIT:POW DBUV', 'MOD:ALL:STAT ON', 'FREQ:MODE SWE', 'OUTP ON'],
  'siglent-ssg': ['POW:OFFS -20', 'UNIT:POW DBUV', 'OUTP:MOD ON', 'SWE:STAT FREQ', 'OUTP ON'],
  'siglent-ssa': ['OUTP ON'],
  'rigol-dsg': ['UNIT:POW DBUV', 'MOD:STAT ON', 'SWE:STAT FREQ', 'OUTP ON'],
  tinysa: ['mode output', 'output on'],
};

describe.each(GENERATOR_DRIVERS.map(({ id }) => id))('%s', (id) => {
  test('is off once opened and once closed, and between them sends a clean tone whatever was left', async () => {
    const rig = await generatorRig(id);
    await rig.tell(...LEFT_BEHIND[id]);
    expect(rig.device.transmitting()).toBe(true);
    const generator = await rig.open();
    expect(rig.device.transmitting()).toBe(false);
    await generator.setTone(TONE);
    await generator.rfOn();
    expect(rig.world.driven).toEqual(TONE);
    await generator.close();
    expect(rig.device.transmitting()).toBe(false);
    expect(rig.device.refused).toEqual([]);
    expect(await generator.rfOff()).toBe(true);
  });

  test('gives both ends of its level range, and refuses to go past them or to start with no tone', async () => {
    const rig = await generatorRig(id);
    const generator = await rig.open();
    const { minLevelDbm, maxLevelDbm } = generator;
    for (const levelDbm of [minLevelDbm - 1, maxLevelDbm + 1, Number.NaN]) {
      await expect(generator.setTone({ ...TONE, levelDbm })).rejects.toMatchObject({ code: 'unsafe' });
    }
    await expect(generator.rfOn()).rejects.toMatchObject({ code: 'unsafe' });
    for (const levelDbm of [minLevelDbm, maxLevelDbm]) {
      await generator.setTone({ ...TONE, levelDbm });
      await generator.rfOn();
      expect(rig.world.driven.levelDbm).toBe(levelDbm);
    }
  });

  test('confirms that RF is still on, and not once it has gone off by itself', async () => {
    const rig = await generatorRig(id);
    const generator = await rig.open();
    await generator.setTone(TONE);
    await generator.rfOn();
    await generator.confirmOn();
    await rig.tell(id === 'tinysa' ? 'mode input' : 'OUTP OFF');
    await expect(generator.confirmOn()).rejects.toThrow(/RF went off/);
  });

  test('does not take a new tone as sent after a restart', async () => {
    const rig = await generatorRig(id);
    const generator = await rig.open();
    await generator.setTone(TONE);
    await generator.rfOn();
    rig.pullCable();
    await rig.tell(id === 'tinysa' ? 'mode input' : '*RST');
    rig.plugCable();
    await expect(generator.setTone({ ...TONE, frequencyHz: 860e6 })).rejects.toThrow(/RF went off/);
    expect(rig.device.transmitting()).toBe(false);
  });

  test('refuses a frequency that it cannot reach, and switches off', async () => {
    const rig = await generatorRig(id);
    const generator = await rig.open();
    await generator.setTone(TONE);
    await generator.rfOn();
    await expect(generator.setTone({ ...TONE, frequencyHz: 20e9 })).rejects.toThrow(/Check its range/);
    expect(rig.world.driven).toBeNull();
  });
});

async function tunedGenerator(options = {}) {
  const rig = await generatorRig('keysight');
  const generator = await rig.open(options);
  await generator.setTone(TONE);
  return { rig, generator };
}

test('a level that was clamped down is given as it is, and one clamped up is unsafe', async () => {
  const { rig, generator } = await tunedGenerator();
  rig.meddle = (message, pass) => pass(message.replace(/^:SOUR:POW .*/, ':SOUR:POW -40'));
  expect((await generator.setTone(TONE)).levelDbm).toBe(-40);
  await expect(generator.setTone({ ...TONE, levelDbm: -90 })).rejects.toMatchObject({ code: 'unsafe' });
  await expect(generator.rfOn()).rejects.toMatchObject({ code: 'unsafe' });
  expect(rig.world.drives.filter(Boolean)).toEqual([]);
});

test('with RF on, no frequency ever gets a level higher than its own', async () => {
  const { rig, generator } = await tunedGenerator();
  const weak = { frequencyHz: 806e6, levelDbm: -90 };
  await generator.rfOn();
  await generator.setTone(weak);
  await generator.setTone(TONE);
  const atWeak = rig.world.drives.filter((tone) => tone?.frequencyHz === weak.frequencyHz);
  expect(Math.max(...atWeak.map(({ levelDbm }) => levelDbm))).toBe(-90);
});

test('a level changed at the front panel does not come on', async () => {
  const { rig, generator } = await tunedGenerator();
  await rig.tell('POW 15', 'POW:OFFS -30');
  await generator.rfOn();
  expect(rig.world.drives.find(Boolean)).toEqual(TONE);
});

test('switching off overtakes a switching-on that is under way', async () => {
  const { rig, generator } = await tunedGenerator();
  const stopped = expect(generator.rfOn()).rejects.toMatchObject({ code: 'stopped' });
  expect(await generator.rfOff()).toBe(true);
  await stopped;
  expect(rig.world.drives.filter(Boolean)).toEqual([]);
});

test('RF off is not claimed while the cable is out or the switch is stuck, and works after Ctrl-C', async () => {
  const stopper = new AbortController();
  const { rig, generator } = await tunedGenerator({ timeoutMs: 1000, signal: stopper.signal });
  await generator.rfOn();
  stopper.abort();
  rig.pullCable();
  expect(await generator.rfOff()).toBe(false);
  rig.plugCable();
  rig.meddle = (message, pass) => (message === ':OUTP:STAT OFF' ? null : pass(message));
  expect(await generator.rfOff()).toBe(false);
  rig.meddle = (message, pass) => pass(message);
  expect(await generator.rfOff()).toBe(true);
  expect(rig.world.driven).toBeNull();
});

test('a generator that has stopped answering is still told to switch off', async () => {
  const { rig, generator } = await tunedGenerator({ timeoutMs: 1000 });
  await generator.rfOn();
  rig.meddle = (message, pass) => (message.endsWith('?') ? null : pass(message));
  await expect(generator.setTone(TONE)).rejects.toMatchObject({ code: 'timeout' });
  await expect.poll(() => rig.world.driven).toBeNull();
  rig.meddle = (message, pass) => pass(message);
});

test('a reverse-power trip is refused, and RF goes off', async () => {
  const { rig, generator } = await tunedGenerator();
  rig.meddle = (message, pass) => (message === ':STAT:QUES:POW:COND?' ? '1\n' : pass(message));
  await expect(generator.rfOn()).rejects.toThrow(/reverse power/);
  expect(rig.world.driven).toBeNull();
});

test('a trip after RF came on is found, and RF goes off', async () => {
  const { rig, generator } = await tunedGenerator();
  await generator.rfOn();
  rig.meddle = (message, pass) => (message === ':STAT:QUES:POW:COND?' ? '1\n' : pass(message));
  await expect(generator.confirmOn()).rejects.toThrow(/lost its level/);
  expect(rig.world.driven).toBeNull();
});

describe("a FieldFox's own source", () => {
  test('runs while it sweeps, stays on through a dropped link, and goes off with the analyzer', async () => {
    const rig = await analyzerRig('keysight-fieldfox', { world: toneWorld([]) });
    const analyzer = await rig.open();
    const source = await analyzer.source();
    await source.setTone(TONE);
    await source.rfOn();
    rig.pullCable();
    rig.plugCable();
    expectTone(await analyzer.capture(NEAR_TONE), TONE);
    await analyzer.close();
    expect(rig.device.transmitting()).toBe(false);
  });

  test('leaves the analyzer working when it is closed', async () => {
    const analyzer = await (await analyzerRig('keysight-fieldfox')).open();
    await (await analyzer.source()).close();
    expectTone(await analyzer.capture(NEAR_TONE));
  });

  test('is refused on a unit without the option', async () => {
    const rig = await analyzerRig('keysight-fieldfox');
    rig.meddle = (message, pass) => (message.startsWith(':SOUR') ? null : pass(message));
    await expect((await rig.open({ timeoutMs: 1000 })).source()).rejects.toThrow(/no source of its own/);
  });
});

describe('a generator set by hand', () => {
  test('is told each change once, with RF off before the first', async () => {
    const told = [];
    const generator = manualGenerator(async (instruction) => told.push(instruction) > 0);
    await generator.setTone(TONE);
    await generator.rfOn();
    await generator.setTone(TONE);
    await generator.setTone({ ...TONE, levelDbm: -30 });
    expect(await generator.rfOff()).toBe(true);
    await generator.close();
    expect(told).toEqual([
      "Switch the generator's RF output off. Set the generator to 857.0125 MHz at -19.5 dBm, with no modulation and no level offset.",
      "Switch the generator's RF output on.",
      'Set the generator to 857.0125 MHz at -30 dBm. Check that its RF is still on.',
      "Switch the generator's RF output off.",
    ]);
  });

  test('stops at a no, and then does not take RF to be off', async () => {
    const answers = [true, false, false];
    const generator = manualGenerator(async () => answers.shift() ?? Promise.reject(new Error('nobody is there')));
    await generator.setTone(TONE);
    await expect(generator.rfOn()).rejects.toMatchObject({ code: 'stopped' });
    expect(await generator.rfOff()).toBe(false);
    expect(await generator.rfOff()).toBe(false);
  });
});
