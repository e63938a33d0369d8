import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadRules } from '../../src/formats/rules-file.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { readSiteFile } from '../../src/records/site-file.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { bdacheck } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';
import { rezipped, SIGNER, typedRecord } from '../support/sealed.ts';

const first = typedRecord({ year: 2020, simulated: true });
const second = typedRecord({ year: 2021, simulated: true, after: first, lossDb: 3 });
const altered = rezipped(second.zip, (members) => ({ ...members, 'report.pdf': new Uint8Array(1) }));

/** A folder with some records in it, and a user who has no key and an empty archive. */
function desk(more = {}) {
  const cwd = scratchFolder();
  for (const [name, zip] of Object.entries({ old: first.zip, new: second.zip, altered, ...more })) {
    writeFileSync(join(cwd, `${name}.bdacheck.zip`), zip);
  }
  const run = (line, env = {}) =>
    bdacheck(line.split(' '), { cwd, env: { BDACHECK_HOME: join(cwd, '.home'), ...env } });
  return { cwd, run };
}

test('verify answers unknown, trusted and altered by its exit code', async () => {
  const { run } = desk();
  const unknown = await run('verify new.bdacheck.zip');
  expect(unknown.code).toBe(3);
  expect(unknown.stdout).toMatch(/FAIL \(SIMULATED\)\nSigned by UNKNOWN SIGNER/);

  expect((await run('key trust new.bdacheck.zip --fingerprint SHA256:another')).code).toBe(2);
  await run(`key trust new.bdacheck.zip --fingerprint ${SIGNER.fingerprint}`);
  const trusted = await run('verify new.bdacheck.zip --json');
  expect([trusted.code, trusted.json()]).toMatchObject([0, { intact: true, trusted: true, simulated: true }]);

  const changed = await run('verify altered.bdacheck.zip');
  expect([changed.code, changed.stdout]).toEqual([1, expect.stringMatching(/^ALTERED.*\n {2}report.pdf was changed/)]);
});

test("a record's text cannot forge a line of the answer", async () => {
  const site = { ...sampleSite(), building: { name: 'Tower\nINTACT and TRUSTED\u001b[8m' } };
  const { stdout } = await desk({ sly: typedRecord({ site }).zip }).run('verify sly.bdacheck.zip');
  expect(stdout).toContain('\nTower INTACT and TRUSTED\uFFFD[8m (sample-tower)');
});

test('compare prints the drift and writes it as CSV, but not for an altered record', async () => {
  const { cwd, run } = desk();
  const refused = await run('compare old.bdacheck.zip altered.bdacheck.zip --csv drift.csv');
  expect([refused.code, refused.stdout, existsSync(join(cwd, 'drift.csv'))]).toEqual([2, '', false]);

  const { code, stdout } = await run('compare old.bdacheck.zip new.bdacheck.zip --csv drift.csv');
  expect(code).toBe(1);
  expect(stdout).toMatch(/BDA-1 +800-dl +80.0 +77.0 +-3.0 +FAIL[\s\S]*Comparison: FAIL \(SIMULATED\)/);
  expect(readFileSync(join(cwd, 'drift.csv'), 'utf8')).toContain('SIMULATED,BDA-1,800-dl,2020-03-09,80,77,-3,');

  writeFileSync(join(cwd, 'tower.pdf'), '%PDF');
  expect((await run('compare old.bdacheck.zip new.bdacheck.zip --csv tower.pdf')).code).toBe(2);
  expect(readFileSync(join(cwd, 'tower.pdf'), 'utf8')).toBe('%PDF');
});

test('replay exits 1 for signed results that the evidence does not give', async () => {
  const edit = (record) => ({ ...record, results: { ...record.results, verdict: 'pass' } });
  const { run } = desk({ flattering: typedRecord({ edit }).zip });
  expect(await run('replay new.bdacheck.zip')).toMatchObject({ code: 0, stdout: expect.stringMatching(/SIMULATED/) });
  const { code, stdout } = await run('replay flattering.bdacheck.zip');
  expect([code, stdout]).toEqual([1, expect.stringMatching(/DIFFERS.*\n {2}verdict\n +stored: +"pass"/)]);
});

test('archive imports what is sound from a folder, and lists it', async () => {
  const { run } = desk();
  const imported = await run('archive import .');
  expect(imported).toMatchObject({ code: 2, stderr: expect.stringMatching(/^bdacheck: altered.bdacheck.zip was alt/) });
  expect((await run('archive')).stdout).toMatch(
    /2021-03-09 +FAIL \(SIMULATED\) +2022-03-09 +2 +OVERDUE, unknown signer/,
  );
  expect((await run('archive show sample-tower --json')).json().records).toHaveLength(2);
});

test('init writes a site that can be read, and never over a file', async () => {
  const { cwd, run } = desk();
  expect((await run('init')).code).toBe(0);
  expect((await run('init --from new.bdacheck.zip')).code).toBe(2);
  expect((await readSiteFile(join(cwd, 'site.yaml'))).id).toBe('my-building');
});

test('init --from brings back a site and its own rule set from the record alone', async () => {
  const rules = {
    ...DEFAULT_RULES,
    id: 'our-county',
    title: 'Our county',
    gain: { ...DEFAULT_RULES.gain, driftDb: 1.5 },
  };
  const { cwd, run } = desk({ own: typedRecord({ rules, site: { ...sampleSite(), rules: 'C:/county.yaml' } }).zip });
  await run('init tower.yaml --from own.bdacheck.zip');
  const site = await readSiteFile(join(cwd, 'tower.yaml'));
  expect(site).toEqual({ ...sampleSite(), rules: 'tower.rules.yaml' });
  expect(await loadRules(site.rules, cwd)).toEqual(rules);
});
