import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A loopback server for the length of a test. `serve(socket, n)` gets each connection, counted from 0. */
export async function rawServer(serve) {
  const sockets = [];
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => {});
    serve(socket, sockets.push(socket) - 1);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  const { port } = server.address();
  return { port, sockets, resource: `TCPIP::127.0.0.1::${port}::SOCKET` };
}

/** A port of our own on which nothing is spoken: it hangs up at once. */
export async function deadPort() {
  return (await rawServer((socket) => socket.destroy())).port;
}

/** Calls `take` with each whole message. `lengthOf` gives the first one's length, or 0 while it cannot tell. */
export function onMessages(socket, lengthOf, take) {
  let unread = Buffer.alloc(0);
  socket.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (let length = lengthOf(unread); length > 0 && length <= unread.length; length = lengthOf(unread)) {
      const message = unread.subarray(0, length);
      unread = unread.subarray(length);
      take(message);
    }
  });
}

export function onLines(socket, take) {
  onMessages(
    socket,
    (unread) => unread.indexOf('\n') + 1,
    (line) => take(line.toString('latin1').trim()),
  );
}

/** Big-endian 32-bit words. */
export function words(...values) {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, 4 * index);
  return bytes;
}
