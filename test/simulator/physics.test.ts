import { describe, expect, test } from 'vitest';
import { namedFaults } from '../../instruments/simulator/model/faults.ts';
import { closedLoopGain } from '../../instruments/simulator/model/loop.ts';
import { Random } from '../../instruments/simulator/model/random.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { fromDb, toDb } from '../../src/spectrum/units.ts';
import { worldOf } from '../support/watch.ts';

const IDEAL = { leadLossDb: 0, generatorErrorDb: 0, analyzerErrorDb: 0, traffic: 'none' };
const TONE_HZ = 857e6;
const meanDb = (levels) => toDb(levels.reduce((sum, level) => sum + fromDb(level), 0) / levels.length);
const near = (actual, expected, within) => expect(Math.abs(actual - expected)).toBeLessThan(within);

function bench(kind, { faults = {}, link = 'downlink', site = sampleSite(), ...options } = {}) {
  const world = worldOf(site, faults, { ...IDEAL, ...options });
  world.connect({ kind, amplifier: 'BDA-1', link, inputPadDb: 30, outputPadDb: 40 });
  return world;
}

function sweep(world, centreHz, spanHz, { points = 201, ...settings } = {}) {
  const frequenciesHz = Float64Array.from({ length: points }, (_, i) => centreHz + spanHz * (i / (points - 1) - 0.5));
  const usual = { rbwHz: 1e3, detector: 'rms', attenuationDb: 10, preamp: false, durationS: 1 };
  const { levelsDbm, overloaded } = world.sweep({ frequenciesHz, ...usual, ...settings });
  const topDbm = Math.max(...levelsDbm);
  return { levelsDbm, overloaded, topDbm, topHz: frequenciesHz[levelsDbm.indexOf(topDbm)] };
}

function toneRead(world, levelDbm, frequencyHz = TONE_HZ, settings = {}) {
  world.drive({ frequencyHz, levelDbm });
  return sweep(world, frequencyHz, 20e3, settings).topDbm;
}

describe('a tone through the bench', () => {
  test('loses the pads and both leads in the reference', () => {
    near(toneRead(bench('reference', { leadLossDb: 1.5 }), 0, 800e6), -73, 0.05);
  });

  test("gives the model's gain by substitution, whatever the instruments' errors", () => {
    const errors = { leadLossDb: 2, generatorErrorDb: 1.5, analyzerErrorDb: 1.5, seed: 4 };
    const world = bench('gain', errors);
    const referenceDb = toneRead(bench('reference', errors), 0);
    near(toneRead(world, -35) + 35 - referenceDb, world.trueGainDb('BDA-1', TONE_HZ), 0.1);
    near(world.trueGainDb('BDA-1', TONE_HZ), 80, 1.3);
  });

  test('is held at the rated output by level control', () => {
    const world = bench('gain');
    for (const levelDbm of [-10, 0]) near(toneRead(world, levelDbm, TONE_HZ, { attenuationDb: 20 }) + 40, 33, 0.1);
    near(world.highestBoosterInputDbm, -30, 0.01);
    near(world.highestAnalyzerInputDbm, -7, 0.1);
  });

  test('is muted under the squelch', () => {
    const world = bench('gain', { link: 'uplink', faults: { squelchDbm: -70 } });
    expect(toneRead(world, -37, 812e6) - toneRead(world, -43, 812e6)).toBeGreaterThan(50);
  });

  test('passes a Class A booster only in its windows', () => {
    const site = sampleSite();
    site.amplifiers[0].class = 'A';
    const world = bench('gain', { site });
    near(toneRead(world, -30, 853_587_500) - toneRead(world, -30, 853_687_500), 60, 1);
  });

  test('loses the isolation between the antenna lines, which is over gain + 20 dB when healthy', () => {
    const world = bench('isolation');
    world.connect({ kind: 'isolation', amplifier: 'BDA-1', link: 'downlink', inputPadDb: 0, outputPadDb: 0 });
    near(20 - toneRead(world, 20, TONE_HZ, { attenuationDb: 0 }), world.trueIsolationDb('BDA-1', TONE_HZ), 0.3);
    expect(world.trueIsolationDb('BDA-1', TONE_HZ) - world.trueGainDb('BDA-1', TONE_HZ)).toBeGreaterThan(27);
  });

  test('arrives in full when a pad is left out', () => {
    const world = bench('gain', { padLeftOut: 'input' });
    world.drive({ frequencyHz: TONE_HZ, levelDbm: -15 });
    expect([world.rfOn, Math.round(world.highestBoosterInputDbm)]).toEqual([true, -15]);
  });
});

describe('the analyzer', () => {
  const noise = (detector, settings) =>
    sweep(bench('in-service'), TONE_HZ, 2e6, { points: 20_001, detector, durationS: 190, ...settings }).levelsDbm;
  const floorDbm = -153 + 10 + toDb(1064);

  test('reads its own noise by the detector', () => {
    near(meanDb(noise('rms')), floorDbm, 0.05);
    near(meanDb(noise('rms', { attenuationDb: 20 })), floorDbm + 10, 0.05);
    // Single readings of noise, averaged in decibels, are low by Euler's constant.
    near(noise('sample').reduce((sum, level) => sum + level) / 20_001, floorDbm - 2.507, 0.12);
    // The mean of the highest of ten is the tenth harmonic number.
    near(meanDb(noise('peak')), floorDbm + toDb(2.929), 0.1);
  });

  test('has a filter that is 3 dB down at half the RBW', () => {
    const world = bench('reference');
    world.drive({ frequencyHz: TONE_HZ, levelDbm: 20 });
    const [low, top] = sweep(world, TONE_HZ, 1e3, { points: 3, detector: 'sample' }).levelsDbm;
    near(top - low, 3.01, 0.05);
  });

  test('makes a second harmonic that falls with attenuation, and tells of overload', () => {
    const world = bench('reference', { padLeftOut: 'output' });
    world.drive({ frequencyHz: TONE_HZ, levelDbm: 30 });
    const [hot, eased, cool] = [0, 10, 20].map((attenuationDb) => sweep(world, 2 * TONE_HZ, 20e3, { attenuationDb }));
    near(eased.topDbm - cool.topDbm, 10, 1);
    expect([hot.overloaded, eased.overloaded]).toEqual([true, false]);
  });
});

describe('the loop', () => {
  test('shapes noise as a sample-by-sample feedback loop does', () => {
    const [a, delay, length] = [0.6, 8, 64];
    const random = new Random(3);
    const output = new Float64Array(length * 4000);
    for (let n = 0; n < output.length; n++) output[n] = random.normal() + a * (output[n - delay] ?? 0);
    for (const bin of [8, 10, 12]) {
      // The spectrum is the cosine transform of the autocorrelation, here as far as that has not died away.
      const correlation = (lag) => output.reduce((sum, x, n) => sum + x * (output[n - lag] ?? 0), 0) / output.length;
      let density = correlation(0);
      for (let lag = delay; lag < 12 * delay; lag += delay)
        density += 2 * correlation(lag) * Math.cos((2 * Math.PI * bin * lag) / length);
      for (const smoothing of [1, 0.9999]) {
        near(toDb(closedLoopGain(a, (2 * Math.PI * bin * delay) / length, smoothing)), toDb(density), 0.4);
      }
    }
  });

  test('ripples by 5.7 dB at a margin of 10 dB', () => {
    const world = bench('watch', { faults: { marginDb: 10 } });
    const margins = Array.from({ length: 170 }, (_, n) => 851.5e6 + n * 1e5).map((hz) => ({
      hz,
      db: world.trueIsolationDb('BDA-1', hz) - world.trueGainDb('BDA-1', hz),
    }));
    const [worst] = margins.toSorted((p, q) => p.db - q.db);
    const { levelsDbm } = sweep(world, worst.hz, 250e3, { rbwHz: 3e3, attenuationDb: 0, durationS: 3000 });
    near(worst.db, 10, 0.01);
    near(Math.max(...levelsDbm) - Math.min(...levelsDbm), 5.7, 0.4);
  });

  const strongest = (oscillation) => {
    const world = bench('watch', { faults: { bands: { '800-dl': { oscillation } } } });
    return Array.from({ length: 60 }, () =>
      sweep(world, 860e6, 20e6, { points: 4001, rbwHz: 10e3, attenuationDb: 20, durationS: 0.3 }),
    );
  };
  const places = (sweeps) => new Set(sweeps.map(({ topHz }) => topHz));

  test('oscillates at the rated output, in the way that was asked for', () => {
    const steady = strongest('steady');
    near(steady[0].topDbm + 40, 33, 1);
    expect(places(steady).size).toBe(1);
    expect(places(strongest('drifting')).size).toBeGreaterThan(8);
    expect(places(strongest('hopping')).size).toBeGreaterThan(1);
    near(strongest('bursts').filter(({ topDbm }) => topDbm > -10).length / 60, 0.16, 0.08);
    near(Math.abs(strongest('band-edge')[0].topHz - 860e6), 9e6, 45e3);
    const { topHz } = strongest('on-channel')[0];
    expect(sampleSite().channels.some(({ frequencyHz }) => Math.abs(frequencyHz - topHz) < 3e3)).toBe(true);
  });

  test('is quiet when it is open, and on a squelched uplink until a radio is keyed', () => {
    const wide = { points: 4001, rbwHz: 10e3, attenuationDb: 20 };
    expect(
      sweep(bench('watch', { faults: { oscillation: 'steady', openLoop: true } }), 860e6, 20e6, wide).topDbm,
    ).toBeLessThan(-70);
    const uplink = bench('watch', { link: 'uplink', faults: { oscillation: 'steady' } });
    expect(sweep(uplink, 815e6, 20e6, wide).topDbm).toBeLessThan(-70);
    uplink.keyRadio('800-ul');
    near(sweep(uplink, 815e6, 20e6, wide).topDbm + 40, 27, 3);
  });
});

test('a seed gives the same sweeps again, and another seed gives others', () => {
  const levels = (seed) => sweep(bench('watch', { seed, traffic: 'city' }), 860e6, 20e6, { rbwHz: 100e3 }).levelsDbm;
  expect(levels(7)).toEqual(levels(7));
  expect(levels(7)).not.toEqual(levels(8));
});

test('an unknown fault or amplifier is refused with the known ones', () => {
  expect(() => namedFaults(['rust'])).toThrow(/"rust" is not a fault.*gain-loss/);
  expect(() => bench('watch').setFaults('BDA-9', {})).toThrow(/no amplifier "BDA-9".*BDA-1, BDA-2/);
});
