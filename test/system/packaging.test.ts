import { existsSync, readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const config = parse(readFileSync('electron-builder.yml', 'utf8'));
const manifest = readJson('package.json');

test("electron-builder.yml fits that tool's schema, which would catch a slip", () => {
  const ajv = new Ajv({ strict: false, validateFormats: false, code: { optimize: false } });
  const fits = ajv.compile(readJson('node_modules/app-builder-lib/scheme.json'));
  fits(config);
  expect(fits.errors).toBeNull();
  expect(fits({ ...config, nsis: { oneClik: false } })).toBe(false);
});

test('the installers have their entry point and their icons', () => {
  const paths = [manifest.main, config.win.icon, config.mac.icon, config.linux.icon];
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});

test('every worker, and every shipped package with native code or WebAssembly, is unpacked', () => {
  const patterns = config.asarUnpack.map(
    (glob) =>
      new RegExp(`^${glob.replaceAll('.', '\\.').replace(/\*+/g, (stars) => (stars === '*' ? '[^/]*' : '.*'))}$`),
  );
  const shipped = Object.entries(readJson('package-lock.json').packages)
    .filter(([folder, { dev }]) => folder !== '' && !dev && existsSync(folder))
    .map(([folder]) => folder);
  const needed = ['dist', ...shipped]
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
    )
    .filter((path) => /^dist\/.*\.worker\.js$|^node_modules\/.*\.(node|wasm)$/.test(path));
  expect(needed).toContain('dist/spectrum.worker.js');
  expect(needed.filter((path) => !patterns.some((pattern) => pattern.test(path)))).toEqual([]);
});

test('the workflow runs on the three systems, and only scripts that exist', () => {
  const { desktop } = parse(readFileSync('.github/workflows/ci.yml', 'utf8')).jobs;
  const scripts = desktop.steps.flatMap(({ run = '' }) => /npm (?:run )?(\S+)/.exec(run)?.[1] ?? []);
  expect(desktop.strategy.matrix.os).toEqual(['ubuntu-latest', 'windows-latest', 'macos-latest']);
  expect(new Set(scripts)).toEqual(new Set(['test', 'test:desktop', 'installers']));
  expect(Object.keys(manifest.scripts)).toEqual(expect.arrayContaining(scripts));
});
