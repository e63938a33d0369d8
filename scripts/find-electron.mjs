// Importing `electron` would also give its program's path, but with a download that has no time limit.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PACKAGE = fileURLToPath(new URL('../node_modules/electron', import.meta.url));
/** About 120 MB. On a slower line the browser is the quicker way in. */
const DOWNLOAD_MS = 180_000;

/** @returns {string | undefined} */
function installedProgram() {
  const pathFile = join(PACKAGE, 'path.txt');
  const program = existsSync(pathFile) && join(PACKAGE, 'dist', readFileSync(pathFile, 'utf8'));
  return program && existsSync(program) ? program : undefined;
}

/** Electron's program, downloaded the first time, or why it cannot run here. @returns {{program?: string, why?: string}} */
export function findElectron() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    return { why: 'there is no display' };
  }
  if (!installedProgram()) {
    console.log('Downloading Electron, once only...');
    spawnSync(process.execPath, [join(PACKAGE, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_MS });
  }
  const program = installedProgram();
  return program ? { program } : { why: 'Electron could not be downloaded' };
}

/** Some editors' terminals set this variable, which would make Electron act as plain Node. @returns {NodeJS.ProcessEnv} */
export function electronEnvironment() {
  const { ELECTRON_RUN_AS_NODE: _asNode, ...environment } = process.env;
  return environment;
}
