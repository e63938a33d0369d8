import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { latestRecord, listArchive, siteHistory, storeRecord } from '../../src/records/archive/archive.ts';
import { throwAwaySigner } from '../../src/records/keys/signer.ts';
import { distrust, trust } from '../../src/records/keys/trust.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { listSites, loadSite, removeSite, saveSite } from '../../src/records/sites.ts';
import { scratchFolder } from '../support/scratch.ts';
import { rezipped, SIGNER, typedRecord } from '../support/sealed.ts';

const first = typedRecord({ year: 2020 });
const second = typedRecord({ year: 2021, after: first });
const third = typedRecord({ year: 2022, lossDb: 3, after: second });
const annex = typedRecord({ site: { ...sampleSite(), id: 'annex', building: { name: 'Annex' } } });

async function archiveOf(...records) {
  const home = scratchFolder();
  const paths = [];
  for (const { zip } of records) paths.push(await storeRecord(home, zip));
  return { home, paths, site: () => siteHistory(home, 'sample-tower') };
}

const digests = ({ records }) => records.map(({ digest }) => digest);

test('sites are listed with their last verdict and due date', async () => {
  const { home } = await archiveOf(third, annex, first, second);
  const { sites, damaged } = await listArchive(home);
  expect(sites.map(({ id, last, dueOn, warnings }) => [id, last.verdict, dueOn, warnings])).toEqual([
    ['annex', 'inconclusive', '2021-03-09', []],
    ['sample-tower', 'fail', '2023-03-09', []],
  ]);
  expect([damaged, digests(sites[1])]).toEqual([[], [first.digest, second.digest, third.digest]]);
  expect((await latestRecord(home, 'sample-tower')).digest).toBe(third.digest);
  expect(await latestRecord(home, 'nowhere')).toBeUndefined();
});

test('a test on a leap day is due at the end of February', async () => {
  const { site } = await archiveOf(typedRecord({ startedAt: '2024-02-29T12:00:00Z' }));
  expect((await site()).dueOn).toBe('2025-02-28');
});

test('a record is stored once, never over another, and never if it is altered', async () => {
  const sameSecond = typedRecord({ year: 2020, lossDb: 1 });
  const { home, paths } = await archiveOf(first, sameSecond, first, { zip: rezipped(sameSecond.zip) });
  expect(paths).toEqual([paths[0], paths[0].replace('.bdacheck', '_2.bdacheck'), paths[0], paths[1]]);
  expect(readFileSync(paths[0]).equals(first.zip)).toBe(true);

  const altered = rezipped(second.zip, (members) => ({ ...members, 'notes.txt': new Uint8Array(1) }));
  await expect(storeRecord(home, altered)).rejects.toThrow(/altered/);
  expect(readdirSync(dirname(paths[0]))).toHaveLength(2);
});

test('a missing link is shown until the record arrives', async () => {
  const { home, site } = await archiveOf(first, third);
  expect((await site()).warnings).toEqual([
    'Missing link: the record before that of 2022-03-09 is not in the archive.',
  ]);
  await storeRecord(home, second.zip);
  expect((await site()).warnings).toEqual([]);
});

test('an inspection that went around a failed one is shown', async () => {
  const { site } = await archiveOf(first, second, third, typedRecord({ year: 2023, after: second }));
  expect((await site()).warnings).toEqual([
    expect.stringMatching(/2023-03-09 was not started from that of 2022-03-09/),
  ]);
});

test('the chain orders records whose clock was wrong', async () => {
  const wrongClock = typedRecord({ year: 1999, after: first });
  expect(digests(await (await archiveOf(wrongClock, first)).site())).toEqual([first.digest, wrongClock.digest]);
});

test('a correction is a new record, and does not put off the next test', async () => {
  const correction = typedRecord({ year: 2021, after: first, kind: 'acceptance', correction: { reason: 'Permit' } });
  const site = await (await archiveOf(first, correction)).site();
  expect(site).toMatchObject({
    records: [{ corrected: true }, { corrected: false }],
    dueOn: '2021-03-09',
    warnings: [],
  });
  expect(site.last.digest).toBe(correction.digest);
});

test("a simulated record is never a real site's last", async () => {
  const { home } = await archiveOf(first, typedRecord({ year: 2030, simulated: true }));
  expect((await latestRecord(home, 'sample-tower')).digest).toBe(first.digest);
});

test('trust is looked up at every listing, and a trusted copy wins over a stranger’s', async () => {
  const { home, site } = await archiveOf(typedRecord({ signer: throwAwaySigner() }), first);
  expect((await site()).records).toMatchObject([{ trusted: false }]);
  await trust(home, { ...SIGNER, name: 'Colleague' });
  expect((await site()).records).toMatchObject([{ trusted: true, signer: { name: 'Colleague' } }]);
  await distrust(home, 'Colleague');
  expect((await site()).last.trusted).toBe(false);
});

test('damage to one record hides no other, and is told beside its site', async () => {
  const { home, paths } = await archiveOf(first, second, third, annex);
  await listArchive(home);
  const { atime, mtime } = statSync(paths[2]);
  writeFileSync(paths[2], Uint8Array.from(third.zip).fill(0, 100, 110));
  utimesSync(paths[2], atime, mtime);
  writeFileSync(join(home, 'archive', 'holiday.zip'), 'not a record');
  writeFileSync(join(home, 'archive', '._resource.zip'), 'kept by macOS');

  const { sites, damaged } = await listArchive(home);
  expect(damaged.map(({ path }) => path).sort()).toEqual([join(home, 'archive', 'holiday.zip'), paths[2]]);
  expect(sites.map(digests)).toEqual([[annex.digest], [first.digest, second.digest]]);
  expect(sites.map(({ warnings }) => warnings)).toEqual([[], [expect.stringMatching(/was altered/)]]);
});

test('the next inspection does not quietly start from an older record when the latest is damaged', async () => {
  const { home, paths } = await archiveOf(first, second, third);
  writeFileSync(paths[0], 'lost');
  expect((await latestRecord(home, 'sample-tower')).digest).toBe(third.digest);
  writeFileSync(paths[2], 'lost');
  await expect(latestRecord(home, 'sample-tower')).rejects.toThrow(/may be the site's latest record/);
  await storeRecord(home, third.zip);
  expect((await latestRecord(home, 'sample-tower')).digest).toBe(third.digest);
  writeFileSync(paths[1], 'lost');
  rmSync(paths[2].replace('.bdacheck', '_2.bdacheck'));
  await expect(latestRecord(home, 'sample-tower')).rejects.toThrow(/may be the site's latest record/);
});

test('the archive is a plain folder, and its index only a cache', async () => {
  const { home, paths, site } = await archiveOf(first, second);
  const listed = await listArchive(home);
  const index = join(home, 'archive-index.json');
  writeFileSync(index, readFileSync(index, 'utf8').replaceAll('Sample Tower', 'From the cache'));
  expect((await site()).last.building).toBe('From the cache');
  expect(await listArchive(home, { recheck: true })).toEqual(listed);
  writeFileSync(index, '{"formatVersion": 1, "entr');
  expect(await listArchive(home)).toEqual(listed);

  mkdirSync(join(home, 'archive', 'from the office'));
  copyFileSync(paths[0], join(home, 'archive', 'from the office', 'copy (1).ZIP'));
  for (const path of paths) rmSync(path);
  expect(digests(await site())).toEqual([first.digest]);
});

test("the app's sites are kept by id, and a damaged one hides no other", async () => {
  const home = scratchFolder();
  expect(await listSites(home)).toEqual([]);
  await saveSite(home, sampleSite());
  await expect(saveSite(home, { ...sampleSite(), id: '../out' })).rejects.toThrow(/^id: use lower-case/);
  writeFileSync(join(home, 'sites', 'annex.json'), '{');
  const problems = [];
  expect(await listSites(home, (problem) => problems.push(problem))).toEqual([sampleSite()]);
  expect(problems).toEqual([expect.stringMatching(/annex.json is damaged/)]);
  expect(await loadSite(home, '../sites/sample-tower')).toBeUndefined();
  await removeSite(home, '../sites/annex');
  await removeSite(home, 'sample-tower');
  expect(readdirSync(join(home, 'sites'))).toEqual(['annex.json']);
});
