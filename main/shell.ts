import { messageOf } from '../src/errors.ts';
import { packageFile } from '../src/storage/package-files.ts';
import type { AppServer } from './server/start.ts';

/** The parts of Electron that the shell uses. */
interface Desktop {
  app: Electron.App;
  BrowserWindow: typeof Electron.BrowserWindow;
  dialog: Electron.Dialog;
  Menu: typeof Electron.Menu;
  powerMonitor: Electron.PowerMonitor;
  session: typeof Electron.Session;
}

const NO_PRIVILEGES: Electron.WebPreferences = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  webviewTag: false,
  // It would download dictionaries.
  spellcheck: false,
};
const NETWORK_URLS = ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'];
const RECONNECT = 'Firefighters have no radio coverage from it. Reconnect both antennas and switch it on.';

/** Shows the loopback server's app in one hardened window, and switches RF off before it quits. */
export async function runShell(desktop: Desktop, startServer: () => Promise<AppServer>): Promise<void> {
  const { app, dialog } = desktop;
  // Two instances would drive the same instruments.
  if (!app.requestSingleInstanceLock()) return app.exit(0);
  app.enableSandbox();

  let server: AppServer | undefined;
  try {
    await app.whenReady();
    server = await startServer();
    confine(desktop, server.url);
    const window = openWindow(desktop);
    guardQuitting(desktop, window, server);
    // A generator would go on sending for as long as the laptop's lid is shut.
    desktop.powerMonitor.on('suspend', server.stopInstruments);
    await window.loadURL(server.url).catch(unlessCutShort);
  } catch (error) {
    await server?.close().catch(() => undefined);
    dialog.showErrorBox('bdacheck could not start', messageOf(error));
    app.exit(1);
  }
}

/** A reload or a change of screen before the first load ends is no failure. */
function unlessCutShort(error: unknown): void {
  if (!messageOf(error).includes('ERR_ABORTED')) throw error;
}

/** The page may reach its own server, and nothing else. */
function confine({ app, session: { defaultSession } }: Desktop, pageUrl: string): void {
  defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.setDevicePermissionHandler(() => false);
  defaultSession.webRequest.onBeforeRequest({ urls: NETWORK_URLS }, ({ url }, decide) =>
    decide({ cancel: new URL(url).host !== new URL(pageUrl).host }),
  );
  app.on('web-contents-created', (_event, contents) => {
    const stayOnPage = (navigation: Electron.Event<{ url: string }>): void => {
      if (navigation.url.split('#')[0] !== pageUrl) navigation.preventDefault();
    };
    contents.on('will-navigate', stayOnPage);
    contents.on('will-redirect', stayOnPage);
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

function openWindow({ app, BrowserWindow, Menu }: Desktop): Electron.BrowserWindow {
  // Copy and paste need the Edit menu on macOS. The default menu would also offer developer tools and web links.
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      { role: process.platform === 'darwin' ? 'appMenu' : 'fileMenu' },
      { role: 'editMenu' },
      { label: 'View', submenu: [{ role: 'reload' }, { role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }] },
    ]),
  );
  const window = new BrowserWindow({
    title: 'bdacheck',
    width: 1280,
    height: 720,
    useContentSize: true,
    autoHideMenuBar: true,
    icon: packageFile('main', 'icons', 'icon.png'),
    webPreferences: NO_PRIVILEGES,
  });
  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore();
    window.focus();
  });
  return window;
}

/** Every way out leads through the server's `close`, which switches RF off. */
function guardQuitting(desktop: Desktop, window: Electron.BrowserWindow, server: AppServer): void {
  const { app, dialog, powerMonitor } = desktop;
  let quitting: Promise<void> | undefined;
  let asking = false;

  const quit = (lastWords?: string): Promise<void> => {
    quitting ??= server
      .close()
      .catch((error) => dialog.showErrorBox('RF MAY STILL BE ON. Switch the generator off by hand.', messageOf(error)))
      .then(() => {
        if (lastWords) dialog.showErrorBox('bdacheck has to close', [lastWords, ...offTheAir(server)].join('\n\n'));
        app.exit(0);
      });
    return quitting;
  };
  const quitIfSure = async (event: Electron.Event): Promise<void> => {
    event.preventDefault();
    if (asking || quitting) return;
    asking = true;
    const sure = await mayQuit(dialog, window, server);
    asking = false;
    if (sure) await quit();
  };

  window.on('close', quitIfSure);
  app.on('before-quit', quitIfSure);
  // The page has its own warning for a browser. Here it would block a reload, and without a word.
  window.webContents.on('will-prevent-unload', (event) => event.preventDefault());
  // With the page goes its stop button.
  window.webContents.on('render-process-gone', () => quit('Its window has crashed. Every finished step is saved.'));
  // The system does not wait for an answer: Windows tells the window, the others the power monitor.
  window.on('session-end', () => quit());
  powerMonitor.on('shutdown', () => quit());
}

function offTheAir(server: AppServer): string[] {
  return server.outOfService().map((amplifier) => `${amplifier} is still OUT OF SERVICE. ${RECONNECT}`);
}

async function mayQuit(dialog: Electron.Dialog, window: Electron.BrowserWindow, server: AppServer): Promise<boolean> {
  const warnings = offTheAir(server);
  if (warnings.length === 0) return true;
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: 'A booster is out of service',
    detail: warnings.join('\n\n'),
    buttons: ['Go back', 'Quit anyway'],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  return response === 1;
}
