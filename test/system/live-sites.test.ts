import { expect, test } from 'vitest';
import { NAMED_FAULTS } from '../../instruments/simulator/model/faults.ts';
import { objections, RULES, seededSite, watchSite } from '../support/watch.ts';

const SITES = 200;
const BANDS = RULES.bands.map(({ id }) => id);

test('at least 98 % of healthy sites in a busy city pass in all four bands, and none fails', async () => {
  const left = [];
  for (let seed = 1; seed <= SITES; seed++) {
    for (const band of BANDS) {
      const { result } = await watchSite(seededSite(seed), band, {}, { seed });
      if (result.verdict !== 'pass') left.push({ seed, band, verdict: result.verdict, why: objections(result) });
    }
  }
  const passed = SITES - new Set(left.map(({ seed }) => seed)).size;
  console.log(`${passed} of ${SITES} healthy sites passed with no peak left for the technician.`);
  expect(left.filter(({ verdict }) => verdict === 'fail')).toEqual([]);
  expect(passed, JSON.stringify(left, null, 1)).toBeGreaterThanOrEqual(0.98 * SITES);
});

// Lost gain is for the gain test to find. A Class A booster hides a low margin, which is for the isolation test.
const WATCHED_FAULTS = NAMED_FAULTS.filter(({ id }) => id !== 'gain-loss').flatMap(({ id, faults }) =>
  (faults.marginDb === undefined ? ['A', 'B'] : ['B']).map((kind) => [id, kind, faults]),
);

test.each(WATCHED_FAULTS)('the fault %s never passes on a Class %s booster', async (id, kind, faults) => {
  for (let seed = 1; seed <= 8; seed++) {
    const band = id === 'gnss' ? '700-ul' : BANDS[seed % BANDS.length];
    // Nothing in a trace tells that the loop is open. The operator does.
    const options = { seed, loopClosed: !faults.openLoop };
    const { result } = await watchSite(seededSite(seed, { class: kind }), band, faults, options);
    expect(result.verdict, `seed ${seed}, ${band}`).not.toBe('pass');
    if (faults.oscillation && kind === 'B') expect(result.checks.oscillation, `seed ${seed}, ${band}`).toBe('fail');
  }
});
