import { expect, test } from 'vitest';
import { openCapture } from '../../src/formats/open.ts';
import { scratchFile } from '../support/scratch.ts';
import { judged, ofKind } from '../support/spectra.ts';

const RATE_HZ = 500e3;
const CENTER_HZ = 772e6;
const DELAY_SAMPLES = 20;

/** Runs a loop through a limiter, sample by sample, with a four-level FM carrier 56.25 kHz above the centre. */
async function recording(seconds, loopGainAt) {
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647 - 0.5;
  };
  const samples = new Float32Array(2 * seconds * RATE_HZ);
  let [phase, symbolHz, deviationHz] = [0, 0, 0];
  for (let at = 2 * DELAY_SAMPLES + 2; at < samples.length; at += 2) {
    if (at % 208 === 0) symbolHz = 1200 * Math.floor(4 * random()) + 600;
    deviationHz += (symbolHz - deviationHz) / 25;
    phase += (2 * Math.PI * (56_250 + deviationHz)) / RATE_HZ;
    const gain = loopGainAt(at / 2 / RATE_HZ);
    // The echo makes the loop favour one mode, and the quarter turn moves that off the centre.
    const fed = (part) =>
      gain * (0.8 * samples[at - 2 * DELAY_SAMPLES + part] + 0.2 * samples[at - 2 * DELAY_SAMPLES - 2 + part]);
    const i = 1e-3 * random() + 2e-3 * Math.cos(phase) - fed(1);
    const q = 1e-3 * random() + 2e-3 * Math.sin(phase) + fed(0);
    const limiter = 1 / Math.sqrt(1 + (i * i + q * q) / 0.5);
    samples[at] = i * limiter;
    samples[at + 1] = q * limiter;
  }
  const path = scratchFile('loop.cf32', new Uint8Array(samples.buffer));
  return judged((await openCapture(path, { sampleRateHz: RATE_HZ, centerHz: CENTER_HZ })).capture, { channelsHz: [] });
}

test('a modulated carrier is one finding, with no channel list, and has its whole power', async () => {
  const analysis = await recording(0.5, () => 0);
  expect(analysis.findings).toMatchObject([
    { kind: 'carrier', frequencyHz: expect.closeTo(CENTER_HZ + 56_250, -3), level: expect.closeTo(-54, -0.3) },
  ]);
  expect(analysis.checks.emissions).toBe('inconclusive');
});

test('a 20 ms oscillation in a long recording is found, with its time', async () => {
  const analysis = await recording(3, (s) => (s > 2.1 && s < 2.12 ? 1.1 : 0));
  const [{ seenS }] = ofKind(analysis, 'oscillation').sort((a, b) => b.level - a.level);
  expect(analysis.checks.oscillation).toBe('fail');
  expect([seenS.from <= 2.1, seenS.to >= 2.12, seenS.to - seenS.from < 0.11]).toEqual([true, true, true]);
});
