import type { Socket } from 'node:dgram';
import { isIPv4 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Service } from 'bonjour-service';
import { BdacheckError, messageOf, throwIfStopped } from '../src/errors.ts';
import type { Attached } from './transports/link.ts';
import { optionalPackage } from './transports/optional-package.ts';
import { resourceText } from './transports/resource.ts';
import { listSerial } from './transports/serial.ts';
import { listUsbtmc } from './transports/usb-device.ts';
import { listVisa } from './transports/visa.ts';

export type { Attached };

export interface Listing {
  instruments: Attached[];
  /** Where it could not look, and what to install. */
  notes: string[];
}

/** What is on USB and serial ports, and what a VISA library knows of. It sends no command, and nothing on the LAN. */
export async function listAttached(): Promise<Listing> {
  const lists = await Promise.allSettled([listUsbtmc(), listSerial(), listVisa()]);
  const places = ['USB', 'Serial ports', 'GPIB'];
  return {
    instruments: lists.flatMap((list) => (list.status === 'fulfilled' ? list.value : [])),
    notes: lists.flatMap((list, index) =>
      list.status === 'rejected' ? [`${places[index]} not searched: ${messageOf(list.reason)}`] : [],
    ),
  };
}

/** The mDNS services of instruments, best link first. `lxi` is the web server, and so tells only the address. */
const SERVICES: Record<string, (host: string, port: number) => string> = {
  'vxi-11': (host) => resourceText({ kind: 'vxi11', host, device: 'inst0' }),
  hislip: (host, port) => resourceText({ kind: 'hislip', host, device: 'hislip0', port }),
  'scpi-raw': (host, port) => resourceText({ kind: 'socket', host, port }),
  lxi: (host) => host,
};
const SEARCH_MS = 3000;

/** Where to ask: on the network interface that has this address, or over a socket that the caller made. */
type Outlet = { interface: string; bind: string } | { socket: Socket };

export interface SearchOptions {
  signal?: AbortSignal;
  waitMs?: number;
}

/** Asks the local networks by mDNS who is there. Many handhelds announce nothing, and so are not found. */
export async function searchLan(options: SearchOptions = {}, outlets: Outlet[] = lanOutlets()): Promise<Attached[]> {
  const { signal, waitMs = SEARCH_MS } = options;
  const { default: Bonjour } = await optionalPackage('bonjour-service', () => import('bonjour-service'));
  const heard = new Map(Object.keys(SERVICES).map((type) => [type, [] as Service[]]));
  let failure: unknown;
  const searchers = outlets.map((outlet) => {
    const searcher = new Bonjour(outlet as object);
    // The package has no other way to hear that its port is taken, and unheard that would end the process.
    Reflect.get(searcher, 'server').mdns.on('error', (error: unknown) => {
      failure = error;
    });
    for (const [type, services] of heard) searcher.find({ type }, (service) => services.push(service));
    return searcher;
  });
  await sleep(waitMs, undefined, { signal }).catch(() => undefined);
  for (const searcher of searchers) searcher.destroy();
  throwIfStopped(signal);

  const found = oneForEachHost(heard);
  if (found.length > 0 || failure === undefined) return found;
  throw new BdacheckError('instrument', `Cannot search the LAN (${messageOf(failure)}). Type the address instead.`);
}

/** Every interface, since the instrument is often on a cable while the default route is Wi-Fi. */
function lanOutlets(): Outlet[] {
  return Object.values(networkInterfaces())
    .flatMap((addresses) => addresses?.find(({ family, internal }) => family === 'IPv4' && !internal) ?? [])
    .map(({ address }) => ({ interface: address, bind: '0.0.0.0' }));
}

function oneForEachHost(heard: Map<string, Service[]>): Attached[] {
  const byHost = new Map<string, Attached>();
  for (const [type, resourceOf] of Object.entries(SERVICES)) {
    for (const { addresses, referer, port, name, txt } of heard.get(type) ?? []) {
      const host = addresses?.find((address) => isIPv4(address)) ?? referer?.address;
      if (host === undefined || byHost.has(host)) continue;
      const told = new Map(Object.entries(txt ?? {}).map(([key, value]) => [key.toLowerCase(), value]));
      const words = ['manufacturer', 'model', 'serialnumber'].map((key) => told.get(key)).filter(Boolean);
      byHost.set(host, { resource: resourceOf(host, port), description: words.join(' ') || name });
    }
  }
  return [...byHost.values()];
}
