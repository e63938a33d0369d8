// Importing Electron outside Electron starts a download, so this file does nothing else, and no test loads it.
import { app, BrowserWindow, dialog, Menu, powerMonitor, session } from 'electron';
import { defaultHome } from '../src/storage/home.ts';
import { startServer } from './server/start.ts';
import { runShell } from './shell.ts';

// Not awaited: Electron gets ready only once this module has finished.
void runShell({ app, BrowserWindow, dialog, Menu, powerMonitor, session }, () => startServer({ home: defaultHome() }));
