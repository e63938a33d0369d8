import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../src/errors.ts';
import { type Deadline, deadlineIn } from './deadline.ts';
import { disconnected, isTimeout, type Link, MAX_REPLY_BYTES, type Piece, replyTooLong, timedOut } from './link.ts';
import { resourceText, type UsbAddress } from './resource.ts';
import { type ClaimedInterface, claimUsbtmc, RIGOL, succeeds } from './usb-device.ts';
import { padded } from './xdr.ts';

const HEADER_BYTES = 12;
const MESSAGE = { out: 1, in: 2 } as const;
const END_OF_MESSAGE = 1;
const REQUEST = { abortIn: 3, checkAbortIn: 4, clear: 5, checkClear: 6, goToLocal: 161 } as const;
const STATUS = { success: 1, pending: 2 } as const;
const IN_ENDPOINT = 0x80;

const READ_SIZE_BYTES = 2 ** 20;
/** A transfer cannot be cancelled, so a long wait is made of short ones, and closing is not held up. */
const WAIT_SLICE_MS = 250;
const POLL_MS = 20;

export async function openUsbtmc(address: UsbAddress): Promise<Link> {
  return new UsbtmcLink(resourceText(address), await claimUsbtmc(address));
}

class UsbtmcLink implements Link {
  readonly kind = 'usbtmc';
  readonly marksEnd = true;
  readonly resource: string;
  readonly #usb: ClaimedInterface;
  #tag = 0;
  /** The tag of a request for data that has not been answered in full. */
  #unanswered: number | undefined;
  #transfer: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(resource: string, usb: ClaimedInterface) {
    this.resource = resource;
    this.#usb = usb;
  }

  async write(message: Uint8Array, timeoutMs: number): Promise<void> {
    await this.#abortUnanswered();
    await this.#send(MESSAGE.out, message.length, END_OF_MESSAGE, message, deadlineIn(timeoutMs));
  }

  async read(timeoutMs: number): Promise<Piece> {
    const deadline = deadlineIn(timeoutMs);
    // Asking twice would break the protocol, so a read after a time-out waits for the same answer.
    this.#unanswered ??= await this.#send(MESSAGE.in, READ_SIZE_BYTES, 0, new Uint8Array(), deadline);
    const first = await this.#firstPacket(this.#unanswered, deadline);
    const end = (first.readUInt8(8) & END_OF_MESSAGE) !== 0;
    const size = Math.max(first.readUInt32LE(4), end && this.#isRigol ? blockBytes(first.subarray(HEADER_BYTES)) : 0);
    if (size > MAX_REPLY_BYTES) throw replyTooLong(this.resource);

    // Asking for no more than is due means that we never wait for a closing short packet, which some do not send.
    const packets = [first];
    let due = HEADER_BYTES + size - first.length;
    while (due > 0) {
      const more = await this.#receive(padded(due), deadline);
      packets.push(more);
      due -= more.length;
    }
    this.#unanswered = undefined;
    return { bytes: Buffer.concat(packets).subarray(HEADER_BYTES, HEADER_BYTES + size), end };
  }

  async clear(timeoutMs: number): Promise<void> {
    await this.#abortUnanswered();
    // Some Rigol firmware hangs on a clear.
    if (this.#isRigol) return;
    const { device, bulkOut } = this.#usb;
    if ((await this.#control(REQUEST.clear, 'interface', 0, 1))[0] !== STATUS.success) return;
    await this.#awaitDone(REQUEST.checkClear, 'interface', 2, deadlineIn(timeoutMs));
    await succeeds(device.clearHalt('out', bulkOut.endpointNumber));
  }

  async local(): Promise<void> {
    await this.#control(REQUEST.goToLocal, 'interface', 0, 1);
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    await succeeds(this.#transfer);
    await this.#abortUnanswered();
    await this.#usb.release();
  }

  get #isRigol(): boolean {
    return this.#usb.device.vendorId === RIGOL;
  }

  /** Gives the transfer's tag. */
  async #send(type: number, size: number, attributes: number, data: Uint8Array, deadline: Deadline): Promise<number> {
    this.#tag = (this.#tag % 255) + 1;
    const transfer = Buffer.alloc(HEADER_BYTES + padded(data.length));
    transfer.set([type, this.#tag, 255 - this.#tag]);
    transfer.writeUInt32LE(size, 4);
    transfer.writeUInt8(attributes, 8);
    transfer.set(data, HEADER_BYTES);
    const { device, bulkOut } = this.#usb;
    await this.#bulk(deadline, (leftMs) => device.transferOut(bulkOut.endpointNumber, transfer, leftMs));
    return this.#tag;
  }

  /** Passes over empty packets, padding and late replies: only the answer's first packet has a header with its tag. */
  async #firstPacket(tag: number, deadline: Deadline): Promise<Buffer> {
    for (;;) {
      try {
        const packet = await this.#receive(this.#usb.bulkIn.packetSize, () => Math.min(deadline(), WAIT_SLICE_MS));
        const isAnswer = packet[0] === MESSAGE.in && packet[1] === tag && packet[2] === 255 - tag;
        if (isAnswer && packet.length >= HEADER_BYTES) return packet;
      } catch (error) {
        if (!isTimeout(error) || deadline() === 0) throw error;
      }
    }
  }

  async #receive(length: number, deadline: Deadline): Promise<Buffer> {
    const { device, bulkIn } = this.#usb;
    return bytesOf(await this.#bulk(deadline, (leftMs) => device.transferIn(bulkIn.endpointNumber, length, leftMs)));
  }

  async #bulk<T>(deadline: Deadline, start: (leftMs: number) => Promise<T>): Promise<T> {
    const leftMs = deadline();
    if (this.#closed) throw disconnected(this.resource);
    if (leftMs === 0) throw timedOut(this.resource);
    const transfer = start(leftMs);
    this.#transfer = transfer;
    try {
      return await transfer;
    } catch (error) {
      // The package reports a time-out as a cancelled transfer.
      throw /cancel|timed? ?out/i.test(messageOf(error)) ? timedOut(this.resource) : disconnected(this.resource, error);
    }
  }

  /** Withdraws a request for data, or its answer would come in place of the next one. It never throws. */
  async #abortUnanswered(): Promise<void> {
    const tag = this.#unanswered;
    this.#unanswered = undefined;
    if (tag === undefined || (await this.#control(REQUEST.abortIn, 'endpoint', tag, 2))[0] !== STATUS.success) return;
    await this.#drain();
    await succeeds(this.#awaitDone(REQUEST.checkAbortIn, 'endpoint', 8, deadlineIn(WAIT_SLICE_MS)));
  }

  async #awaitDone(check: number, to: 'interface' | 'endpoint', length: number, deadline: Deadline): Promise<void> {
    for (;;) {
      const [status, hasData = 0] = await this.#control(check, to, 0, length);
      if (status !== STATUS.pending) return;
      if (deadline() === 0) throw timedOut(this.resource);
      await (hasData & 1 ? this.#drain() : sleep(POLL_MS));
    }
  }

  async #drain(): Promise<void> {
    const { device, bulkIn } = this.#usb;
    await succeeds(device.transferIn(bulkIn.endpointNumber, READ_SIZE_BYTES, POLL_MS));
  }

  /** Gives no bytes if the instrument does not take the request. The next bulk transfer shows whether it has gone. */
  async #control(request: number, recipient: 'interface' | 'endpoint', value: number, length: number): Promise<Buffer> {
    const { device, interfaceNumber, bulkIn } = this.#usb;
    const index = recipient === 'interface' ? interfaceNumber : IN_ENDPOINT + bulkIn.endpointNumber;
    const setup = { requestType: 'class', recipient, request, value, index } as const;
    return bytesOf(await device.controlTransferIn(setup, length, 4 * WAIT_SLICE_MS).catch(() => ({})));
  }
}

function bytesOf({ data }: { data?: DataView }): Buffer {
  return data ? Buffer.from(data.buffer, data.byteOffset, data.byteLength) : Buffer.alloc(0);
}

/**
 * The length of the block that starts here, header included, or 0. Some Rigol firmware tells too small a size for a
 * long reply, sends all of it anyway, and starts it again if it is asked for the rest.
 */
function blockBytes(start: Buffer): number {
  const [, width, digits = ''] = /^#([1-9])(\d+)/.exec(start.toString('latin1', 0, 11)) ?? [];
  return digits.length >= Number(width) ? 2 + Number(width) + Number(digits.slice(0, Number(width))) : 0;
}
