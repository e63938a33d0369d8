import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { BdacheckError } from '../../src/errors.ts';
import { packageFile } from '../../src/storage/package-files.ts';

/** Serves the built screens. Each file gets a route of its own, so no request ever names a path on the disk. */
export async function screenRoutes(): Promise<Hono> {
  const folder = packageFile('dist', 'renderer');
  const assets = await readdir(join(folder, 'assets')).catch((cause) => {
    throw new BdacheckError('file', 'The screens are not built. Run `npm run build`.', { cause });
  });
  const routes = new Hono();
  for (const file of ['index.html', ...assets.map((name) => `assets/${name}`)]) {
    routes.get(`/${file}`, async (c) =>
      c.body(await readFile(join(folder, file)), 200, { 'Content-Type': getMimeType(file) ?? 'text/plain' }),
    );
  }
  return routes;
}
