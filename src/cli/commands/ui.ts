import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Command } from 'commander';
import { defaultHome } from '../../storage/home.ts';
import { untilInterrupted } from '../interrupt.ts';
import { example, portOption } from '../options.ts';
import { printable, say } from '../output.ts';

const BROWSER_OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };

function openBrowser(url: string): void {
  spawn(BROWSER_OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => say('No browser could be started. Open the address above in one.'))
    .unref();
}

async function serve(options: { open: boolean; port?: number }, signal: AbortSignal): Promise<void> {
  const { startServer } = await import('../../../main/server/start.ts');
  const server = await startServer({ home: defaultHome(), port: options.port });
  say(`bdacheck is at ${server.url}`, 'Press Ctrl-C to stop it.');
  if (options.open) openBrowser(server.url);
  if (!signal.aborted) await once(signal, 'abort');
  try {
    await server.close();
  } finally {
    for (const amplifier of server.outOfService()) {
      console.error(printable(`WARNING: ${amplifier} is still OUT OF SERVICE. Reconnect it and switch it on.`));
    }
  }
}

export function register(program: Command): void {
  program
    .command('ui')
    .description('open the app in the browser')
    .option('--no-open', 'only print the address')
    .option('--port <number>', 'the port on this computer (default: any free one)', portOption)
    .addHelpText('after', example('ui', 'ui --no-open'))
    .action((options: { open: boolean; port?: number }) => untilInterrupted((signal) => serve(options, signal)));
}
