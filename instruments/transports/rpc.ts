import type { ByteStream } from './byte-stream.ts';
import type { Deadline } from './deadline.ts';
import { brokeProtocol, MAX_REPLY_BYTES, replyTooLong, timedOut } from './link.ts';
import { encodeXdr, XdrReader, type XdrValue } from './xdr.ts';

// ONC RPC over TCP (RFC 5531), as far as VXI-11 needs it.

export interface RpcProgram {
  program: number;
  version: number;
}

const RPC_VERSION = 2;
export const MESSAGE = { call: 0, reply: 1 } as const;
export const ACCEPTED = 0;
export const STATUS = { success: 0, noProgram: 1, wrongVersion: 2, noProcedure: 3 } as const;
/** Credentials or a verifier: the flavour "none", and an empty body. */
export const NO_AUTHENTICATION = [0, 0] as const;

const LAST_FRAGMENT = 2 ** 31;

/** One record in one fragment. */
export function encodeRecord(values: readonly XdrValue[]): Buffer {
  const record = encodeXdr([0, ...values]);
  record.writeUInt32BE(LAST_FRAGMENT + record.length - 4);
  return record;
}

/** Joins fragments into records. After a time-out it goes on from where it was. */
export class RecordReader {
  readonly #stream: ByteStream;
  #fragments: Buffer[] = [];
  #length = 0;

  constructor(stream: ByteStream) {
    this.#stream = stream;
  }

  /** A record that has reached `wholeAtBytes` is taken as whole, even if its last fragment does not say so. */
  async next(deadline: Deadline, wholeAtBytes?: number): Promise<XdrReader> {
    for (;;) {
      const mark = (await this.#stream.peek(4, deadline)).readUInt32BE();
      const length = mark % LAST_FRAGMENT;
      if (this.#length + length > MAX_REPLY_BYTES) throw replyTooLong(this.#stream.who);
      const fragment = (await this.#stream.exactly(4 + length, deadline)).subarray(4);
      if (length > 0) this.#fragments.push(fragment);
      this.#length += length;
      if (mark >= LAST_FRAGMENT || this.#length === wholeAtBytes) break;
      if (deadline() === 0) throw timedOut(this.#stream.who);
    }
    this.#length = 0;
    const fragments = this.#fragments.splice(0);
    return new XdrReader(fragments.length === 1 ? (fragments[0] as Buffer) : Buffer.concat(fragments));
  }
}

export class RpcClient {
  readonly #stream: ByteStream;
  readonly #records: RecordReader;
  readonly #service: RpcProgram;
  #xid = 0;

  constructor(stream: ByteStream, service: RpcProgram) {
    this.#stream = stream;
    this.#records = new RecordReader(stream);
    this.#service = service;
  }

  /** Gives the results. */
  async call(procedure: number, args: XdrValue[], deadline: Deadline, wholeAtBytes?: number): Promise<XdrReader> {
    const xid = await this.send(procedure, args, deadline);
    for (;;) {
      const reply = await this.#records.next(deadline, wholeAtBytes);
      if (reply.word() === xid) return this.#results(reply);
      // That was the late reply to a call that timed out.
      if (deadline() === 0) throw timedOut(this.#stream.who);
    }
  }

  /** Makes a call without waiting for its reply. Gives its transaction id. */
  async send(procedure: number, args: XdrValue[], deadline: Deadline): Promise<number> {
    const xid = ++this.#xid;
    const { program, version } = this.#service;
    const header = [xid, MESSAGE.call, RPC_VERSION, program, version, procedure];
    await this.#stream.write(
      encodeRecord([...header, ...NO_AUTHENTICATION, ...NO_AUTHENTICATION, ...args]),
      deadline(),
    );
    return xid;
  }

  #results(reply: XdrReader): XdrReader {
    const { who } = this.#stream;
    if (reply.word() !== MESSAGE.reply || reply.word() !== ACCEPTED)
      throw brokeProtocol(who, 'VXI-11', 'it denied a call');
    skipAuthentication(reply);
    const status = reply.word();
    if (status !== STATUS.success) throw brokeProtocol(who, 'VXI-11', `it answered a call with RPC status ${status}`);
    return reply;
  }
}

export function skipAuthentication(message: XdrReader): void {
  message.word();
  message.bytes();
}
