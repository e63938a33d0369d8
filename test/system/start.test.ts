// `npm start` and `npm run test:desktop`, in a project whose Electron, set-up and command line are stand-ins.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';

const ENVIRONMENT = { PATH: process.env.PATH, DISPLAY: ':stand-in', ELECTRON_RUN_AS_NODE: '1' };
const SCRIPTS = ['start.mjs', 'test-desktop.mjs', 'find-electron.mjs'].map((name) => `scripts/${name}`);

/** `electron` is the shell script that the stand-in's installer "downloads"; without it, the download fails. */
function project(electron) {
  const root = scratchFolder();
  const installer = `const { mkdirSync, writeFileSync } = require('node:fs');
    mkdirSync(__dirname + '/dist');
    writeFileSync(__dirname + '/dist/electron', ${JSON.stringify(electron)}, { mode: 0o755 });
    writeFileSync(__dirname + '/path.txt', 'electron');`;
  const files = {
    ...Object.fromEntries(SCRIPTS.map((path) => [path, readFileSync(path)])),
    'scripts/setup.mjs': 'console.log("set up");',
    'dist/bdacheck.js': 'console.log("bdacheck", ...process.argv.slice(2));',
    'node_modules/electron/install.js': electron ? installer : 'process.exit(1);',
  };
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  const run = (args, env = ENVIRONMENT) => spawnSync(process.execPath, args, { cwd: root, env, encoding: 'utf8' });
  return { root, run };
}

test('npm start sets up, downloads Electron once, and opens its window', () => {
  const { run } = project('#!/bin/sh\necho "window $1 $ELECTRON_RUN_AS_NODE"');
  expect(run(['scripts/start.mjs']).stdout).toBe('set up\nDownloading Electron, once only...\nwindow . \n');
  expect(run(['scripts/start.mjs'])).toMatchObject({ status: 0, stdout: 'set up\nwindow . \n' });
});

test.each([
  ['Electron could not be downloaded', undefined, ENVIRONMENT],
  ['Electron did not start', '#!/bin/sh\nexit 127', ENVIRONMENT],
  ['Electron did not start', '#!/bin/sh\nulimit -c 0; kill -TRAP $$', ENVIRONMENT],
  ['Electron did not start', '#!/no/such/loader', ENVIRONMENT],
  ['there is no display', '#!/bin/sh\necho window', {}],
])('npm start opens the browser when %s: %#', (why, electron, env) => {
  const { status, stdout } = project(electron).run(['scripts/start.mjs', '--no-open'], env);
  expect([status, stdout]).toEqual([
    0,
    expect.stringContaining(`${why}. The same app opens in the browser.\nbdacheck ui --no-open\n`),
  ]);
  expect(stdout.includes('Downloading')).toBe(why !== 'there is no display');
});

test('asked to stop, npm start waits for the window to switch RF off, and opens no browser', async () => {
  const { root } = project(
    '#!/bin/sh\ntrap "echo RF off; exit 1" TERM; echo window; for n in $(seq 600); do sleep 0.1; done',
  );
  const start = spawn(process.execPath, ['scripts/start.mjs'], { cwd: root, env: ENVIRONMENT });
  let stdout = '';
  start.stdout.on('data', (text) => {
    stdout += text;
    if (stdout.endsWith('window\n')) start.kill('SIGTERM');
  });
  await once(start, 'close');
  expect(stdout).toMatch(/window\nRF off\n$/);
});

test('without Electron the desktop test says that it did not run, and fails where it is required', () => {
  const { run } = project(undefined);
  const stdout = expect.stringContaining('NOT RUN: the desktop window was not launched');
  expect(run(['scripts/test-desktop.mjs'])).toMatchObject({ status: 0, stdout });
  expect(run(['scripts/test-desktop.mjs', '--required'])).toMatchObject({ status: 1, stdout });
});
