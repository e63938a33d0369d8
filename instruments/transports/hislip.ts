import { BdacheckError } from '../../src/errors.ts';
import type { ByteStream } from './byte-stream.ts';
import { type Deadline, deadlineIn, unlessStopped } from './deadline.ts';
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
} from './hislip-protocol.ts';
import { DEFAULT_TIMEOUT_MS, type Link, type LinkOptions, type Piece, timedOut } from './link.ts';
import { type HislipAddress, resourceText } from './resource.ts';
import { connectTcp } from './tcp.ts';
import { shownBytes } from './traced-link.ts';

const FIRST_MESSAGE_ID = 0xffff_ff00;
/** The instrument does not know which message this answers. */
const ANY_MESSAGE_ID = 0xffff_ffff;
const OVERLAPPED = 1;
const SYNCHRONIZED = 0;

export async function openHislip(address: HislipAddress, options: LinkOptions): Promise<Link> {
  const deadline = deadlineIn(options.timeoutMs ?? DEFAULT_TIMEOUT_MS);
  const data = await connectTcp(address.host, address.port, options);
  let control: ByteStream | undefined;
  try {
    const hello = encodeMessage(TYPE.initialize, 0, VERSION + VENDOR_ID, Buffer.from(address.device));
    const welcome = await unlessStopped(ask(data, hello, TYPE.initializeResponse, deadline), options.signal);
    control = await connectTcp(address.host, address.port, options);
    const link = new HislipLink(resourceText(address), data, control);
    await unlessStopped(link.join(welcome, deadline), options.signal);
    return link;
  } catch (error) {
    data.close();
    control?.close();
    throw error;
  }
}

class HislipLink implements Link {
  readonly kind = 'hislip';
  readonly marksEnd = true;
  readonly resource: string;
  /** The standard's synchronous and asynchronous channels. */
  readonly #data: ByteStream;
  readonly #control: ByteStream;
  #dataBytes = 1;
  #nextId = FIRST_MESSAGE_ID;
  #lastId: number | undefined;
  #overlapped = false;
  /** The next message tells the instrument that its last reply arrived whole. */
  #replyDelivered = false;

  constructor(resource: string, data: ByteStream, control: ByteStream) {
    this.resource = resource;
    this.#data = data;
    this.#control = control;
  }

  /** Joins the control channel to the session that `welcome` opened. */
  async join(welcome: Message, deadline: Deadline): Promise<void> {
    const sessionId = welcome.parameter & 0xffff;
    await ask(this.#control, encodeMessage(TYPE.asyncInitialize, 0, sessionId), TYPE.asyncInitializeResponse, deadline);
    const ourSize = encodeMessage(TYPE.asyncMaxMessageSize, 0, 0, sizePayload());
    const theirSize = await ask(this.#control, ourSize, TYPE.asyncMaxMessageSizeResponse, deadline);
    this.#dataBytes = dataBytesFrom(theirSize.payload);
    // Only in synchronized mode does a reply name its query, and only a device clear can ask for that mode.
    if (welcome.control & OVERLAPPED) await this.clear(deadline());
  }

  async write(message: Uint8Array, timeoutMs: number): Promise<void> {
    const deadline = deadlineIn(timeoutMs);
    for (const { type, payload } of dataPieces(message, this.#dataBytes)) {
      const piece = encodeMessage(type, Number(this.#replyDelivered), this.#nextId, payload);
      this.#replyDelivered = false;
      this.#lastId = this.#nextId;
      this.#nextId = (this.#nextId + 2) % 2 ** 32;
      await this.#data.write(piece, deadline());
    }
  }

  async read(timeoutMs: number): Promise<Piece> {
    const isOurs = ({ type, parameter }: Message): boolean =>
      (type === TYPE.data || type === TYPE.dataEnd) &&
      (this.#overlapped || parameter === this.#lastId || parameter === ANY_MESSAGE_ID);
    const { type, payload } = await waitFor(this.#data, isOurs, deadlineIn(timeoutMs));
    this.#replyDelivered = type === TYPE.dataEnd;
    return { bytes: payload, end: type === TYPE.dataEnd };
  }

  async clear(timeoutMs: number): Promise<void> {
    const deadline = deadlineIn(timeoutMs);
    await ask(this.#control, encodeMessage(TYPE.asyncDeviceClear), TYPE.asyncDeviceClearAcknowledge, deadline);
    const complete = encodeMessage(TYPE.deviceClearComplete, SYNCHRONIZED);
    const agreed = await ask(this.#data, complete, TYPE.deviceClearAcknowledge, deadline);
    this.#overlapped = (agreed.control & OVERLAPPED) !== 0;
    this.#nextId = FIRST_MESSAGE_ID;
    this.#lastId = undefined;
    this.#replyDelivered = false;
  }

  async local(timeoutMs: number): Promise<void> {
    // It names the last message, which the instrument carries out first.
    const request = encodeMessage(TYPE.asyncRemoteLocalControl, GO_TO_LOCAL, this.#lastId ?? FIRST_MESSAGE_ID - 2);
    await ask(this.#control, request, TYPE.asyncRemoteLocalResponse, deadlineIn(timeoutMs));
  }

  async close(): Promise<void> {
    this.#data.close();
    this.#control.close();
  }
}

async function ask(channel: ByteStream, request: Buffer, answerType: number, deadline: Deadline): Promise<Message> {
  await channel.write(request, deadline());
  return waitFor(channel, ({ type }) => type === answerType, deadline);
}

/** Passes over what else may come: late replies, service requests, and notes that a query was interrupted. */
async function waitFor(channel: ByteStream, wanted: (found: Message) => boolean, deadline: Deadline): Promise<Message> {
  for (;;) {
    const message = await readMessage(channel, deadline);
    if (wanted(message)) return message;
    if (message.type === TYPE.fatalError || message.type === TYPE.error) {
      const said = shownBytes(message.payload);
      throw new BdacheckError('instrument', `${channel.who} reports HiSLIP error ${message.control}: "${said}".`);
    }
    if (deadline() === 0) throw timedOut(channel.who);
  }
}
