import type { Socket } from 'node:net';
import { ByteStream } from '../../transports/byte-stream.ts';
import { NO_DEADLINE } from '../../transports/deadline.ts';
import { resourceText } from '../../transports/resource.ts';
import { type Cable, type Listening, LOOPBACK } from './cable.ts';
import { bareLine, clientOn, type DeviceQueue, MAX_MESSAGE_BYTES } from './device-queue.ts';

/** Serves a device on a raw socket. */
export async function serveSocket(queue: DeviceQueue, cable: Cable, port: number): Promise<Listening> {
  const taken = await cable.listen(port, (socket) => converse(socket, queue, cable));
  return { port: taken, resource: resourceText({ kind: 'socket', host: LOOPBACK, port: taken }) };
}

async function converse(socket: Socket, queue: DeviceQueue, cable: Cable): Promise<void> {
  const stream = new ByteStream(socket, 'the client');
  const client = clientOn(socket);
  let unfinished = '';
  while (unfinished.length <= MAX_MESSAGE_BYTES) {
    const arrived = await stream.some(NO_DEADLINE);
    const lines = (unfinished + arrived.toString('latin1')).split(queue.device.terminator);
    unfinished = lines.pop() ?? '';
    for (const line of lines) {
      const reply = await queue.submit(client, bareLine(line));
      if (reply) await cable.deliver(socket, reply);
    }
  }
}
