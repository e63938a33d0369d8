// electron-builder packs the app around a stand-in for Electron's program, so nothing is downloaded.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractAll } from '@electron/asar';
import { build, Platform } from 'electron-builder';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { scratchFolder } from '../support/scratch.ts';

/** Does nothing when asked for anything, but fetches the window's page and then closes the window. */
const ELECTRON_MODULE = `
  import { EventEmitter } from 'node:events';
  import { existsSync } from 'node:fs';
  const anything = (own = {}) => new Proxy(own, { get: (target, name) => target[name] ?? (() => true) });
  export const app = anything({ exit: process.exit });
  export const dialog = { showErrorBox: console.error };
  export const [Menu, powerMonitor] = [anything(), anything()];
  export const session = { defaultSession: anything({ webRequest: anything() }) };
  export class BrowserWindow extends EventEmitter {
    webContents = anything();
    constructor({ icon }) { super(); console.log('icon', existsSync(icon)); }
    async loadURL(url) {
      console.log('page', (await (await fetch(url)).text()).includes('<title>bdacheck'));
      this.emit('close', anything());
    }
  }`;

test('the packed app holds all that it needs, and starts outside the checkout', async () => {
  const folder = scratchFolder();
  const write = (path, content) => {
    mkdirSync(join(folder, path, '..'), { recursive: true });
    writeFileSync(join(folder, path), content);
  };
  // Fuses are bytes in the real program.
  const { electronFuses: _fuses, directories, ...config } = parse(readFileSync('electron-builder.yml', 'utf8'));
  const standIn = {
    electronDist: join(folder, 'electron'),
    directories: { ...directories, output: join(folder, 'out') },
  };
  write('electron/electron', '');
  write('config.json', JSON.stringify({ ...config, ...standIn }));
  await build({ targets: Platform.LINUX.createTarget('dir'), config: join(folder, 'config.json'), publish: 'never' });

  const archive = join(
    folder,
    'out',
    `linux-${process.arch === 'x64' ? '' : `${process.arch}-`}unpacked`,
    'resources',
    'app.asar',
  );
  expect(existsSync(`${archive}.unpacked/dist/spectrum.worker.js`)).toBe(true);
  extractAll(archive, join(folder, 'app'));
  expect(existsSync(join(folder, 'app', 'node_modules', 'electron'))).toBe(false);
  write('app/node_modules/electron/package.json', '{"type": "module", "main": "index.js"}');
  write('app/node_modules/electron/index.js', ELECTRON_MODULE);

  const run = (...args) =>
    spawnSync(process.execPath, args, { cwd: join(folder, 'app'), encoding: 'utf8', timeout: 120_000 });
  expect(run('.')).toMatchObject({ status: 0, stdout: 'icon true\npage true\n', stderr: '' });
  const loaded = run('-e', "for (const name of ['koffi', 'serialport', 'usb', 'pdfkit']) import(name)");
  expect(loaded).toMatchObject({ status: 0, stderr: '' });
});
