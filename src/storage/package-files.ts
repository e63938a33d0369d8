import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function packageRoot(folder: string): string {
  const found = existsSync(join(folder, 'package.json')) || dirname(folder) === folder;
  return found ? folder : packageRoot(dirname(folder));
}

/** A file that ships with bdacheck, such as a built worker, whether this code runs from the source or from dist/. */
export function packageFile(...path: string[]): string {
  return join(packageRoot(dirname(fileURLToPath(import.meta.url))), ...path);
}

export function packageVersion(): string {
  const manifest: { version: string } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  return manifest.version;
}
