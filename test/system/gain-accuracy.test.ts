import { expect, test } from 'vitest';
import { Random } from '../../instruments/simulator/model/random.ts';
import { onBench, smallSite, step } from '../support/inspection.ts';

const BOOSTERS = 200;
const BANDS = ['700-dl', '700-ul', '800-ul', '800-dl'];

function scene(seed) {
  const random = new Random(seed);
  const band = BANDS[seed % BANDS.length];
  const inputLimitDbm = Math.round(random.between(-45, -10));
  const site = smallSite([band], { class: seed % 5 === 0 ? 'A' : 'B', inputLimitDbm });
  const [rating] = site.amplifiers[0].bands;
  rating.setGainDb = Math.round(random.between(60, 90));
  // Level control acts up to 30 dB under the rated output, and squelches reach from far under the first tone to over it.
  const levelControlDbm = rating.outputPowerDbm - random.between(0, 30);
  const squelchDbm = random.between(-100, -60);
  const faults = { gainLossDb: random.between(-1, 5), levelControlDbm, squelchDbm };
  const errors = { generatorErrorDb: random.between(0, 1.5), analyzerErrorDb: random.between(0, 1.5) };
  const world = { seed, benchSeed: seed, leadLossDb: random.between(0.2, 2.5), ...errors };
  const usableDb = Math.min(levelControlDbm - (rating.setGainDb - faults.gainLossDb), inputLimitDbm - 6) - squelchDbm;
  return { band, site, faults, world, usableDb };
}

test(`every gain reported for ${BOOSTERS} seeded boosters is within 0.3 dB of the model's`, async () => {
  const errorsDb = [];
  const refusedInVain = [];
  let reported = 0;
  for (let seed = 1; seed <= BOOSTERS; seed++) {
    const { band, usableDb, ...options } = scene(seed);
    await onBench(options, async ({ run, outcome, world }) => {
      await run([step('gain', band)]);
      const { gain } = outcome(step('gain', band));
      expect(world.highestBoosterInputDbm).toBeLessThan(options.site.amplifiers[0].inputLimitDbm);
      if (gain.gainDb === null) {
        expect(gain.verdict).toBe('inconclusive');
        // A level step always fits in 15 dB between the squelch and the level control.
        if (usableDb > 15) refusedInVain.push({ seed, usableDb, why: gain.remarks[0].seen });
        return;
      }
      reported++;
      const trueDb = gain.points.map((point) => world.trueGainDb('BDA-1', point.frequencyHz));
      errorsDb.push(...gain.points.map((point, index) => Math.abs(point.gainDb - trueDb[index])));
      errorsDb.push(Math.abs(gain.gainDb - trueDb.reduce((sum, db) => sum + db) / trueDb.length));
    });
  }
  console.log(
    `${reported} gains reported, ${BOOSTERS - reported} inconclusive; worst error ${Math.max(...errorsDb).toFixed(2)} dB`,
  );
  expect(refusedInVain).toEqual([]);
  expect(reported).toBeGreaterThan(BOOSTERS / 2);
  expect(Math.max(...errorsDb)).toBeLessThanOrEqual(0.3);
});
