// `npm start`: sets the project up, and opens the app in its own window, or in the browser where Electron cannot run.
import './setup.mjs';
import { spawn } from 'node:child_process';
import { electronEnvironment, findElectron } from './find-electron.mjs';

/** A missing library or a sandbox that is not allowed ends Electron within this time. */
const STARTING_MS = 20_000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Runs the window to its end. @param {string} program @returns {Promise<string | undefined>} why it did not open */
async function runWindow(program) {
  const startedAt = Date.now();
  let stopped = false;
  /** Electron needs time to switch RF off, and a second signal would end it at once. @param {string} signal */
  const waitForElectron = (signal) => {
    // A terminal sends its signals to Electron too.
    if (signal === 'SIGTERM' && !stopped) electron.kill(signal);
    stopped = true;
  };
  for (const signal of STOP_SIGNALS) process.on(signal, waitForElectron);
  const electron = spawn(program, ['.'], { stdio: 'inherit', env: electronEnvironment() });
  const code = await new Promise((resolve) => electron.once('error', () => resolve(null)).once('exit', resolve));
  for (const signal of STOP_SIGNALS) process.off(signal, waitForElectron);

  if (code !== 0 && !stopped && Date.now() - startedAt < STARTING_MS) return 'Electron did not start';
  process.exitCode = code ?? 1;
  return undefined;
}

const { program, why } = findElectron();
const noWindow = program ? await runWindow(program) : why;
if (noWindow) {
  console.log(`The desktop window cannot open, because ${noWindow}. The same app opens in the browser.`);
  // In this process, so that Ctrl-C reaches the server that has to switch RF off.
  process.argv.splice(2, 0, 'ui');
  await import('../dist/bdacheck.js');
}
