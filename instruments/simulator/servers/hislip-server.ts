import type { Socket } from 'node:net';
import { ByteStream } from '../../transports/byte-stream.ts';
import { NO_DEADLINE } from '../../transports/deadline.ts';
import {
  dataBytesFrom,
  dataPieces,
  encodeMessage,
  GO_TO_LOCAL,
  type Message,
  readMessage,
  sizePayload,
  TYPE,
  VENDOR_ID,
  VERSION,
} from '../../transports/hislip-protocol.ts';
import { resourceText } from '../../transports/resource.ts';
import { type Cable, type Listening, LOOPBACK, send } from './cable.ts';
import { type Client, clientOn, type DeviceQueue, MAX_MESSAGE_BYTES } from './device-queue.ts';

const DEVICE_NAME = 'hislip0';
const SYNCHRONIZED = 0;
const BAD_OPENING = 3;
const UNKNOWN_TYPE = 1;
const LOCK = { request: 1, notGranted: 0, notHeld: 3 } as const;
/** The requests that end in local control: remote disabled, remote disabled and go to local, go to local. */
const LOCAL_REQUESTS = [0, 2, GO_TO_LOCAL];

/** Serves a device by HiSLIP in synchronized mode. */
export async function serveHislip(queue: DeviceQueue, cable: Cable, port: number): Promise<Listening> {
  const sessions = new Map<number, Session>();
  let lastId = 0;

  async function serveChannel(socket: Socket): Promise<void> {
    const stream = new ByteStream(socket, 'the client');
    const { type, parameter, payload } = await readMessage(stream, NO_DEADLINE);
    const joined = type === TYPE.asyncInitialize ? sessions.get(parameter) : undefined;
    if (joined) {
      await send(socket, encodeMessage(TYPE.asyncInitializeResponse, 0, VENDOR_ID));
      for (;;) await send(socket, joined.control(await readMessage(stream, NO_DEADLINE)));
    }
    if (type !== TYPE.initialize || payload.toString().toLowerCase() !== DEVICE_NAME) {
      return send(socket, encodeMessage(TYPE.fatalError, BAD_OPENING, 0, Buffer.from('No such device or session')));
    }
    lastId = (lastId % 0xffff) + 1;
    const [id, session] = [lastId, new Session(socket, queue, cable)];
    sessions.set(id, session);
    try {
      await send(socket, encodeMessage(TYPE.initializeResponse, SYNCHRONIZED, VERSION + id));
      for (;;) session.take(await readMessage(stream, NO_DEADLINE));
    } finally {
      sessions.delete(id);
    }
  }

  const taken = await cable.listen(port, serveChannel);
  return { port: taken, resource: resourceText({ kind: 'hislip', host: LOOPBACK, device: DEVICE_NAME, port: taken }) };
}

class Session {
  readonly #socket: Socket;
  readonly #client: Client;
  readonly #queue: DeviceQueue;
  readonly #cable: Cable;
  #dataBytes = dataBytesFrom(sizePayload());
  #unfinished = Buffer.alloc(0);
  #clearing = false;
  #sent: Promise<unknown> = Promise.resolve();

  constructor(socket: Socket, queue: DeviceQueue, cable: Cable) {
    this.#socket = socket;
    this.#client = clientOn(socket);
    this.#queue = queue;
    this.#cable = cable;
  }

  /** Takes a message of the data channel. It does not wait for the device, since a clear may be next. */
  take({ type, parameter, payload }: Message): void {
    if (type === TYPE.deviceClearComplete) {
      this.#clearing = false;
      this.#unfinished = Buffer.alloc(0);
      this.#inTurn(() => send(this.#socket, encodeMessage(TYPE.deviceClearAcknowledge, SYNCHRONIZED)));
    } else if (type !== TYPE.data && type !== TYPE.dataEnd) {
      this.#inTurn(() => send(this.#socket, unknownType()));
    } else if (!this.#clearing) {
      this.#unfinished = Buffer.concat([this.#unfinished, payload]);
      if (this.#unfinished.length > MAX_MESSAGE_BYTES) this.#socket.destroy();
      else if (type === TYPE.dataEnd) this.#carryOut(parameter);
    }
  }

  /** Answers a message of the control channel. */
  control({ type, control, payload }: Message): Buffer {
    switch (type) {
      case TYPE.asyncMaxMessageSize:
        this.#dataBytes = dataBytesFrom(payload);
        return encodeMessage(TYPE.asyncMaxMessageSizeResponse, 0, 0, sizePayload());
      case TYPE.asyncDeviceClear:
        this.#clearing = true;
        this.#queue.clear();
        return encodeMessage(TYPE.asyncDeviceClearAcknowledge, SYNCHRONIZED);
      case TYPE.asyncRemoteLocalControl:
        if (LOCAL_REQUESTS.includes(control)) this.#queue.local();
        return encodeMessage(TYPE.asyncRemoteLocalResponse);
      case TYPE.asyncStatusQuery:
        return encodeMessage(TYPE.asyncStatusResponse);
      // No lock is ever granted. A client still needs the standard's answers, and some ask on opening.
      case TYPE.asyncLockInfo:
        return encodeMessage(TYPE.asyncLockInfoResponse);
      case TYPE.asyncLock:
        return encodeMessage(TYPE.asyncLockResponse, control === LOCK.request ? LOCK.notGranted : LOCK.notHeld);
      default:
        return unknownType();
    }
  }

  #carryOut(messageId: number): void {
    const handled = this.#queue.submitMarked(this.#client, this.#unfinished).catch(() => null);
    this.#unfinished = Buffer.alloc(0);
    this.#inTurn(async () => {
      const reply = await handled;
      if (!reply) return;
      const pieces = dataPieces(reply, this.#dataBytes).map(({ type, payload }) =>
        encodeMessage(type, 0, messageId, payload),
      );
      await this.#cable.deliver(this.#socket, Buffer.concat(pieces));
    });
  }

  #inTurn(sendNext: () => Promise<void>): void {
    this.#sent = this.#sent.then(sendNext);
  }
}

function unknownType(): Buffer {
  return encodeMessage(TYPE.error, UNKNOWN_TYPE, 0, Buffer.from('The simulator does not take this message'));
}
