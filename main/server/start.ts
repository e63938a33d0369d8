import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { BdacheckError, messageOf } from '../../src/errors.ts';
import { apiRoutes } from './api.ts';
import { onlyOurPage, strictHeaders } from './guard.ts';
import { screenRoutes } from './screens.ts';
import { closeServices, startServices } from './services.ts';

const LOOPBACK = '127.0.0.1';

export interface AppServer {
  /** The address to open. It holds the secret. */
  url: string;
  /** The amplifiers that a test has left off the air, each with its building. */
  outOfService(): string[];
  /** As the stop button: ends the step in hand or the live view, and switches RF off. */
  stopInstruments(): void;
  /** Switches RF off, then stops serving. Rejects with the code `unsafe` if RF off was not confirmed. */
  close(): Promise<void>;
}

/** Serves the app to this computer alone. Without a port, the system picks a free one. */
export async function startServer({ home, port = 0 }: { home: string; port?: number }): Promise<AppServer> {
  const screens = await screenRoutes();
  const services = await startServices(home);
  const secret = randomBytes(24).toString('base64url');
  const host = (): string => `${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  const app = new Hono()
    .use(strictHeaders, onlyOurPage(secret, host))
    .route('/:secret', screens)
    .route('/:secret/api', apiRoutes(services));

  // A recording of many gigabytes may take longer to hand over than Node allows a request.
  const server = createServer({ requestTimeout: 0 }, getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  await once(server.listen(port, LOOPBACK), 'listening').catch(async (cause) => {
    await closeServices(services);
    throw new BdacheckError('usage', `Cannot serve on port ${port}: ${messageOf(cause)}`, { cause });
  });
  const { station } = services;
  return {
    url: `http://${host()}/${secret}/index.html`,
    outOfService: () => station.state.outOfService.map(({ amplifier, building }) => `${amplifier} at ${building}`),
    stopInstruments: () => station.stop(),
    close: async () => {
      await station.close();
      server.close();
      server.closeAllConnections();
      await closeServices(services);
      if (station.state.rf !== 'off') {
        throw new BdacheckError('unsafe', 'RF MAY STILL BE ON. Switch the generator off on its own panel.');
      }
    },
  };
}
