import { CORE, GET_PORT, PORT_MAPPER, TCP } from '../../transports/vxi11-protocol.ts';
import type { XdrValue } from '../../transports/xdr.ts';
import { type Cable, LOOPBACK, send } from './cable.ts';
import { answerCalls, type RpcCall } from './rpc-server.ts';

/** Programs that are built on libtirpc, such as lxi-tools, ask in version 4 (rpcbind, RFC 1833). */
const RPCBIND_VERSION = 4;

/** Tells clients over TCP where the VXI-11 core channel is. Gives the port taken. */
export function servePortMapper(cable: Cable, port: number, corePort: number): Promise<number> {
  return cable.listen(port, (socket) =>
    answerCalls(socket, {
      ...PORT_MAPPER,
      highestVersion: RPCBIND_VERSION,
      answer: async (call) => (call.procedure === GET_PORT ? lookUp(call, corePort) : undefined),
      send: (reply) => send(socket, reply),
    }),
  );
}

function lookUp({ version, args }: RpcCall, corePort: number): XdrValue[] {
  const [program, programVersion] = [args.word(), args.word()];
  const isCore = program === CORE.program && programVersion === CORE.version;
  if (version === PORT_MAPPER.version) return [isCore && args.word() === TCP ? corePort : 0];
  // The later versions answer with an address that ends in the two bytes of the port.
  return [isCore && args.bytes().toString() === 'tcp' ? `${LOOPBACK}.${corePort >> 8}.${corePort & 0xff}` : ''];
}
