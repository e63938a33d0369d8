import { BdacheckError, throwIfStopped } from '../../src/errors.ts';
import { type Deadline, deadlineIn, unlessStopped } from '../transports/deadline.ts';
import { DEFAULT_TIMEOUT_MS, disconnected, isTimeout, type Link, type LinkOptions } from '../transports/link.ts';
import { openLink } from '../transports/open.ts';
import { askIdentity, catchUp, IDENTITY_QUERY } from './handshake.ts';
import { ReplyReader } from './reply-reader.ts';

export interface QueryOptions {
  /** Stops the wait. The session stays usable, so that RF can still be switched off. */
  signal?: AbortSignal;
  /** The payload's length where it is known, in case the instrument sends a `#0` block over a byte stream. */
  expectedBytes?: number;
}

/** An instrument that has gone must not hold up the end of a run. */
const CLOSING_TIMEOUT_MS = 1000;

/**
 * Commands and replies over one link, one exchange at a time. After any failure the session is out of step, and it
 * recovers before its next exchange, so that a late reply never answers another query. It repeats nothing by itself.
 */
export class ScpiSession {
  readonly timeoutMs: number;
  readonly #traceIo: LinkOptions['traceIo'];
  #link: Link;
  #reader: ReplyReader;
  #identity: string | undefined;
  #inStep = true;
  /** A device clear on the way out could throw that command away before it is obeyed. */
  #sentLastResort = false;
  #closing: Promise<void> | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  /** Sends nothing. Begin with `identify`, which passes over any greeting. */
  static async open(resource: string, options: LinkOptions = {}): Promise<ScpiSession> {
    return new ScpiSession(await openLink(resource, options), options);
  }

  private constructor(link: Link, options: LinkOptions) {
    this.#link = link;
    this.#reader = new ReplyReader(link);
    this.#traceIo = options.traceIo;
    this.timeoutMs = options.timeoutMs ?? DEFAULT_TIMEOUT_MS;
  }

  /** For an instrument that does not speak SCPI. It is another link after each recovery, so do not keep it. */
  get link(): Link {
    return this.#link;
  }

  /** The reply to `*IDN?`. Each later recovery checks that the same instrument is there. */
  identify(timeoutMs = this.timeoutMs, signal?: AbortSignal): Promise<string> {
    return this.#exchange(IDENTITY_QUERY, timeoutMs, signal, async (deadline) => {
      this.#identity = await askIdentity(this.#link, this.#reader, deadline);
      return this.#identity;
    });
  }

  async write(command: string, timeoutMs = this.timeoutMs): Promise<void> {
    const message = messageFor(command);
    await this.#exchange(command, timeoutMs, undefined, (deadline) => this.#link.write(message, deadline()));
  }

  /** Several commands in turn. On a socket they leave together, and are the same bytes as if they had not. */
  async writeLines(commands: string[]): Promise<void> {
    if (this.#link.kind !== 'socket') {
      for (const command of commands) await this.write(command);
      return;
    }
    const messages = Buffer.concat(commands.map(messageFor));
    await this.#exchange(commands.join(';'), this.timeoutMs, undefined, (deadline) =>
      this.#link.write(messages, deadline()),
    );
  }

  /**
   * Sends a command on a new link without first hearing from the instrument: one that has stopped answering may
   * still obey "RF off". Nothing confirms it, and it never throws.
   */
  async writeAsLastResort(command: string): Promise<void> {
    await this.#inTurn(async () => {
      await this.#reopen(this.timeoutMs, undefined);
      await this.#link.write(messageFor(command), this.timeoutMs);
      this.#sentLastResort = true;
    }).catch(() => undefined);
  }

  /** The reply as text, without block header or surrounding white space. */
  async query(command: string, timeoutMs = this.timeoutMs, options: QueryOptions = {}): Promise<string> {
    if (command.toUpperCase() === IDENTITY_QUERY) return this.identify(timeoutMs, options.signal);
    return new TextDecoder().decode(await this.queryBytes(command, timeoutMs, options)).trim();
  }

  /** The payload of a block exactly as it came, or a line without its terminator. */
  async queryBytes(command: string, timeoutMs = this.timeoutMs, options: QueryOptions = {}): Promise<Uint8Array> {
    const message = messageFor(command);
    return this.#exchange(command, timeoutMs, options.signal, async (deadline) => {
      const reader = this.#reader;
      await this.#link.write(message, deadline());
      for (;;) {
        const { payload, mayContinue } = await reader.next(deadline, options.expectedBytes);
        if (mayContinue) this.#inStep = false;
        if (!this.#isIdentity(payload)) return payload;
      }
    });
  }

  /** Reopens the link, clears the instrument where the link can, and passes over late replies. */
  recover(signal?: AbortSignal): Promise<void> {
    return this.#inTurn(() => this.#recover(this.timeoutMs, signal));
  }

  /** Returns the instrument to local control where the link can, and hangs up. It never throws. */
  close(): Promise<void> {
    this.#closing ??= this.#inTurn(async () => {
      await this.#goToLocal().catch(() => undefined);
      await this.#link.close();
    });
    return this.#closing;
  }

  async #goToLocal(): Promise<void> {
    if (!this.#link.local || this.#sentLastResort) return;
    const timeoutMs = Math.min(this.timeoutMs, CLOSING_TIMEOUT_MS);
    if (!this.#inStep) await this.#recover(timeoutMs, undefined);
    await this.#link.local?.(timeoutMs);
  }

  /** A recovery that timed out leaves its own `*IDN?` to be answered later. */
  #isIdentity(payload: Buffer): boolean {
    if (this.#identity === undefined || payload.length > 2 * this.#identity.length) return false;
    return payload.toString('latin1').trim() === this.#identity;
  }

  #exchange<T>(
    command: string,
    timeoutMs: number,
    signal: AbortSignal | undefined,
    work: (deadline: Deadline) => Promise<T>,
  ): Promise<T> {
    return this.#inTurn(async () => {
      throwIfStopped(signal);
      if (!this.#inStep) await this.#recover(this.timeoutMs, signal);
      try {
        return await unlessStopped(work(deadlineIn(timeoutMs)), signal);
      } catch (error) {
        this.#inStep = false;
        throw isTimeout(error) ? this.#noAnswer(command, timeoutMs) : error;
      }
    });
  }

  /** Always a new link: the old one may be dead without a sign, or be stuck in the middle of a message. */
  async #reopen(timeoutMs: number, signal: AbortSignal | undefined): Promise<void> {
    this.#inStep = false;
    await this.#link.close();
    this.#link = await openLink(this.#link.resource, { timeoutMs, signal, traceIo: this.#traceIo });
    this.#reader = new ReplyReader(this.#link);
  }

  async #recover(timeoutMs: number, signal: AbortSignal | undefined): Promise<void> {
    await this.#reopen(timeoutMs, signal);
    try {
      await unlessStopped(catchUp(this.#link, this.#reader, this.#identity, timeoutMs), signal);
    } catch (error) {
      throw isTimeout(error) ? this.#noAnswer(IDENTITY_QUERY, timeoutMs) : error;
    }
    this.#inStep = true;
    this.#sentLastResort = false;
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.#closing) return Promise.reject(disconnected(this.#link.resource));
    const done = this.#queue.then(work);
    this.#queue = done.then(
      () => undefined,
      () => undefined,
    );
    return done;
  }

  #noAnswer(command: string, timeoutMs: number): BdacheckError {
    return new BdacheckError(
      'timeout',
      `${this.#link.resource} did not answer ${command} within ${Math.round(timeoutMs / 100) / 10} s. ` +
        'Check the cable, that no other program is using the instrument, and that no dialog is open on its screen.',
    );
  }
}

/** A line end inside a command would smuggle in a second one. */
function messageFor(command: string): Buffer {
  if (/[^ -~]/.test(command)) {
    throw new BdacheckError('usage', `${JSON.stringify(command)} is not sent: a command is one line of plain ASCII.`);
  }
  return Buffer.from(`${command}\n`, 'latin1');
}
