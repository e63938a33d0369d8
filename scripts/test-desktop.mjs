// `npm run test:desktop`: launches the real window where Electron can be had. With --required, not having it fails.
import './setup.mjs';
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { electronEnvironment, findElectron } from './find-electron.mjs';

const STEP_MS = 60_000;

/** @param {string} program @param {string} scratch */
async function testWindow(program, scratch) {
  const { _electron } = await import('playwright-core');
  const args = ['.', `--user-data-dir=${join(scratch, 'electron')}`];
  const env = { ...electronEnvironment(), BDACHECK_HOME: join(scratch, 'home') };
  const app = await _electron.launch({ executablePath: program, args, env, chromiumSandbox: true, timeout: STEP_MS });
  try {
    const page = await app.firstWindow({ timeout: STEP_MS });
    await page.getByRole('heading').first().waitFor({ timeout: STEP_MS });
    assert.match(await page.title(), /bdacheck/);
    assert.equal(await page.evaluate('typeof require + typeof process'), 'undefinedundefined', 'the page has no Node');
    assert.equal(await page.evaluate('window.open(location.href)'), null, 'no new window opens');
    assert.equal(await page.evaluate('Notification.requestPermission()'), 'denied', 'permissions are refused');

    const second = spawnSync(program, args, { env, timeout: STEP_MS });
    assert.deepEqual([second.status, app.windows().length], [0, 1], 'a second instance gives way to the first');

    const address = page.url();
    await page.evaluate('location.href = "/elsewhere"');
    await page.waitForTimeout(1000);
    assert.equal(page.url(), address, 'navigation is blocked');

    const closed = app.waitForEvent('close', { timeout: STEP_MS });
    await app.evaluate(({ BrowserWindow }) => void setTimeout(() => BrowserWindow.getAllWindows()[0].close()));
    await closed;
    await assert.rejects(fetch(address), 'the server stops with the window');
  } finally {
    await app.close().catch(() => undefined);
  }
}

const { program, why } = findElectron();
if (program) {
  const scratch = mkdtempSync(join(tmpdir(), 'bdacheck-desktop-'));
  try {
    await testWindow(program, scratch);
    console.log('PASSED: the desktop window opened, kept to its page, and closed.');
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
} else {
  console.log(`NOT RUN: the desktop window was not launched, because ${why}.`);
  if (process.argv.includes('--required')) process.exitCode = 1;
}
