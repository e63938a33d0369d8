// The app's live view in Chromium, fed 4,001 points a sweep by `bdacheck simulate`, beside Plotly drawing the same
// traces alone. It runs for 10 minutes, or for BDACHECK_BENCH_SECONDS.
import assert from 'node:assert/strict';
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, CDPSession, Page } from 'playwright-core';

import { median } from '../src/spectrum/statistics.ts';
import { launchChromium, serving } from '../test/support/app.ts';

const SECONDS = Number(process.env.BDACHECK_BENCH_SECONDS ?? 600);
const POINTS = 4001;
const TARGET_UPDATES_PER_S = 15;
/** A leak of one sweep in each update would add over 250 MB in 10 minutes. */
const FLAT_WITHIN_MB = 5;
const MEMORY = [
  { part: 'pageMb', name: "The page's script memory, MB", within: FLAT_WITHIN_MB },
  { part: 'serverMb', name: "The server's main thread, MB", within: FLAT_WITHIN_MB },
  // Labels and remarks come and go with the traffic.
  { part: 'nodes', name: "The page's DOM nodes", within: 200 },
] as const;
/** Time for the waterfall to fill and the compiler to settle. */
const WARM_UP_S = 20;
const SAMPLES = 10;
const VIEWPORT = { width: 1280, height: 720 };

/** Counts the screen's frames in which a sweep was painted that differs from the one before. */
const COUNT_UPDATES = `{
  const context = document.querySelector('.sweep-layer').getContext('2d');
  let [painted, shown] = [0, 0];
  window.updates = 0;
  context.moveTo = (x, y) => CanvasRenderingContext2D.prototype.moveTo.call(context, x, (painted = y));
  requestAnimationFrame(function count() {
    if (painted !== shown) window.updates++;
    shown = painted;
    requestAnimationFrame(count);
  });
}`;

const PLOTLY_ALONE = `(async () => {
  const x = Array.from({ length: ${POINTS} }, (_, index) => index);
  const trace = () => ({ x, y: x.map(() => Math.random()), mode: 'lines', line: { width: 1 } });
  const began = performance.now();
  let drawn = 0;
  for (; performance.now() - began < 5000; drawn++) {
    await Plotly.react(document.body, [trace(), trace()], { width: 710, height: 400, yaxis: { range: [-1, 7] } });
    await new Promise(requestAnimationFrame);
  }
  return drawn / ((performance.now() - began) / 1000);
})()`;

async function plotlyAlone(browser: Browser): Promise<number> {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve('plotly.js-cartesian-dist-min') });
  return page.evaluate<number>(PLOTLY_ALONE).finally(() => page.close());
}

async function startLiveView(page: Page, url: string, analyzer: string): Promise<void> {
  await page.goto(`${url}#spectrum`);
  await page.getByRole('button', { name: 'Live view' }).click();
  const settings = { "Analyzer's address": analyzer, From: '850', To: '870', RBW: '10', 'Coupler and pad': '30' };
  for (const [label, value] of Object.entries(settings)) await page.getByLabel(label, { exact: true }).fill(value);
  await page.getByRole('button', { name: 'Start' }).click();
  await page.getByRole('button', { name: 'Capture' }).click();
  await page.getByText(POINTS.toLocaleString('en'), { exact: true }).waitFor();
  await page.getByRole('button', { name: 'Verdict' }).click();
  await page.getByText(/^\d+\.\d dB$/).waitFor();
}

interface Sample {
  updatesPerS: number;
  pageMb: number;
  serverMb: number;
  nodes: number;
}

async function sample(page: Page, devtools: CDPSession, server: ChildProcess, seconds: number): Promise<Sample> {
  const [before, began] = [await page.evaluate<number>('updates'), performance.now()];
  await sleep(seconds * 1000);
  const updatesPerS = ((await page.evaluate<number>('updates')) - before) / ((performance.now() - began) / 1000);
  await devtools.send('HeapProfiler.collectGarbage');
  // The browser's own heap is left out, since the driver has it keep a log of every request.
  const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
  const { nodes } = await devtools.send('Memory.getDOMCounters');
  server.send('memory');
  const [serverMb] = await once(server, 'message');
  return { updatesPerS, pageMb: (usedSize + backingStorageSize) / 2 ** 20, nodes, serverMb };
}

function report(samples: Sample[], alone: number): boolean {
  const rates = samples.map(({ updatesPerS }) => updatesPerS);
  const rate = median(rates);
  console.log(
    `${rate.toFixed(1)} updates a second at ${POINTS} points over ${SECONDS} s (target ${TARGET_UPDATES_PER_S}); slowest tenth ${Math.min(...rates).toFixed(1)}`,
  );
  console.log(
    `Plotly alone on two such traces: ${alone.toFixed(1)} a second, so the app is ${(rate / alone).toFixed(2)} times as fast`,
  );
  const flat = MEMORY.map(({ part, name, within }) => {
    const typical = (some: Sample[]): number => median(some.map((each) => each[part]));
    const [first, last] = [typical(samples.slice(0, 3)), typical(samples.slice(-3))];
    console.log(
      `${name}: ${first.toFixed(1)} at first, ${last.toFixed(1)} at the end (target: at most ${within} more)`,
    );
    return last - first <= within;
  });
  return rate >= TARGET_UPDATES_PER_S && flat.every(Boolean);
}

assert(SECONDS > 0, 'BDACHECK_BENCH_SECONDS must be a number of seconds.');
const home = mkdtempSync(join(tmpdir(), 'bdacheck-bench-'));
const server = fork(new URL('live-view-server.ts', import.meta.url), [home]);
const [url] = await once(server, 'message');
const browser = await launchChromium();
const simulator = await serving(['simulate', '--no-wait', '--json', '--fault', 'low-margin'], /\{.*\}/, home);
try {
  const alone = await plotlyAlone(browser);
  const page = await browser.newPage({ viewport: VIEWPORT });
  await startLiveView(page, url, JSON.parse(simulator.found).analyzer);
  await page.evaluate(COUNT_UPDATES);
  const devtools = await page.context().newCDPSession(page);
  await sleep(WARM_UP_S * 1000);
  const samples: Sample[] = [];
  while (samples.length < SAMPLES) samples.push(await sample(page, devtools, server, SECONDS / SAMPLES));
  if (!report(samples, alone)) process.exitCode = 1;
} finally {
  await browser.close();
  server.disconnect();
  await once(server, 'exit');
  await simulator.stop();
  rmSync(home, { recursive: true, force: true });
}
