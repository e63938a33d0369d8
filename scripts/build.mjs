// Builds dist/: the command line, the library, the workers and the app's screens.
import { chmodSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { build as buildScreens } from 'vite';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const workers = ['src', 'instruments', 'main']
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)))
  .filter((path) => path.endsWith('.worker.ts'))
  .map((path) => ({ in: path, out: basename(path, '.ts') }));

await build({
  entryPoints: [
    { in: 'src/cli/main.ts', out: 'bdacheck' },
    { in: 'src/index.ts', out: 'index' },
    { in: 'main/electron.ts', out: 'electron' },
    ...workers,
  ],
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
});
chmodSync('dist/bdacheck.js', 0o755);

await buildScreens({ configFile: 'renderer/vite.config.ts', logLevel: 'warn' });
writeFileSync('dist/.built', '');
