// Times a whole `bdacheck analyze` of a 1 GB recording beside scipy.signal.welch alone. Needs python3 with scipy.
// The recording has one 20 ms line near its end, and a run that misses it fails, so skipping samples cannot pay.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageFile } from '../src/storage/package-files.ts';

const WANTED_RATIO = 10;
const WANTED_PEAK_MB = 300;
const RATE_HZ = 10e6;
const CENTER_HZ = 772e6;
const LINE_HZ = 1_234_500;
const PIECE_SAMPLES = 1_000_000;
const PIECES = 256;
const BURST_SAMPLES = 200_000;
const RUNS = 3;

const SCIPY = `
import sys, time, numpy
from scipy import signal
began = time.perf_counter()
samples = numpy.fromfile(sys.argv[1], '<i2', 32_000_000).astype('f4').view('c8')
signal.welch(samples, nperseg=4096, return_onesided=False, detrend=False)
print(len(samples) / (time.perf_counter() - began))`;
const METER = `
import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));`;

function writeRecording(dataPath: string, metaPath: string): void {
  let state = 1;
  const noise = (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state / 2 ** 32 - 0.5) * 400;
  };
  const quiet = new Int16Array(2 * PIECE_SAMPLES).map(noise);
  const line = (at: number): number =>
    Math.cos((2 * Math.PI * LINE_HZ * (at >> 1)) / RATE_HZ - (at % 2) * (Math.PI / 2));
  const burst = quiet.map((value, at) => (at < 2 * BURST_SAMPLES ? value + Math.round(300 * line(at)) : value));
  for (let piece = 0; piece < PIECES; piece++)
    appendFileSync(dataPath, Buffer.from((piece === PIECES - 7 ? burst : quiet).buffer));
  const global = { 'core:datatype': 'ci16_le', 'core:sample_rate': RATE_HZ };
  writeFileSync(metaPath, JSON.stringify({ global, captures: [{ 'core:frequency': CENTER_HZ }] }));
}

function timeAnalysis(
  metaPath: string,
  meterPath: string,
): { wallS: number; cpuS: number; peakMb: number; found: boolean } {
  const command = [packageFile('dist', 'bdacheck.js'), 'analyze', metaPath, '--band', '700-dl', '--json'];
  const beganMs = performance.now();
  const run = spawnSync(process.execPath, ['--import', pathToFileURL(meterPath).href, ...command], {
    encoding: 'utf8',
  });
  const wallS = (performance.now() - beganMs) / 1000;
  if (!run.stdout) throw new Error(run.stderr);
  const usage: NodeJS.ResourceUsage = JSON.parse(run.stderr);
  const findings: { frequencyHz: number }[] = JSON.parse(run.stdout).findings;
  const found = findings.some(({ frequencyHz }) => Math.abs(frequencyHz - CENTER_HZ - LINE_HZ) < 2000);
  return { wallS, cpuS: (usage.userCPUTime + usage.systemCPUTime) / 1e6, peakMb: usage.maxRSS / 1024, found };
}

function scipyRate(dataPath: string): number {
  const run = spawnSync('python3', ['-c', SCIPY, dataPath], { encoding: 'utf8' });
  if (run.status !== 0) throw new Error('This benchmark needs python3 with numpy and scipy.');
  return Number(run.stdout);
}

const folder = mkdtempSync(join(tmpdir(), 'bdacheck-bench-'));
try {
  const [dataPath, metaPath, meterPath] = [
    join(folder, 'a.sigmf-data'),
    join(folder, 'a.sigmf-meta'),
    join(folder, 'meter.mjs'),
  ];
  writeRecording(dataPath, metaPath);
  writeFileSync(meterPath, METER);
  const runs = Array.from({ length: RUNS }, () => ({
    ...timeAnalysis(metaPath, meterPath),
    scipy: scipyRate(dataPath),
  }));
  const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] as number;
  const [wallS, cpuS, scipy] = (['wallS', 'cpuS', 'scipy'] as const).map((key) =>
    median(runs.map((run) => run[key])),
  ) as [number, number, number];
  const ours = (PIECES * PIECE_SAMPLES) / wallS;
  const peakMb = Math.max(...runs.map((run) => run.peakMb));
  const found = runs.every((run) => run.found);

  console.log(
    `analyze, 1 GB of ci16 on ${availableParallelism()} cores, median of ${RUNS}: ${wallS.toFixed(2)} s, ${cpuS.toFixed(2)} s of CPU`,
  );
  console.log(`${(ours / 1e6).toFixed(0)} million samples a second; scipy.signal.welch ${(scipy / 1e6).toFixed(1)}`);
  console.log(
    `${(ours / scipy).toFixed(1)} times scipy (target ${WANTED_RATIO}), ${peakMb.toFixed(0)} MB (target ${WANTED_PEAK_MB}), burst ${found ? 'found' : 'MISSED'}`,
  );
  if (!found || ours / scipy < WANTED_RATIO || peakMb > WANTED_PEAK_MB) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
