import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

// Each part may import from itself and from the parts listed.
const BASE = ['src/errors'];
const PURE = [...BASE, 'src/spectrum', 'src/rules', 'src/checks'];
const FILES = [...PURE, 'src/storage', 'src/formats'];
const BELOW_FACES = [...FILES, 'src/records', 'src/report', 'instruments', 'src/procedures'];
const MAY_IMPORT = {
  'src/errors': [],
  'src/storage': BASE,
  'src/spectrum': BASE,
  'src/rules': [...BASE, 'src/spectrum'],
  'src/checks': PURE,
  'src/formats': FILES,
  'src/records': FILES,
  instruments: [...PURE, 'src/storage'],
  'src/report': [...FILES, 'src/records'],
  'src/procedures': BELOW_FACES,
  'src/library': BELOW_FACES,
  'src/index': [...BELOW_FACES, 'src/library'],
  main: BELOW_FACES,
  'src/cli': [...BELOW_FACES, 'main'],
  renderer: [...BELOW_FACES, 'main'],
};

const partOf = (path) => Object.keys(MAY_IMPORT).find((part) => path.startsWith(`${part}/`) || path === `${part}.ts`);

const imports = ['src', 'instruments', 'main', 'renderer']
  .filter(existsSync)
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
  )
  .filter((file) => /\.tsx?$/.test(file))
  .flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/(?:\bfrom |^import |\bimport\()['`]([^'`\n]+)['`]/gm)].map(([, name]) => ({
      file,
      name,
      target: name.startsWith('.') ? posix.join(posix.dirname(file), name) : undefined,
    })),
  );

test('imports run one way', () => {
  const inner = imports.filter(({ target }) => target);
  const allowed = ({ file, target }) => [partOf(file), ...MAY_IMPORT[partOf(file)]].includes(partOf(target));
  expect(inner.length).toBeGreaterThan(20);
  expect(inner.filter((found) => !allowed(found))).toEqual([]);
});

test('the pure parts touch no file, socket or process', () => {
  expect(imports.filter(({ file, name }) => PURE.includes(partOf(file)) && name.startsWith('node:'))).toEqual([]);
});

test('only the shell imports electron', () => {
  expect(imports.filter(({ file, name }) => name === 'electron' && file !== 'main/electron.ts')).toEqual([]);
});
