import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A loopback relay in front of an instrument's socket, standing for a LAN cable that can be pulled. */
export async function cableTo(resource) {
  const port = Number(/::(\d+)::SOCKET/i.exec(resource)[1]);
  const sockets = new Set();
  let pulled = false;
  let pullAt = null;
  let alter = (text) => text;
  const pull = () => {
    pulled = true;
    for (const socket of sockets) socket.destroy();
  };
  const server = createServer({ noDelay: true }, (near) => {
    if (pulled) return near.destroy();
    const far = connect({ port, host: '127.0.0.1', noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('error', () => {}).on('close', () => sockets.delete(from) && to.destroy());
    }
    far.pipe(near);
    near.setEncoding('latin1').on('data', (text) => {
      far.write(alter(text), 'latin1');
      if (pullAt?.test(text)) setImmediate(pull);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    resource: `TCPIP::127.0.0.1::${server.address().port}::SOCKET`,
    /** Pulls it just after a command that matches has gone through. */
    pullAfter(command) {
      pullAt = command;
    },
    /** Changes the commands on their way, as to have the simulator wired otherwise than was asked. */
    alter(change = (text) => text) {
      alter = change;
    },
    plug() {
      [pulled, pullAt] = [false, null];
    },
    close() {
      pull();
      server.close();
    },
  };
}
