import { expect, onTestFinished } from 'vitest';
import { openAnalyzer, openGenerator } from '../../instruments/drivers/open.ts';
import { simulatedAnalyzer, simulatedGenerator } from '../../instruments/simulator/bench.ts';
import { serveDevice } from '../../instruments/simulator/servers/serve.ts';
import { peakOf, TONE, toneWorld } from './tone-world.ts';

export const DOWNLINK = { startHz: 851e6, stopHz: 869e6, rbwHz: 10e3, sweeps: 1 };
export const NEAR_TONE = { startHz: 856.5e6, stopHz: 857.5e6, rbwHz: 10e3, sweeps: 1 };
export const SOCKET = { name: 'socket', serve: (device) => serveDevice(device, { link: 'socket' }) };

/**
 * Serves a simulated instrument for the length of a test. `rig.heard` is every message that reached it, and
 * `rig.meddle(message, pass)` stands between it and the link.
 */
async function rig(simulate, open, id, { link = SOCKET, world = toneWorld(), realTime = false } = {}) {
  const device = simulate(id, world, { link: link.name, realTime });
  const made = {
    world,
    device,
    heard: [],
    meddle: (message, pass) => pass(message),
    /** As the last user would, at the front panel. */
    async tell(...messages) {
      let reply = null;
      for (const message of messages) reply = await device.handle(message);
      return reply && Buffer.from(reply).toString('latin1').trim();
    },
    async open(options = {}) {
      // Finding a tinySA on anything but a serial port takes a time-out.
      const instrument = await open(made.resource, { driver: id === 'tinysa' ? id : undefined, ...options });
      onTestFinished(() => instrument.close());
      return instrument;
    },
  };
  const handle = async (message) => {
    made.heard.push(message);
    const reply = await made.meddle(message, device.handle);
    return typeof reply === 'string' ? Buffer.from(reply, 'latin1') : reply;
  };
  const served = await link.serve({ ...device, handle });
  onTestFinished(() => served.close());
  return Object.assign(made, { resource: served.resource, pullCable: served.pullCable, plugCable: served.plugCable });
}

export const analyzerRig = (id, options = {}) => rig(simulatedAnalyzer, openAnalyzer, id, options);
export const generatorRig = (id, options = {}) => rig(simulatedGenerator, openGenerator, id, options);

export function expectTone(capture, tone = TONE) {
  for (const sweep of capture.sweeps.keys()) {
    const peak = peakOf(capture, sweep);
    expect(peak.levelDbm).toBeCloseTo(tone.levelDbm, 2);
    expect(Math.abs(peak.frequencyHz - tone.frequencyHz)).toBeLessThanOrEqual(capture.rbwHz / 4 + 1);
  }
}

export function widestGapHz({ frequenciesHz }) {
  return frequenciesHz.reduce((widest, hz, point) => Math.max(widest, hz - (frequenciesHz[point - 1] ?? hz)), 0);
}
