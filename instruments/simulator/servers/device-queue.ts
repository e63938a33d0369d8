import type { Socket } from 'node:net';
import type { Device } from '../device.ts';

/** One connection or link to the device. */
export interface Client {
  /** It has hung up, so nobody may be waiting for its replies. */
  readonly gone: boolean;
  readonly hungUp: Promise<void>;
}

export function clientOn(socket: Socket): Client {
  return {
    get gone() {
      return socket.readableEnded || socket.destroyed;
    },
    hungUp: new Promise((resolve) => socket.once('end', resolve).once('close', () => resolve())),
  };
}

/** Gives a device the messages of all its clients one at a time, as an instrument's one parser takes them. */
export class DeviceQueue {
  readonly device: Device;
  #last: Promise<unknown> = Promise.resolve();
  #serving: Client | undefined;
  #clears = 0;

  constructor(device: Device) {
    this.device = device;
  }

  /** The reply, or null if there is none or a device clear came first. */
  submit(client: Client, message: string): Promise<Uint8Array | null> {
    // A long wait that was begun for a client who has left must not hold up the next one.
    if (this.#serving?.gone && this.#serving !== client) this.device.clear();
    const clears = this.#clears;
    const done = this.#last.then(async () => {
      if (clears !== this.#clears) return null;
      this.#serving = client;
      try {
        const reply = await this.device.handle(message);
        return clears === this.#clears ? reply : null;
      } finally {
        this.#serving = undefined;
      }
    });
    this.#last = done.catch(() => undefined);
    return done;
  }

  /** Takes a message that came with an end mark, which may hold several lines. Gives their replies as one. */
  async submitMarked(client: Client, message: Buffer): Promise<Uint8Array | null> {
    const lines = message.toString('latin1').split(this.device.terminator);
    if (lines.at(-1)?.trim() === '') lines.pop();
    const replies = await Promise.all(lines.map((line) => this.submit(client, bareLine(line))));
    const given = replies.filter((reply) => reply !== null);
    return given.length > 1 ? Buffer.concat(given) : (given[0] ?? null);
  }

  /** Goes to local after the messages that came before. */
  local(): void {
    this.#last = this.#last.then(() => this.device.local());
  }

  clear(): void {
    this.#clears++;
    this.device.clear();
  }
}

/** No command comes near this. A client that sends more without an end is cut off. */
export const MAX_MESSAGE_BYTES = 2 ** 16;

/** Without the other half of a CR LF. */
export function bareLine(line: string): string {
  return line.replace(/^\n|\r$/g, '');
}
