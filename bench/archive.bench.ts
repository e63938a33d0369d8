// Lists an archive of 5,000 records with the built command line, beside a program that only looks at the files.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { archiveFolder } from '../src/records/archive/index-cache.ts';
import { evaluate } from '../src/records/evaluate.ts';
import type { Inspection } from '../src/records/inspection.ts';
import { throwAwaySigner } from '../src/records/keys/signer.ts';
import { FORMAT_VERSION, type InspectionRecord } from '../src/records/results.ts';
import { sampleSite } from '../src/records/sample-site.ts';
import { recordFileName, sealRecord } from '../src/records/seal/seal.ts';
import { digestOf } from '../src/records/seal/sums.ts';
import { DEFAULT_RULES } from '../src/rules/built-in.ts';
import { packageFile } from '../src/storage/package-files.ts';

const SITES = 500;
const YEARS = 10;
const TARGET_S = 1;
const RUNS = 5;

const LOOK_AT_EVERY_FILE = `
  const { readdirSync, statSync } = require('node:fs');
  const folder = process.argv[1];
  for (const name of readdirSync(folder, { recursive: true })) statSync(folder + '/' + name);`;

interface Listing {
  sites: { recordCount: number; warnings: string[] }[];
  damaged: { path: string }[];
}

/** The records hold no captures: once it is indexed, a record is not opened, so its size does not count. */
function blankRecord(): InspectionRecord {
  const inspection: Inspection = {
    id: 'benchmark',
    kind: 'acceptance',
    startedAt: new Date().toISOString(),
    simulated: true,
    site: sampleSite(),
    rules: DEFAULT_RULES,
    previous: null,
    history: [],
    baselineTraces: [],
    newBaselines: [],
    attempts: [],
    outages: [],
    floors: [],
    checklist: { answers: {} },
    attachments: [],
  };
  const heading = { formatVersion: FORMAT_VERSION, software: 'benchmark', sealedAt: inspection.startedAt } as const;
  return { ...heading, ...inspection, results: evaluate(inspection, new Map()) };
}

function fillArchive(folder: string): string[] {
  const [blank, signer] = [blankRecord(), throwAwaySigner()];
  const paths: string[] = [];
  for (let number = 1; number <= SITES; number++) {
    const site = { ...blank.site, id: `building-${number}`, building: { name: `Building ${number}` } };
    mkdirSync(join(folder, site.id), { recursive: true });
    let previous: string | null = null;
    for (let year = 0; year < YEARS; year++) {
      const record: InspectionRecord = { ...blank, site, previous, startedAt: `${2010 + year}-03-09T12:00:00Z` };
      const recordJson = Buffer.from(JSON.stringify(record));
      const path = join(folder, site.id, recordFileName(record));
      writeFileSync(path, sealRecord({ recordJson, files: new Map(), report: Buffer.from('%PDF'), signer }));
      paths.push(path);
      previous = digestOf(recordJson);
    }
  }
  return paths;
}

function timed(args: string[], home: string): { seconds: number; output: string } {
  const began = performance.now();
  const env = { ...process.env, BDACHECK_HOME: home };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8', maxBuffer: 2 ** 28 });
  assert.equal(status, 0, stderr);
  return { seconds: (performance.now() - began) / 1000, output: stdout };
}

function medianS(args: string[], home: string): number {
  const seconds = Array.from({ length: RUNS }, () => timed(args, home).seconds).sort((a, b) => a - b);
  return seconds[Math.floor(RUNS / 2)] ?? Number.NaN;
}

const home = mkdtempSync(join(tmpdir(), 'bdacheck-bench-'));
try {
  const list = [packageFile('dist', 'bdacheck.js'), 'archive'];
  const paths = fillArchive(archiveFolder(home));
  const firstS = timed(list, home).seconds;
  const indexedS = medianS(list, home);
  const peerS = medianS(['-e', LOOK_AT_EVERY_FILE, archiveFolder(home)], home);

  const damagedPath = paths[paths.length / 2 + 3] ?? '';
  truncateSync(damagedPath, 1000);
  const afterDamage = timed([...list, '--json'], home);
  const { sites, damaged }: Listing = JSON.parse(afterDamage.output);
  const listed = sites.reduce((sum, site) => sum + site.recordCount, 0);
  const warned = sites.filter(({ warnings }) => warnings.length > 0).length;

  console.log(`${paths.length} records of ${SITES} sites, each time with the start of the process`);
  console.log(`  first listing, verifying all  ${firstS.toFixed(2)} s`);
  console.log(`  once indexed                  ${indexedS.toFixed(2)} s (target: under ${TARGET_S} s)`);
  console.log(`  Node looking at every file    ${peerS.toFixed(2)} s (ratio ${(indexedS / peerS).toFixed(1)})`);
  console.log(
    `  after one was cut off         ${afterDamage.seconds.toFixed(2)} s, ${listed} listed, ${damaged.length} damaged`,
  );
  assert.deepEqual([listed, damaged.map(({ path }) => path), warned], [paths.length - 1, [damagedPath], 1]);
  if (!(indexedS < TARGET_S)) process.exitCode = 1;
} finally {
  rmSync(home, { recursive: true, force: true });
}
