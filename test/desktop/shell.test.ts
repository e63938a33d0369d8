import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { setImmediate as settle } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { runShell } from '../../main/shell.ts';

const PAGE = 'http://127.0.0.1:5000/secret/index.html';
const emitter = (members) => Object.assign(new EventEmitter(), members);

/** Runs the shell on a stand-in for Electron. `log` has what happened, in order. */
async function launch({
  first = true,
  offAir = [],
  answer = 0,
  close = () => settle(),
  start = undefined,
  load = undefined,
} = {}) {
  const log = [];
  const windows = [];
  const app = emitter({
    requestSingleInstanceLock: () => first,
    enableSandbox: () => log.push('sandbox'),
    whenReady: async () => log.push('ready'),
    exit: (code) => log.push(`exit ${code}`),
  });
  function BrowserWindow(options) {
    const webContents = emitter({ setWindowOpenHandler: vi.fn() });
    app.emit('web-contents-created', {}, webContents);
    const loadURL = vi.fn(load ?? (async () => {}));
    windows.push(emitter({ options, webContents, loadURL, isMinimized: () => true, restore: vi.fn(), focus: vi.fn() }));
    return windows[0];
  }
  const dialog = {
    showErrorBox: (title, detail) => log.push(`${title}: ${detail}`),
    showMessageBox: async (_window, { detail }) => log.push(detail) && { response: await answer },
  };
  const defaultSession = {
    setPermissionRequestHandler: vi.fn(),
    setPermissionCheckHandler: vi.fn(),
    setDevicePermissionHandler: vi.fn(),
    webRequest: { onBeforeRequest: vi.fn() },
  };
  const Menu = { buildFromTemplate: (template) => template, setApplicationMenu: vi.fn() };
  const powerMonitor = emitter({});
  const server = {
    url: PAGE,
    outOfService: () => offAir,
    stopInstruments: () => log.push('stopped'),
    close: () => close().then(() => log.push('RF off')),
  };
  await runShell(
    { app, BrowserWindow, dialog, Menu, powerMonitor, session: { defaultSession } },
    start ?? (async () => server),
  );
  const [window] = windows;
  return { started: log.splice(0), log, app, window, page: window?.webContents, powerMonitor, defaultSession };
}

/** Tells whether the event was prevented. */
async function fire(target, name, details = {}) {
  const event = { ...details, preventDefault: vi.fn() };
  target.emit(name, event);
  const prevented = event.preventDefault.mock.calls.length > 0;
  for (let turn = 0; turn < 3; turn++) await settle();
  return prevented;
}

test("the window shows the server's page, sandboxed and without Node", async () => {
  const { started, window } = await launch();
  expect(started).toEqual(['sandbox', 'ready']);
  expect(window.loadURL).toHaveBeenCalledExactlyOnceWith(PAGE);
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(window.options.webPreferences).not.toHaveProperty('preload');
  expect(existsSync(window.options.icon)).toBe(true);
});

test('navigation, new windows and web views are blocked, and a reload is not', async () => {
  const { page } = await launch();
  for (const url of ['https://example.org/', 'file:///etc/passwd', `${PAGE}.evil`, 'http://127.0.0.1:5001/']) {
    expect([await fire(page, 'will-navigate', { url }), await fire(page, 'will-redirect', { url })]).toEqual([
      true,
      true,
    ]);
  }
  expect(await fire(page, 'will-navigate', { url: `${PAGE}#/sites` })).toBe(false);
  expect(await fire(page, 'will-prevent-unload')).toBe(true);
  expect(await fire(page, 'will-attach-webview')).toBe(true);
  expect(page.setWindowOpenHandler.mock.calls[0][0]({ url: PAGE })).toEqual({ action: 'deny' });
});

test('permissions are refused, and so is every request but to its own server', async () => {
  const { defaultSession } = await launch();
  const handler = (setter) => setter.mock.calls[0].at(-1);
  const decide = vi.fn();
  handler(defaultSession.setPermissionRequestHandler)({}, 'media', decide);
  expect(decide).toHaveBeenLastCalledWith(false);
  expect(handler(defaultSession.setPermissionCheckHandler)({}, 'usb')).toBe(false);
  expect(handler(defaultSession.setDevicePermissionHandler)({})).toBe(false);
  for (const url of [PAGE, 'http://127.0.0.1:5025/', 'http://127.0.0.1:5000@example.org/']) {
    handler(defaultSession.webRequest.onBeforeRequest)({ url }, decide);
    expect(decide).toHaveBeenLastCalledWith({ cancel: url !== PAGE });
  }
});

test('a second instance starts nothing, and brings the first to the front', async () => {
  const start = vi.fn();
  expect((await launch({ first: false, start })).started).toEqual(['exit 0']);
  expect(start).not.toHaveBeenCalled();

  const { app, window } = await launch();
  app.emit('second-instance');
  expect([window.restore.mock.calls.length, window.focus.mock.calls.length]).toEqual([1, 1]);
});

test.each([
  ['window', 'close'],
  ['app', 'before-quit'],
])('the %s event %s waits until RF is off, and twice is as once', async (part, event) => {
  const shell = await launch();
  expect(await Promise.all([fire(shell[part], event), fire(shell[part], event)])).toEqual([true, true]);
  expect(shell.log).toEqual(['RF off', 'exit 0']);
});

test.each([
  [0, []],
  [1, ['RF off', 'exit 0']],
])('with a booster out of service it asks first: answer %d', async (answer, then) => {
  const { window, log } = await launch({ offAir: ['BDA-1 in Annex'], answer });
  await fire(window, 'close');
  expect(log).toEqual([expect.stringMatching(/^BDA-1 in Annex is still OUT OF SERVICE/), ...then]);
  await fire(window, 'close');
  expect(log).toHaveLength(answer === 0 ? 2 : 3);
});

test.each([
  ['window', 'session-end'],
  ['powerMonitor', 'shutdown'],
])('the %s event %s switches RF off even while a question is open', async (part, event) => {
  const shell = await launch({ offAir: ['BDA-1'], answer: new Promise(() => {}) });
  await fire(shell.window, 'close');
  await fire(shell[part], event);
  expect(shell.log.slice(1)).toEqual(['RF off', 'exit 0']);
});

test('shutting the lid stops the instruments, and the app stays open', async () => {
  const { powerMonitor, log } = await launch();
  await fire(powerMonitor, 'suspend');
  expect(log).toEqual(['stopped']);
});

test('a crashed page switches RF off, and then tells what is out of service', async () => {
  const { page, log } = await launch({ offAir: ['BDA-1'] });
  await fire(page, 'render-process-gone');
  expect(log).toEqual(['RF off', expect.stringMatching(/crashed[\s\S]*BDA-1 is still OUT OF SERVICE/), 'exit 0']);
});

test('RF off that was not confirmed is said loudly', async () => {
  const { window, log } = await launch({ close: () => Promise.reject(new Error('No answer')) });
  await fire(window, 'close');
  expect(log).toEqual([expect.stringMatching(/^RF MAY STILL BE ON.*No answer/), 'exit 0']);
});

test('a start that fails says why, and leaves no server behind', async () => {
  const failing = (message) => () => Promise.reject(new Error(message));
  const after = async (options) => (await launch(options)).started.slice(2);
  expect(await after({ start: failing('No port') })).toEqual(['bdacheck could not start: No port', 'exit 1']);
  expect(await after({ load: failing('No page') })).toEqual(['RF off', 'bdacheck could not start: No page', 'exit 1']);
  expect(await after({ load: failing('ERR_ABORTED (-3)') })).toEqual([]);
});
