import type { ByteStream } from './byte-stream.ts';
import type { Deadline } from './deadline.ts';
import { brokeProtocol, MAX_REPLY_BYTES, replyTooLong } from './link.ts';

// The messages of HiSLIP 1.0 (IVI-6.1), for the client and the simulator alike.

export const TYPE = {
  initialize: 0,
  initializeResponse: 1,
  fatalError: 2,
  error: 3,
  asyncLock: 4,
  asyncLockResponse: 5,
  data: 6,
  dataEnd: 7,
  deviceClearComplete: 8,
  deviceClearAcknowledge: 9,
  asyncRemoteLocalControl: 10,
  asyncRemoteLocalResponse: 11,
  asyncMaxMessageSize: 15,
  asyncMaxMessageSizeResponse: 16,
  asyncInitialize: 17,
  asyncInitializeResponse: 18,
  asyncDeviceClear: 19,
  asyncStatusQuery: 21,
  asyncStatusResponse: 22,
  asyncDeviceClearAcknowledge: 23,
  asyncLockInfo: 24,
  asyncLockInfoResponse: 25,
} as const;

export const HEADER_BYTES = 16;
/** Version 1.0, in the upper half of a parameter. */
export const VERSION = 0x0100_0000;
/** Two letters. We have no registered id, so these stand for none. */
export const VENDOR_ID = Buffer.from('xx').readUInt16BE();
export const GO_TO_LOCAL = 6;
/** The customary size, header included. */
const MAX_MESSAGE_SIZE_BYTES = 2 ** 20;

export interface Message {
  type: number;
  control: number;
  parameter: number;
  payload: Buffer;
}

export function encodeMessage(type: number, control = 0, parameter = 0, payload: Uint8Array = Buffer.alloc(0)): Buffer {
  const header = Buffer.alloc(HEADER_BYTES, 'HS');
  header.writeUInt8(type, 2);
  header.writeUInt8(control, 3);
  header.writeUInt32BE(parameter, 4);
  header.writeBigUInt64BE(BigInt(payload.length), 8);
  return Buffer.concat([header, payload]);
}

export async function readMessage(stream: ByteStream, deadline: Deadline): Promise<Message> {
  const header = await stream.peek(HEADER_BYTES, deadline);
  if (header.toString('latin1', 0, 2) !== 'HS') throw brokeProtocol(stream.who, 'HiSLIP', 'a message has no header');
  const length = header.readBigUInt64BE(8);
  if (length > MAX_REPLY_BYTES) throw replyTooLong(stream.who);
  const payload = (await stream.exactly(HEADER_BYTES + Number(length), deadline)).subarray(HEADER_BYTES);
  return { type: header.readUInt8(2), control: header.readUInt8(3), parameter: header.readUInt32BE(4), payload };
}

/** The payload with which each side tells the largest message that it takes. */
export function sizePayload(): Buffer {
  const payload = Buffer.alloc(8);
  payload.writeBigUInt64BE(BigInt(MAX_MESSAGE_SIZE_BYTES));
  return payload;
}

/** How much data fits in one message, by the other side's `sizePayload`. */
export function dataBytesFrom(payload: Buffer): number {
  const size = payload.length === 8 ? Number(payload.readBigUInt64BE()) : MAX_MESSAGE_SIZE_BYTES;
  return Math.max(1, Math.min(size, MAX_MESSAGE_SIZE_BYTES) - HEADER_BYTES);
}

/** A message in pieces of at most `dataBytes`, each with its type. */
export function dataPieces(bytes: Uint8Array, dataBytes: number): { type: number; payload: Uint8Array }[] {
  const count = Math.max(1, Math.ceil(bytes.length / dataBytes));
  return Array.from({ length: count }, (_, index) => ({
    type: index === count - 1 ? TYPE.dataEnd : TYPE.data,
    payload: bytes.subarray(index * dataBytes, (index + 1) * dataBytes),
  }));
}
