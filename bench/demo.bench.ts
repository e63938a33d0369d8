// Times the built `bdacheck demo` beside `node -e 0`.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from '../src/spectrum/statistics.ts';
import { packageFile } from '../src/storage/package-files.ts';

const TARGET_S = 15;
const RUNS = 3;

function secondsOf(args: string[]): number {
  const startedMs = performance.now();
  assert.equal(spawnSync(process.execPath, args, { stdio: 'ignore' }).status, 0);
  return (performance.now() - startedMs) / 1e3;
}

const folder = mkdtempSync(join(tmpdir(), 'bdacheck-bench-'));
const runs = Array.from({ length: RUNS }, (_, run) => ({
  nodeS: secondsOf(['-e', '0']),
  demoS: secondsOf([packageFile('dist', 'bdacheck.js'), 'demo', '--out', join(folder, String(run))]),
}));
rmSync(folder, { recursive: true });

const [nodeS, demoS] = [median(runs.map((run) => run.nodeS)), median(runs.map((run) => run.demoS))];
console.log(`demo: ${demoS.toFixed(1)} s (target ${TARGET_S}), ${(demoS / nodeS).toFixed(0)} x node -e 0`);
if (demoS > TARGET_S) process.exitCode = 1;
