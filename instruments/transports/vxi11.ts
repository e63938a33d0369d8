import { BdacheckError } from '../../src/errors.ts';
import type { ByteStream } from './byte-stream.ts';
import { deadlineIn, unlessStopped } from './deadline.ts';
import {
  brokeProtocol,
  DEFAULT_TIMEOUT_MS,
  disconnected,
  type Link,
  type LinkOptions,
  type Piece,
  timedOut,
} from './link.ts';
import { resourceText, type Vxi11Address } from './resource.ts';
import { RpcClient } from './rpc.ts';
import { connectTcp } from './tcp.ts';
import {
  CORE,
  ERROR,
  FLAG,
  GET_PORT,
  PORT_MAPPER,
  PORT_MAPPER_PORT,
  PROCEDURE,
  REASON,
  TCP,
} from './vxi11-protocol.ts';
import type { XdrReader, XdrValue } from './xdr.ts';

/** Our own choice. What an instrument announces is for writes, and can be as wild as 4,294,967,295. */
export const READ_SIZE_BYTES = 2 ** 20;
/** For an instrument that announces 0: the least that the standard lets it take. */
const LEAST_WRITE_SIZE_BYTES = 1024;
/** The instrument keeps the time itself, and its "timed out" needs a moment to reach us. */
const REPLY_MARGIN_MS = 500;
/** Some Rigol firmware says "locked" to any other value. */
const LOCK_TIMEOUT_MS = 0;
/** Anritsu's port mapper sends a whole answer of this size without marking it as the last fragment. */
const GET_PORT_REPLY_BYTES = 28;

const CAUSES: Record<number, string> = {
  [ERROR.notAccessible]: 'it has no device of that name. Most instruments call it inst0',
  [ERROR.outOfResources]: 'all its links are in use. Close other programs that use it, or restart it',
  [ERROR.locked]: 'another program has locked it. Close that program, or restart the instrument',
};

export async function openVxi11(
  address: Vxi11Address,
  options: LinkOptions,
  portMapperPort = PORT_MAPPER_PORT,
): Promise<Link> {
  const port = address.port ?? (await askPortMapper(address.host, portMapperPort, options));
  const link = new Vxi11Link(resourceText(address), await connectTcp(address.host, port, options));
  try {
    await unlessStopped(link.create(address.device, options.timeoutMs ?? DEFAULT_TIMEOUT_MS), options.signal);
    return link;
  } catch (error) {
    await link.close();
    throw error;
  }
}

async function askPortMapper(host: string, port: number, options: LinkOptions): Promise<number> {
  const stream = await connectTcp(host, port, options);
  try {
    const deadline = deadlineIn(options.timeoutMs ?? DEFAULT_TIMEOUT_MS);
    const wanted = [CORE.program, CORE.version, TCP, 0];
    const asked = new RpcClient(stream, PORT_MAPPER).call(GET_PORT, wanted, deadline, GET_PORT_REPLY_BYTES);
    const corePort = (await unlessStopped(asked, options.signal)).word();
    if (corePort >= 1 && corePort <= 65535) return corePort;
    throw new BdacheckError(
      'instrument',
      `${host} does not offer VXI-11. Switch it on in the instrument's I/O settings.`,
    );
  } finally {
    stream.close();
  }
}

class Vxi11Link implements Link {
  readonly kind = 'vxi11';
  readonly marksEnd = true;
  readonly resource: string;
  readonly #stream: ByteStream;
  readonly #rpc: RpcClient;
  #id: number | undefined;
  #writeSizeBytes = LEAST_WRITE_SIZE_BYTES;
  #awaitsReply = false;

  constructor(resource: string, stream: ByteStream) {
    this.resource = resource;
    this.#stream = stream;
    this.#rpc = new RpcClient(stream, CORE);
  }

  async create(device: string, timeoutMs: number): Promise<void> {
    const [clientId, lockDevice] = [process.pid, 0];
    const results = await this.#call(PROCEDURE.createLink, [clientId, lockDevice, LOCK_TIMEOUT_MS, device], timeoutMs);
    this.#id = results.word();
    results.skipWords(1); // The abort channel's port.
    this.#writeSizeBytes = results.word() || LEAST_WRITE_SIZE_BYTES;
  }

  async write(message: Uint8Array, timeoutMs: number): Promise<void> {
    const deadline = deadlineIn(timeoutMs);
    let rest = message;
    while (rest.length > 0) {
      const piece = rest.subarray(0, this.#writeSizeBytes);
      const flags = piece.length === rest.length ? FLAG.end : 0;
      const args = [this.#linkId(), deadline(), LOCK_TIMEOUT_MS, flags, piece];
      const taken = (await this.#call(PROCEDURE.write, args, deadline())).word();
      rest = rest.subarray(Math.min(taken, piece.length));
      if (rest.length > 0 && deadline() === 0) throw timedOut(this.resource);
    }
  }

  async read(timeoutMs: number): Promise<Piece> {
    const leftMs = deadlineIn(timeoutMs)();
    const [flags, termChar] = [0, 0];
    const args = [this.#linkId(), READ_SIZE_BYTES, leftMs, LOCK_TIMEOUT_MS, flags, termChar];
    const results = await this.#call(PROCEDURE.read, args, leftMs);
    const end = (results.word() & REASON.end) !== 0;
    return { bytes: results.bytes(), end };
  }

  clear(timeoutMs: number): Promise<void> {
    return this.#control(PROCEDURE.clear, timeoutMs);
  }

  local(timeoutMs: number): Promise<void> {
    return this.#control(PROCEDURE.local, timeoutMs);
  }

  async close(): Promise<void> {
    const id = this.#id;
    this.#id = undefined;
    // An instrument has few links, and not every one frees them when the connection ends.
    if (id !== undefined) {
      const deadline = deadlineIn(REPLY_MARGIN_MS);
      const destroyed = this.#awaitsReply
        ? this.#rpc.send(PROCEDURE.destroyLink, [id], deadline)
        : this.#rpc.call(PROCEDURE.destroyLink, [id], deadline);
      await destroyed.catch(() => undefined);
    }
    this.#stream.close();
  }

  /** An instrument need not support these. */
  async #control(procedure: number, timeoutMs: number): Promise<void> {
    const leftMs = deadlineIn(timeoutMs)();
    await this.#call(procedure, [this.#linkId(), 0, LOCK_TIMEOUT_MS, leftMs], leftMs, ERROR.notSupported);
  }

  #linkId(): number {
    if (this.#id === undefined) throw disconnected(this.resource);
    return this.#id;
  }

  /** Gives the results that follow the error code. */
  async #call(procedure: number, args: XdrValue[], timeoutMs: number, harmless?: number): Promise<XdrReader> {
    this.#awaitsReply = true;
    const results = await this.#rpc.call(procedure, args, deadlineIn(timeoutMs + REPLY_MARGIN_MS));
    this.#awaitsReply = false;
    const error = results.word();
    if (error === ERROR.none || error === harmless) return results;
    if (error === ERROR.timeout) throw timedOut(this.resource);
    if (error === ERROR.invalidLink || error === ERROR.io) throw disconnected(this.resource);
    if (CAUSES[error]) throw new BdacheckError('instrument', `Cannot use ${this.resource}: ${CAUSES[error]}.`);
    throw brokeProtocol(this.resource, 'VXI-11', `it answered procedure ${procedure} with error ${error}`);
  }
}
