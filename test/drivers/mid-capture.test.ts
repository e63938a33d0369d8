import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { analyzerRig, NEAR_TONE } from '../support/driven.ts';

const startsSweep = (message) => /^(?::INIT:IMM|scanraw)/.test(message);

describe('a hand on the keys', () => {
  /** The keys are pressed just before the second sweep. */
  async function handled(id, ...keys) {
    const rig = await analyzerRig(id);
    rig.meddle = async (message, pass) => {
      if (startsSweep(message) && rig.world.sweeps.length === 1) await rig.tell(...keys);
      return pass(message);
    };
    return { analyzer: await rig.open(), sweeps: rig.world.sweeps };
  }

  test.each([
    ['keysight-x', 'DISP:WIND:TRAC:Y:RLEV:OFFS -20'],
    ['keysight-x', 'FREQ:CENT 900MHz'],
    ['keysight-x', 'AVER:TYPE LOG'],
    ['keysight-fieldfox', 'POW:EXTG 20'],
    ['rs-fsv', 'BAND:RES 100kHz'],
    ['rs-fph', 'INP:ATT 40'],
    ['anritsu-master', 'DET NEG'],
    ['siglent-ssa', 'TRAC1:MODE MINH'],
    ['rigol-dsa', '*RST'],
    ['tinysa', 'rbw 300'],
    ['tinysa', 'ext_gain 20'],
  ])('of %s (%s) ends the capture, and the next one is set up afresh', async (id, keys) => {
    const { analyzer } = await handled(id, keys);
    await expect(analyzer.capture({ ...NEAR_TONE, sweeps: 3 })).rejects.toThrow(/changed its settings in mid-capture/);
    expect((await analyzer.capture(NEAR_TONE)).rbwHz).toBe(NEAR_TONE.rbwHz);
  });

  test('is noticed long before a watch is over', async () => {
    const { analyzer, sweeps } = await handled('keysight-x', 'FREQ:CENT 900MHz');
    await expect(analyzer.capture({ ...NEAR_TONE, watchS: 60 })).rejects.toThrow(/\(:FREQ:STAR, :FREQ:STOP\)/);
    expect(sweeps.length).toBeLessThan(5);
  });
});

test('a setting that the analyzer itself moves with the span is no hand on the keys', async () => {
  const rig = await analyzerRig('siglent-ssa');
  rig.meddle = (message, pass) => pass(message.startsWith(':FREQ:STAR ') ? `${message};:BWID:VID 1MHz` : message);
  expect((await (await rig.open()).capture(NEAR_TONE)).sweeps).toHaveLength(1);
});

test.each(['keysight-fieldfox', 'tinysa'])("a computer's sleep is not counted as watched on %s", async (id) => {
  const SLEEP_S = 3600;
  const rig = await analyzerRig(id, { realTime: true });
  const analyzer = await rig.open();
  const now = performance.now.bind(performance);
  let sleptMs = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + sleptMs);
  onTestFinished(() => clock.mockRestore());
  rig.meddle = async (message, pass) => {
    const reply = await pass(message);
    if (startsSweep(message)) sleptMs = SLEEP_S * 1000;
    return reply;
  };
  const capture = await analyzer.capture({ startHz: 857e6, stopHz: 857.05e6, rbwHz: 10e3, sweeps: 1 });
  expect(capture.watchedS).toBeLessThan(SLEEP_S / 100);
});
