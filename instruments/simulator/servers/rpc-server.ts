import type { Socket } from 'node:net';
import { ByteStream } from '../../transports/byte-stream.ts';
import { NO_DEADLINE } from '../../transports/deadline.ts';
import {
  ACCEPTED,
  encodeRecord,
  MESSAGE,
  NO_AUTHENTICATION,
  RecordReader,
  type RpcProgram,
  STATUS,
  skipAuthentication,
} from '../../transports/rpc.ts';
import type { XdrReader, XdrValue } from '../../transports/xdr.ts';

export interface RpcCall {
  version: number;
  procedure: number;
  args: XdrReader;
}

export interface RpcService extends RpcProgram {
  /** Where it serves several versions, from `version` up. */
  highestVersion?: number;
  /** The results, or undefined for a procedure that it does not have. */
  answer(call: RpcCall): Promise<XdrValue[] | undefined>;
  send(reply: Buffer, procedure: number): Promise<void>;
}

/** Every RPC program has this procedure, which does nothing. */
const PING = 0;

/** Answers the calls on one connection, in order, until it ends. */
export async function answerCalls(socket: Socket, service: RpcService): Promise<void> {
  const records = new RecordReader(new ByteStream(socket, 'the client'));
  for (;;) {
    const args = await records.next(NO_DEADLINE);
    const xid = args.word();
    args.skipWords(2); // That it is a call, and the version of RPC.
    const [program, version, procedure] = [args.word(), args.word(), args.word()];
    skipAuthentication(args);
    skipAuthentication(args);
    const outcome = await outcomeOf(service, program, { version, procedure, args });
    await service.send(encodeRecord([xid, MESSAGE.reply, ACCEPTED, ...NO_AUTHENTICATION, ...outcome]), procedure);
  }
}

async function outcomeOf(service: RpcService, program: number, call: RpcCall): Promise<XdrValue[]> {
  const { version: lowest, highestVersion: highest = lowest } = service;
  if (program !== service.program) return [STATUS.noProgram];
  if (call.version < lowest || call.version > highest) return [STATUS.wrongVersion, lowest, highest];
  const results = call.procedure === PING ? [] : await service.answer(call);
  return results ? [STATUS.success, ...results] : [STATUS.noProcedure];
}
