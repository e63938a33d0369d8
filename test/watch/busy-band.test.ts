import { expect, test } from 'vitest';
import { lastingLevels } from '../../src/spectrum/lasting.ts';
import { objections, seededSite, watchSite } from '../support/watch.ts';

test('what comes and goes is taken out of the noise, and a valley is not', () => {
  const noise = [0.4, -0.4, 0.2, -0.2, 0, 0];
  const product = noise.map((level, sweep) => level + (sweep < 4 ? 5 : 0));
  const valley = noise.map((level) => level - 2);
  const { levels, weights } = lastingLevels([noise, product, valley, noise, []]);
  expect(levels[1] - levels[0]).toBeLessThan(0.6);
  expect(levels[2] - levels[0]).toBeCloseTo(-2);
  expect(weights[1]).toBeLessThan(1);
  expect([weights[0], weights[2], weights[4]]).toEqual([6, 6, 0]);
});

test('a lattice of weak products is not taken for a low margin, and does not hide one', async () => {
  expect(objections((await watchSite(seededSite(133), '700-dl', {}, { seed: 133 })).result)).toEqual([]);
  const { result } = await watchSite(seededSite(133), '700-dl', { marginDb: 15 }, { seed: 133 });
  expect(Math.abs(result.stability.marginDb - 15)).toBeLessThan(1.5);
});

test('the busiest stretch of a watch is not taken for a time of ringing', async () => {
  expect(objections((await watchSite(seededSite(84), '700-dl', {}, { seed: 84 })).result)).toEqual([]);
});

test('a short loop is measured though most of its teeth hold a carrier', async () => {
  const site = seededSite(32, { class: 'B', delayUs: 1 });
  const { result } = await watchSite(site, '700-dl', { marginDb: 14 }, { seed: 32 });
  expect(Math.abs(result.stability.marginDb - 14)).toBeLessThan(1.5);
});

test("the next channel's skirt in the ambient capture is not taken for an idle channel's input", async () => {
  expect(objections((await watchSite(seededSite(57), '700-dl', {}, { seed: 57 })).result)).toEqual([]);
});
