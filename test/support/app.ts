import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { packageFile } from '../../src/storage/package-files.ts';

/** Without these, Chromium calls home at every start. */
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** The Chromium on PATH, or the one that BDACHECK_CHROMIUM names. */
export function launchChromium(): Promise<Browser> {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)));
  const executablePath = process.env.BDACHECK_CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error('Chromium is not on PATH. Install it, or set BDACHECK_CHROMIUM.');
  return chromium.launch({ executablePath, args: QUIET });
}

/** Runs a command that serves until it is stopped, and waits for it to print what `ready` matches. */
export async function serving(args: string[], ready: RegExp, home = process.env.BDACHECK_HOME) {
  const child = spawn(process.execPath, [packageFile('dist', 'bdacheck.js'), ...args], {
    env: { ...process.env, BDACHECK_HOME: home },
  });
  const closed = once(child, 'close');
  let output = '';
  const found = await new Promise<string>((resolve, reject) => {
    const take = (text: string) => {
      output += text;
      const match = ready.exec(output);
      if (match) resolve(match[0]);
    };
    child.stdout.setEncoding('utf8').on('data', take);
    child.stderr.setEncoding('utf8').on('data', take);
    closed.then(() => reject(new Error(`bdacheck ${args[0]} ended early: ${output}`)));
  });
  async function stop(signal: NodeJS.Signals = 'SIGTERM') {
    child.kill(signal);
    const [code] = await closed;
    return { code, output };
  }
  return { found, stop };
}

/** `bdacheck ui` in a process of its own, as a user starts it. */
export async function startApp(home: string) {
  const app = await serving(['ui', '--no-open'], /http:\S+(?=\s)/, home);
  return { ...app, url: app.found };
}
