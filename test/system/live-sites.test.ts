import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { NAMED_FAULTS } from '../../instruments/simulator/model/faults.ts';
import { RULES, seededSite, watchSite } from '../support/watch.ts';

const SITES = 200;
const BANDS = RULES.bands.map(({ id }) => id);
const PROCESSES = Math.min(4, availableParallelism());
const SCRIPT = fileURLToPath(new URL('../support/healthy-sites.ts', import.meta.url));

/** The watches of every `PROCESSES`th site from `first`. */
async function watchesFrom(first, signal) {
  const seeds = Array.from({ length: SITES }, (_, at) => at + 1).filter((seed) => (seed - first) % PROCESSES === 0);
  const { stdout } = await promisify(execFile)(process.execPath, ['--import', 'tsx', SCRIPT, ...seeds.map(String)], {
    signal,
  });
  return JSON.parse(stdout);
}

test('at least 98 % of healthy sites in a busy city pass in all four bands, and none fails', async ({ signal }) => {
  const shares = await Promise.all(Array.from({ length: PROCESSES }, (_, at) => watchesFrom(at + 1, signal)));
  const watches = shares.flat();
  expect(watches).toHaveLength(SITES * BANDS.length);
  const left = watches.filter(({ verdict }) => verdict !== 'pass');
  const passed = SITES - new Set(left.map(({ seed }) => seed)).size;
  console.log(`${passed} of ${SITES} healthy sites passed with no peak left for the technician.`, ...left);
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
