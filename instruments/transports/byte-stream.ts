import type { Duplex } from 'node:stream';
import { type Deadline, withinTime } from './deadline.ts';
import { disconnected, timedOut } from './link.ts';

/** Past this much unread, the other end is made to wait, so that one that never stops cannot fill the memory. */
const PAUSE_AT_BYTES = 2 ** 20;

/** A socket or a serial port, read and written under time limits. A read that times out takes nothing. */
export class ByteStream {
  readonly who: string;
  readonly #stream: Duplex;
  #chunks: Buffer[] = [];
  #unreadBytes = 0;
  #ended = false;
  #cause: unknown;
  #wake: (() => void) | undefined;

  /** `who` names the other end in messages. */
  constructor(stream: Duplex, who: string) {
    this.who = who;
    this.#stream = stream;
    stream.on('data', (chunk: Buffer) => {
      this.#chunks.push(chunk);
      this.#unreadBytes += chunk.length;
      if (this.#unreadBytes > PAUSE_AT_BYTES) stream.pause();
      this.#wake?.();
    });
    for (const event of ['end', 'close', 'error']) stream.on(event, (cause: unknown) => this.#end(cause));
  }

  async write(bytes: Uint8Array, timeoutMs: number): Promise<void> {
    if (this.#ended) throw disconnected(this.who, this.#cause);
    const written = new Promise<void>((resolve, reject) => {
      this.#stream.write(bytes, (error) => (error ? reject(disconnected(this.who, error)) : resolve()));
    });
    await withinTime(written, timeoutMs, () => timedOut(this.who));
  }

  /** All that has come, once there is any. */
  async some(deadline: Deadline): Promise<Buffer> {
    await this.#fill(1, deadline);
    return this.exactly(this.#unreadBytes, deadline);
  }

  async exactly(count: number, deadline: Deadline): Promise<Buffer> {
    const bytes = await this.peek(count, deadline);
    const rest = this.#chunks.shift()?.subarray(count);
    if (rest?.length) this.#chunks.unshift(rest);
    this.#unreadBytes -= count;
    return bytes;
  }

  /** The next bytes, which stay unread. */
  async peek(count: number, deadline: Deadline): Promise<Buffer> {
    await this.#fill(count, deadline);
    if ((this.#chunks[0]?.length ?? 0) < count) this.#chunks = [Buffer.concat(this.#chunks)];
    return this.#chunks[0]?.subarray(0, count) ?? Buffer.alloc(0);
  }

  close(): void {
    this.#end(undefined);
    this.#stream.destroy();
  }

  async #fill(count: number, deadline: Deadline): Promise<void> {
    while (this.#unreadBytes < count) {
      if (this.#ended) throw disconnected(this.who, this.#cause);
      const arrival = new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
      const leftMs = deadline();
      this.#stream.resume();
      await withinTime(arrival, leftMs, () => timedOut(this.who));
      if (leftMs === 0 && this.#unreadBytes < count && !this.#ended) throw timedOut(this.who);
    }
  }

  #end(cause: unknown): void {
    this.#ended = true;
    if (cause instanceof Error) this.#cause ??= cause;
    this.#wake?.();
  }
}
