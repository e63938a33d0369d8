import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { BdacheckError, messageOf } from '../../../src/errors.ts';
import { systemCode } from '../../../src/storage/files.ts';

/** What may befall each reply. A rate is a share of the replies, from 0 to 1; the same seed gives the same faults. */
export interface LinkFaults {
  seed: number;
  /** The connection is cut part of the way through the reply. */
  dropRate?: number;
  /** The reply stops part of the way through, and goes on after `stallMs`. */
  stallRate?: number;
  stallMs?: number;
  /** The reply comes in several packets, the first ones very short. */
  splitRate?: number;
  /** Is told of each fault as it happens. */
  onFault?(fault: 'drop' | 'stall' | 'split'): void;
}

export interface Listening {
  port: number;
  resource: string;
}

/** The simulator has no password, so nothing but this computer may reach it. */
export const LOOPBACK = '127.0.0.1';
const DEFAULT_STALL_MS = 10_000;

/** The network between a simulated instrument and its clients: it listens, misbehaves, and can be pulled out. */
export class Cable {
  readonly #faults: LinkFaults | undefined;
  readonly #servers: Server[] = [];
  readonly #sockets = new Set<Socket>();
  #pulled = false;
  #draws = 0;

  constructor(faults?: LinkFaults) {
    this.#faults = faults;
  }

  /** Serves each connection until `serve` ends or fails. Port 0 takes any free port; gives the port taken. */
  async listen(port: number, serve: (socket: Socket) => Promise<void>): Promise<number> {
    const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
      socket.on('error', () => undefined);
      if (this.#pulled) return void socket.destroy();
      this.#sockets.add(socket);
      socket.on('close', () => this.#sockets.delete(socket));
      serve(socket).then(
        () => socket.destroySoon(),
        () => socket.destroySoon(),
      );
    });
    try {
      await once(server.listen(port, LOOPBACK), 'listening');
    } catch (error) {
      const causes: Record<string, string> = { EADDRINUSE: 'it is in use', EACCES: 'permission is denied' };
      const cause = causes[systemCode(error) ?? ''] ?? messageOf(error);
      throw new BdacheckError('usage', `Cannot listen on port ${port}: ${cause}. Choose another port.`);
    }
    this.#servers.push(server);
    return (server.address() as AddressInfo).port;
  }

  /** Sends a reply, with whatever fault is drawn for it. */
  async deliver(socket: Socket, bytes: Uint8Array): Promise<void> {
    const { dropRate = 0, stallRate = 0, splitRate = 0, stallMs = DEFAULT_STALL_MS, onFault } = this.#faults ?? {};
    const draw = this.#faults ? this.#random() : 1;
    if (draw >= dropRate + stallRate + splitRate) return send(socket, bytes);

    const cut = Math.floor(this.#random() * bytes.length);
    if (draw < dropRate) {
      onFault?.('drop');
      await send(socket, bytes.subarray(0, cut));
      socket.destroy();
    } else if (draw < dropRate + stallRate) {
      onFault?.('stall');
      await send(socket, bytes.subarray(0, cut));
      await sleep(stallMs, undefined, { ref: false });
      await send(socket, bytes.subarray(cut));
    } else {
      onFault?.('split');
      const cuts = [0, 1, 3, cut, bytes.length - 1, bytes.length].sort((a, b) => a - b);
      for (const [index, end] of cuts.slice(1).entries()) {
        await send(socket, bytes.subarray(cuts[index], end));
        await sleep(1);
      }
    }
  }

  pull(): void {
    this.#pulled = true;
    for (const socket of this.#sockets) socket.destroy();
  }

  plug(): void {
    this.#pulled = false;
  }

  async close(): Promise<void> {
    this.pull();
    await Promise.all(this.#servers.splice(0).map((server) => once(server.close(), 'close')));
  }

  #random(): number {
    return (
      createHash('sha256')
        .update(`${this.#faults?.seed} ${this.#draws++}`)
        .digest()
        .readUInt32BE() /
      2 ** 32
    );
  }
}

/** A client that has gone is no error of the instrument's. */
export function send(socket: Socket, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve) => socket.write(bytes, () => resolve()));
}
