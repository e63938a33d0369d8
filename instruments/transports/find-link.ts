import { BdacheckError, messageOf, throwIfStopped } from '../../src/errors.ts';
import { systemCode } from '../../src/storage/files.ts';
import { openHislip } from './hislip.ts';
import { DEFAULT_TIMEOUT_MS, type Link, type LinkOptions } from './link.ts';
import { HISLIP_PORT } from './resource.ts';
import { openSocket } from './socket.ts';
import { openVxi11 } from './vxi11.ts';
import { PORT_MAPPER_PORT } from './vxi11-protocol.ts';

export interface LanPorts {
  portMapper: number;
  hislip: number;
  sockets: number[];
}

/** Raw sockets: most makers, Anritsu Field Master, Rigol. */
const USUAL_PORTS: LanPorts = { portMapper: PORT_MAPPER_PORT, hislip: HISLIP_PORT, sockets: [5025, 9001, 5555] };

/** A LAN answers in milliseconds, but Windows takes two seconds to report a refusal. Five silent tries take 12.5 s. */
const TRY_TIMEOUT_MS = 2500;
/** No other port will do better after one of these. */
const HOST_FAULTS = ['ENOTFOUND', 'EAI_AGAIN', 'ENETUNREACH', 'EHOSTUNREACH'];

/**
 * Opens the first link that a host offers. Links that have a device clear and a return to local come first. Nothing is
 * sent to a raw socket, and Rigol's is not even connected to unless all else has failed: it can hang until power-off.
 */
export async function findLink(host: string, options: LinkOptions, ports = USUAL_PORTS): Promise<Link> {
  const brief = { ...options, timeoutMs: Math.min(options.timeoutMs ?? DEFAULT_TIMEOUT_MS, TRY_TIMEOUT_MS) };
  const tries = [
    () => openVxi11({ kind: 'vxi11', host, device: 'inst0' }, brief, ports.portMapper),
    () => openHislip({ kind: 'hislip', host, device: 'hislip0', port: ports.hislip }, brief),
    ...ports.sockets.map((port) => () => openSocket({ kind: 'socket', host, port }, brief)),
  ];
  const refusals: string[] = [];
  for (const open of tries) {
    try {
      return await open();
    } catch (error) {
      throwIfStopped(options.signal);
      if (!(error instanceof BdacheckError) || HOST_FAULTS.includes(systemCode(error.cause) ?? '')) throw error;
      options.traceIo?.(`! ${messageOf(error)}`);
      if (error.code === 'instrument') refusals.push(error.message);
    }
  }
  const advice = 'Check the address, the cable, and that remote control is on in the instrument.';
  throw new BdacheckError(
    'disconnected',
    [
      `No instrument answers at ${host} by VXI-11, HiSLIP or port ${ports.sockets.join(', ')}.`,
      ...refusals,
      advice,
    ].join(' '),
  );
}
