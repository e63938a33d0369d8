import { expect, test } from 'vitest';
import { analyzerRig, DOWNLINK, expectTone, generatorRig, NEAR_TONE } from '../support/driven.ts';
import { peakOf, toneWorld } from '../support/tone-world.ts';

const FOUR_POINTS = { startHz: 851e6, stopHz: 851.015e6, rbwHz: 10e3, sweeps: 1 };

/** Answers raw scans with these bodies in turn, and then with the last one. */
async function rigScanning(...bodies) {
  const rig = await analyzerRig('tinysa');
  rig.meddle = (message, pass) =>
    message.startsWith('scanraw')
      ? `${message}\r\n${bodies.length > 1 ? bodies.shift() : bodies[0]}ch> `
      : pass(message);
  return rig;
}

const levelsOf = async (rig) => [...(await (await rig.open()).capture(FOUR_POINTS)).sweeps[0]];
const GOOD = '{x\x00\x12x\x40\x09x\x10\x0ax\x01\x08}';
const GOOD_LEVELS = [-30, -100, -93.5, -109.96875];

test('a raw value is its low byte and then its high byte, in 32nds of a decibel over the zero level', async () => {
  expect(await levelsOf(await rigScanning(GOOD))).toEqual(GOOD_LEVELS);
});

test("the zero level is the unit's own", async () => {
  const rig = await rigScanning(GOOD);
  const { meddle } = rig;
  rig.meddle = (message, pass) =>
    message === 'zero ?' ? 'zero ?\r\nusage: zero {level}\r\n172dBm\r\nch> ' : meddle(message, pass);
  expect(await levelsOf(rig)).toEqual(GOOD_LEVELS.map((level) => level + 2));
});

test('data bytes that look like a brace, a mark, a line end or the prompt are data', async () => {
  expect(await levelsOf(await rigScanning('{x}\x0ax{\x0dxx\x0ax>\x0d}'))).toEqual(
    [0x0a7d, 0x0d7b, 0x0a78, 0x0d3e].map((value) => value / 32 - 174),
  );
});

test.each([
  ['is cut short', '{x\x00\x12x\x40\x09}', /ended a scan after 2 of 4 points/],
  ['has a time-out message in it', '{x\x00\x12Command timeout\r\nx\x40\x09x\x10\x0ax\x01\x08}', /garbled/],
  ['is too long', `${GOOD.slice(0, -1)}x\x00\x12}`, /garbled/],
  ['is refused', 'usage: scanraw\r\n', /did not start/],
])('a scan that %s is made again, and never gives levels', async (_, body, message) => {
  expect(await levelsOf(await rigScanning(body, GOOD))).toEqual(GOOD_LEVELS);
  await expect(levelsOf(await rigScanning(body))).rejects.toThrow(message);
});

test.each([2 ** 31, 2 ** 32])('frequencies are exact across %d Hz', async (hz) => {
  const tone = { frequencyHz: hz + 250e3, levelDbm: -42.5 };
  const analyzer = await (await analyzerRig('tinysa', { world: toneWorld([tone]) })).open();
  const capture = await analyzer.capture({ startHz: hz - 1e6, stopHz: hz + 1e6, rbwHz: 10e3, sweeps: 1 });
  expect(peakOf(capture)).toEqual(tone);
});

test('the axis is the one that the firmware sweeps, in whole steps and without the stop', async () => {
  const rig = await analyzerRig('tinysa');
  const capture = await (await rig.open()).capture({ ...DOWNLINK, startHz: 851_000_001, stopHz: 868_765_433 });
  const swept = new Set(rig.world.sweeps.flatMap(({ frequenciesHz }) => [...frequenciesHz]));
  expect([...capture.frequenciesHz]).toEqual([...swept]);
});

test('a narrow filter is scanned in pieces that the shell can wait for', async () => {
  const analyzer = await (await analyzerRig('tinysa')).open();
  expectTone(await analyzer.capture({ startHz: 857e6, stopHz: 857.05e6, rbwHz: 200, sweeps: 1 }));
});

test('a quick sweep mode that was left on does not leave gaps under the name of a peak detector', async () => {
  const rig = await analyzerRig('tinysa');
  await rig.tell('sweep noise');
  const capture = await (await rig.open()).capture({ ...NEAR_TONE, maxStepHz: 50e3, detector: 'peak' });
  expect([capture.detector, rig.world.sweeps.at(-1).detector]).toEqual(['peak', 'peak']);
});

test('without Ultra mode it refuses the 800 MHz band, which it would show as empty', async () => {
  const rig = await analyzerRig('tinysa');
  rig.meddle = (message, pass) => (message === 'ultra on' ? 'ultra on\r\nultra?\r\nch> ' : pass(message));
  await expect((await rig.open()).capture(NEAR_TONE)).rejects.toThrow(/to 800 MHz. Enable Ultra mode/);
});

test.each(['tinySA_v1.4-175', '1.2.27'])('a unit that calls itself %s is refused', async (version) => {
  const rig = await analyzerRig('tinysa');
  rig.meddle = (message, pass) => (message === 'version' ? `version\r\n${version}\r\nch> ` : pass(message));
  await expect(rig.open()).rejects.toThrow(/not a tinySA Ultra/);
});

test('it is found on a socket without being named, past a greeting', async () => {
  const rig = await analyzerRig('tinysa');
  let greeting = '\r\ntinySA Shell\r\nch> ';
  rig.meddle = async (message, pass) => {
    const reply = greeting + Buffer.from(await pass(message)).toString('latin1');
    greeting = '';
    return reply;
  };
  expectTone(await (await rig.open({ driver: undefined, timeoutMs: 1000 })).capture(NEAR_TONE));
});

test('a mute, which cannot be read back, does not outlast the tone that it cut', async () => {
  const rig = await generatorRig('tinysa');
  const generator = await rig.open();
  const tone = { frequencyHz: 860e6, levelDbm: -20 };
  await generator.setTone(tone);
  await generator.rfOn();
  await rig.tell('output off');
  await generator.setTone(tone);
  expect(rig.world.driven).toEqual(tone);
  await Promise.all([generator.setTone(tone), generator.rfOff()]);
  expect(rig.world.driven).toBeNull();
});

test('a generator that was left paused and transmitting is silenced', async () => {
  const rig = await generatorRig('tinysa');
  await rig.tell('mode output', 'output on', 'pause', 'output off');
  expect(rig.device.transmitting()).toBe(true);
  await rig.open();
  expect(rig.device.transmitting()).toBe(false);
});
