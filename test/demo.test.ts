import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replayRecord } from '../src/records/replay.ts';
import { readRecord } from '../src/records/seal/open.ts';
import { bdacheck } from './support/cli.ts';
import { scratchFolder } from './support/scratch.ts';

test('the demo passes the new building, and a year later finds the faults that were set in the model', async () => {
  const out = scratchFolder();
  const { code, stdout } = await bdacheck(['demo', '--out', out]);
  expect(code).toBe(0);
  expect(existsSync(process.env.BDACHECK_HOME)).toBe(false);

  const names = readdirSync(out)
    .filter((name) => name.endsWith('.bdacheck.zip'))
    .sort();
  const [first, second] = await Promise.all(names.map((name) => readRecord(join(out, name), [])));
  expect(first.record).toMatchObject({ kind: 'acceptance', simulated: true, results: { verdict: 'pass', open: [] } });
  expect(second.record).toMatchObject({ kind: 'annual', previous: first.digest, results: { verdict: 'fail' } });
  expect(replayRecord(second).differences).toEqual([]);

  const { comparison, amplifiers } = second.record.results;
  const drifted = comparison.gains.filter((drift) => drift.verdict !== 'pass');
  expect(drifted).toMatchObject([{ amplifier: 'BDA-1', band: '800-dl', driftDb: expect.closeTo(-4.5, 0) }]);
  const troubled = amplifiers.flatMap(({ id, bands }) =>
    bands.filter(({ watch }) => watch.verdict !== 'pass').map(({ band }) => `${id} ${band}`),
  );
  expect(troubled).toEqual(['BDA-2 800-ul']);
  expect(stdout).toMatch(/BDA-2 +800-ul .* oscillating +FAIL/);
  for (const name of names) expect(stdout).toContain(join(out, name));
});
