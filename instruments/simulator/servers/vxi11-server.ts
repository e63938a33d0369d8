import type { Socket } from 'node:net';
import { withinTime } from '../../transports/deadline.ts';
import { isTimeout, timedOut } from '../../transports/link.ts';
import { resourceText } from '../../transports/resource.ts';
import { CORE, ERROR, FLAG, PORT_MAPPER_PORT, PROCEDURE, REASON } from '../../transports/vxi11-protocol.ts';
import type { XdrReader, XdrValue } from '../../transports/xdr.ts';
import { type Cable, type Listening, LOOPBACK, send } from './cable.ts';
import { type Client, clientOn, type DeviceQueue, MAX_MESSAGE_BYTES } from './device-queue.ts';
import { servePortMapper } from './port-mapper.ts';
import { answerCalls, type RpcCall } from './rpc-server.ts';

const DEVICE_NAME = 'inst0';
const NO_ABORT_CHANNEL = 0;
const MAX_LINKS = 8;
const NOTHING = new Uint8Array();

/** Serves a device by VXI-11. */
export async function serveVxi11(
  queue: DeviceQueue,
  cable: Cable,
  port: number,
  portMapperPort: number | undefined,
): Promise<Listening> {
  const corePort = await cable.listen(port, (socket) => {
    const channel = new CoreChannel(socket, queue);
    return answerCalls(socket, {
      ...CORE,
      answer: (call) => channel.answer(call),
      send: (reply, procedure) => (procedure === PROCEDURE.read ? cable.deliver(socket, reply) : send(socket, reply)),
    });
  });
  if (portMapperPort !== undefined) await servePortMapper(cable, portMapperPort, corePort);
  const fixedPort = portMapperPort === PORT_MAPPER_PORT ? undefined : corePort;
  const resource = resourceText({ kind: 'vxi11', host: LOOPBACK, device: DEVICE_NAME, port: fixedPort });
  return { port: corePort, resource };
}

interface ServedLink {
  unfinished: Buffer;
  /** What is left of the last message's reply. */
  reply: Promise<Uint8Array | null>;
}

/** One connection and the links that were made over it, which end with it. */
class CoreChannel {
  readonly #queue: DeviceQueue;
  readonly #client: Client;
  readonly #links = new Map<number, ServedLink>();
  #lastId = 0;

  constructor(socket: Socket, queue: DeviceQueue) {
    this.#queue = queue;
    this.#client = clientOn(socket);
  }

  async answer({ procedure, args }: RpcCall): Promise<XdrValue[] | undefined> {
    if (procedure === PROCEDURE.createLink) return this.#createLink(args);
    const id = args.word();
    const link = this.#links.get(id);
    switch (procedure) {
      case PROCEDURE.write:
        return link ? this.#write(link, args) : [ERROR.invalidLink, 0];
      case PROCEDURE.read:
        return link ? this.#read(link, args) : [ERROR.invalidLink, 0, NOTHING];
      case PROCEDURE.readStatus:
        return [link ? ERROR.none : ERROR.invalidLink, 0];
      case PROCEDURE.clear:
        if (!link) return [ERROR.invalidLink];
        this.#queue.clear();
        this.#links.set(id, idleLink());
        return [ERROR.none];
      case PROCEDURE.local:
        if (link) this.#queue.local();
        return [link ? ERROR.none : ERROR.invalidLink];
      case PROCEDURE.remote:
        return [link ? ERROR.none : ERROR.invalidLink];
      case PROCEDURE.trigger:
      case PROCEDURE.lock:
      case PROCEDURE.unlock:
        return [ERROR.notSupported];
      case PROCEDURE.destroyLink:
        return [this.#links.delete(id) ? ERROR.none : ERROR.invalidLink];
      default:
        return undefined;
    }
  }

  #createLink(args: XdrReader): XdrValue[] {
    args.skipWords(3); // The client's id, and whether and how long to wait for a lock.
    if (args.bytes().toString().toLowerCase() !== DEVICE_NAME) return [ERROR.notAccessible, 0, 0, 0];
    if (this.#links.size >= MAX_LINKS) return [ERROR.outOfResources, 0, 0, 0];
    this.#links.set(++this.#lastId, idleLink());
    return [ERROR.none, this.#lastId, NO_ABORT_CHANNEL, MAX_MESSAGE_BYTES];
  }

  #write(link: ServedLink, args: XdrReader): XdrValue[] {
    args.skipWords(2); // The time-outs: the message is queued at once.
    const [flags, data] = [args.word(), args.bytes()];
    const message = Buffer.concat([link.unfinished, data]);
    if (message.length > MAX_MESSAGE_BYTES) return [ERROR.outOfResources, 0];
    // Some clients forget the flag on a long message, and instruments go by the terminator as well.
    const isWhole = flags & FLAG.end || message.at(-1) === this.#queue.device.terminator.charCodeAt(0);
    link.unfinished = isWhole ? Buffer.alloc(0) : message;
    // As in IEEE 488.2, a new message throws away a reply that was not read.
    if (isWhole) link.reply = this.#queue.submitMarked(this.#client, message).catch(() => null);
    return [ERROR.none, data.length];
  }

  async #read(link: ServedLink, args: XdrReader): Promise<XdrValue[]> {
    const [size, timeoutMs] = [args.word(), args.word()];
    args.skipWords(1); // The lock's time-out.
    const [flags, termChar] = [args.word(), args.word()];
    const reply = await this.#replyWithin(link, timeoutMs);
    if (!reply) return [ERROR.timeout, 0, NOTHING];

    const pastTermChar = flags & FLAG.termCharSet ? reply.indexOf(termChar & 0xff) + 1 : 0;
    const length = Math.min(size, pastTermChar || reply.length);
    link.reply = Promise.resolve(length < reply.length ? reply.subarray(length) : null);
    const reason =
      (length === size ? REASON.count : 0) +
      (pastTermChar > 0 && length === pastTermChar ? REASON.termChar : 0) +
      (length === reply.length ? REASON.end : 0);
    return [ERROR.none, reason, reply.subarray(0, length)];
  }

  /** With nothing to send, an instrument still lets the whole time run out. */
  async #replyWithin(link: ServedLink, timeoutMs: number): Promise<Uint8Array | null> {
    const ready = link.reply.then((reply) => reply ?? this.#client.hungUp.then(() => null));
    try {
      return await withinTime(ready, timeoutMs, () => timedOut('the device'));
    } catch (error) {
      if (isTimeout(error)) return null;
      throw error;
    }
  }
}

function idleLink(): ServedLink {
  return { unfinished: Buffer.alloc(0), reply: Promise.resolve(null) };
}
