// Installs and builds whatever is missing or out of date, so that `npm test` and `npm run demo` work in a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const SOURCES = ['src', 'instruments', 'main', 'renderer', 'scripts', 'package.json'];

/** @param {string} path @returns {number} when anything under `path` last changed, or 0 if it is not there */
function changedAt(path) {
  if (!existsSync(path)) return 0;
  const stat = statSync(path);
  const inside = stat.isDirectory() ? readdirSync(path).map((name) => changedAt(join(path, name))) : [];
  return Math.max(stat.mtimeMs, ...inside);
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  // Every native package in the lock file ships its binary, so no install script has to run.
  execSync('npm ci --ignore-scripts --include=dev --no-audit --no-fund --loglevel=error', { stdio: 'inherit' });
}
if (changedAt('dist/.built') < Math.max(...SOURCES.map(changedAt))) {
  await import('./build.mjs');
}
