// Times the built `bdacheck analyze` on 30 sweeps of 4,001 points beside `node -e 0`, and on ten times the data.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { siteWorld } from '../instruments/simulator/model/site-world.ts';
import { captureToCsv } from '../src/formats/capture-csv.ts';
import { sampleSite } from '../src/records/sample-site.ts';
import { DEFAULT_RULES } from '../src/rules/built-in.ts';
import { median } from '../src/spectrum/statistics.ts';
import { packageFile } from '../src/storage/package-files.ts';

const TARGET_OVER_NODE = 10;
const TARGET_FOR_TEN_TIMES = 12;
const RUNS = 7;
const [START_HZ, SPAN_HZ] = [846e6, 28e6];

const site = sampleSite();
const folder = mkdtempSync(join(tmpdir(), 'bdacheck-bench-'));
const channels = join(folder, 'channels.csv');
writeFileSync(channels, ['frequency_mhz', ...site.channels.map(({ frequencyHz }) => frequencyHz / 1e6)].join('\n'));

interface Case {
  name: string;
  args: string[];
  exitCode: number;
  timesMs: number[];
}

function analyzeCase(name: string, sweeps: number, points: number, oscillates = false): Case {
  const world = siteWorld(site, DEFAULT_RULES.bands, { traffic: 'quiet' });
  if (oscillates) world.setFaults('BDA-1', { bands: { '800-dl': { oscillation: 'modes' } } });
  const frequenciesHz = Float64Array.from({ length: points }, (_, i) => START_HZ + (i * SPAN_HZ) / (points - 1));
  const settings = { rbwHz: points > 10_000 ? 1e3 : 10e3, detector: 'rms', attenuationDb: 20, preamp: false } as const;
  const sweep = (): Float64Array => world.sweep({ ...settings, frequenciesHz, durationS: 1 }).levelsDbm;
  const path = join(folder, `${name}.csv`);
  writeFileSync(
    path,
    captureToCsv({ ...settings, unit: 'dBm', frequenciesHz, sweeps: Array.from({ length: sweeps }, sweep) }),
  );
  const args = [
    packageFile('dist', 'bdacheck.js'),
    'analyze',
    path,
    '--channels',
    channels,
    '--offset-db',
    '30',
    '--json',
  ];
  return { name, args, exitCode: oscillates ? 1 : 0, timesMs: [] };
}

const node: Case = { name: 'node -e 0', args: ['-e', '0'], exitCode: 0, timesMs: [] };
const healthy = analyzeCase('30 sweeps of 4,001 points', 30, 4001);
const comparisons: [Case, Case, number][] = [
  [healthy, node, TARGET_OVER_NODE],
  [analyzeCase('the same, oscillating', 30, 4001, true), node, TARGET_OVER_NODE],
  [analyzeCase('300 sweeps of 4,001 points', 300, 4001), healthy, TARGET_FOR_TEN_TIMES],
  [analyzeCase('30 sweeps of 40,001 points', 30, 40_001), healthy, TARGET_FOR_TEN_TIMES],
];

// The cases take turns, so that a busy moment of the machine falls on all alike.
for (let run = 0; run < RUNS; run++) {
  for (const { name, args, exitCode, timesMs } of [node, ...comparisons.map(([timed]) => timed)]) {
    const startedMs = performance.now();
    const { status } = spawnSync(process.execPath, args, { stdio: 'ignore' });
    timesMs.push(performance.now() - startedMs);
    assert.equal(status, exitCode, `${name} got the wrong verdict`);
  }
}
rmSync(folder, { recursive: true });

for (const [timed, peer, target] of comparisons) {
  const ratio = median(timed.timesMs) / median(peer.timesMs);
  console.log(
    `${timed.name}: ${median(timed.timesMs).toFixed(0)} ms, ${ratio.toFixed(1)} x ${peer.name} (target ${target})`,
  );
  if (ratio > target) process.exitCode = 1;
}
