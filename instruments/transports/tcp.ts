import { once } from 'node:events';
import { connect } from 'node:net';
import { BdacheckError, messageOf } from '../../src/errors.ts';
import { systemCode } from '../../src/storage/files.ts';
import { ByteStream } from './byte-stream.ts';
import { unlessStopped, withinTime } from './deadline.ts';
import { DEFAULT_TIMEOUT_MS, type LinkOptions } from './link.ts';

const UNKNOWN_NAME = "the name is not known. Check its spelling, or use the address on the instrument's LAN screen";
const NO_ANSWER = 'nothing answers. Check the address, the cable and the power';
const NO_ROUTE = 'there is no route to it. Check the cable, and that this computer is on the same subnet';
const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused. Check the port, and that remote control is on in the instrument',
  ECONNRESET: 'it hung up at once. Another program may be using the instrument',
  ETIMEDOUT: NO_ANSWER,
  ENOTFOUND: UNKNOWN_NAME,
  EAI_AGAIN: UNKNOWN_NAME,
  EHOSTUNREACH: NO_ROUTE,
  ENETUNREACH: NO_ROUTE,
};

export async function connectTcp(host: string, port: number, options: LinkOptions): Promise<ByteStream> {
  const who = `${host} port ${port}`;
  // Commands are short and each waits for the last, so gathering them into packets only costs time.
  const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: 10_000 });
  const stream = new ByteStream(socket, who);
  const silent = (): Error => new BdacheckError('timeout', `Cannot reach ${who}: ${NO_ANSWER}.`);
  try {
    const connected = unlessStopped(once(socket, 'connect'), options.signal);
    await withinTime(connected, options.timeoutMs ?? DEFAULT_TIMEOUT_MS, silent);
    return stream;
  } catch (error) {
    stream.close();
    if (error instanceof BdacheckError) throw error;
    const cause = CAUSES[systemCode(error) ?? ''] ?? messageOf(error);
    throw new BdacheckError('disconnected', `Cannot reach ${who}: ${cause}.`, { cause: error });
  }
}
