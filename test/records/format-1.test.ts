// Files that an earlier version stored. If this fails, mend the reader: owners hold files just like these.
import { cpSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { captureFromCsv } from '../../src/formats/capture-csv.ts';
import { loadRules } from '../../src/formats/rules-file.ts';
import { sealInspection } from '../../src/procedures/seal.ts';
import { startInspection } from '../../src/procedures/start.ts';
import { compareRecords } from '../../src/records/compare.ts';
import { Draft, listDrafts } from '../../src/records/draft.ts';
import { unlockKey } from '../../src/records/keys/key-file.ts';
import { readTrust, readTrustFile } from '../../src/records/keys/trust.ts';
import { replayRecord } from '../../src/records/replay.ts';
import { recordSchema } from '../../src/records/results.ts';
import { readRecord } from '../../src/records/seal/open.ts';
import { readSiteFile } from '../../src/records/site-file.ts';
import { loadSite } from '../../src/records/sites.ts';
import { outOfService } from '../../src/records/steps.ts';
import { scratchFolder } from '../support/scratch.ts';

const FOLDER = 'test/fixtures/format-1';
const trust = await readTrustFile(`${FOLDER}/signer.pub`);
const acceptance = await readRecord(`${FOLDER}/acceptance.bdacheck.zip`, trust);
const annual = await readRecord(`${FOLDER}/annual.bdacheck.zip`, trust);

test('records of format 1 open and verify', () => {
  expect([acceptance, annual]).toMatchObject([
    { trusted: true, record: { formatVersion: 1, kind: 'acceptance', simulated: true, site: { id: 'sample-tower' } } },
    { trusted: true, record: { kind: 'annual', previous: acceptance.digest, results: { verdict: 'fail' } } },
  ]);
});

test('they compare, and show the 4 dB that the model lost', () => {
  const { verdict, gains } = compareRecords(acceptance, annual);
  expect([verdict, gains]).toMatchObject(['fail', [{ amplifier: 'BDA-1', band: '800-dl', verdict: 'fail' }]]);
  expect(Math.abs(gains[0].beforeDb - 80)).toBeLessThan(1);
  expect(Math.abs(gains[0].driftDb + 4)).toBeLessThan(0.3);
});

test('their captures are read, and replay to the same gains', () => {
  const captures = [...annual.files].filter(([path]) => path.startsWith('captures/'));
  const read = captures.map(([path, bytes]) => captureFromCsv(Buffer.from(bytes).toString(), path));
  expect(new Set(read.map(({ simulated, unit }) => `${simulated} ${unit}`))).toEqual(new Set(['true dBm']));
  // Only the gains: a later version may well judge a spectrum better.
  const { differences } = replayRecord(annual);
  expect(differences.filter(({ where }) => /gainDb$/.test(where))).toEqual([]);
});

test('the next inspection starts from one', async () => {
  const { site, rules } = annual.record;
  const { inspection } = await startInspection({ home: scratchFolder(), site, rules, previous: annual });
  expect(inspection.history.map(({ digest }) => digest)).toEqual([acceptance.digest, annual.digest]);
});

test('a site file, a saved site and a rule set open whole', async () => {
  const { site } = JSON.parse(readFileSync(`${FOLDER}/home/sites/sample-tower.json`, 'utf8'));
  expect(await loadSite(`${FOLDER}/home`, 'sample-tower')).toMatchObject(site);
  expect(await readSiteFile(`${FOLDER}/site.yaml`)).toMatchObject(site);
  expect(await loadRules(`${FOLDER}/rules.yaml`)).toMatchObject(acceptance.record.rules);
});

test('a draft keeps its gain and its warning, and is signed with a key that is still trusted', async () => {
  const home = scratchFolder();
  cpSync(`${FOLDER}/home`, home, { recursive: true });
  const { drafts, problems } = await listDrafts(home);
  expect([drafts.map(outOfService), problems]).toEqual([[['BDA-1']], []]);

  const signer = await unlockKey(home, 'kept for the tests');
  const { path } = await sealInspection(await Draft.open(home, drafts[0].id), signer, home);
  const { trusted, record } = await readRecord(path, await readTrust(home));
  expect([trusted, record.attachments[0].name]).toEqual([true, 'certificate.txt']);
  expect(Math.abs(record.results.amplifiers[0].bands[0].gain.gainDb - 80)).toBeLessThan(1);
});

test('a draft that has lost a file says which, and how to go on', async () => {
  const home = scratchFolder();
  cpSync(`${FOLDER}/home`, home, { recursive: true, filter: (path) => !path.endsWith('.txt') });
  const [{ id }] = (await listDrafts(home)).drafts;
  await expect(Draft.open(home, id)).rejects.toThrow(/has lost attachments\/certificate.*move that folder away/);
});

test('the docs name every field of a record', () => {
  // The rule set has its own page.
  const schema = z.toJSONSchema(recordSchema.omit({ rules: true }));
  const fields = new Set();
  JSON.stringify(schema, (key, value) => {
    if (key === 'properties') for (const field of Object.keys(value)) fields.add(field);
    return value;
  });
  const docs = ['record-format', 'site-file'].map((page) => readFileSync(`docs/${page}.md`, 'utf8')).join();
  expect(fields.size).toBeGreaterThan(150);
  expect([...fields].filter((field) => !new RegExp(`\`${field}\\??\``).test(docs))).toEqual([]);
});
