import { deadlineIn } from './deadline.ts';
import type { Link, LinkOptions } from './link.ts';
import { resourceText, type SocketAddress } from './resource.ts';
import { connectTcp } from './tcp.ts';

export async function openSocket(address: SocketAddress, options: LinkOptions): Promise<Link> {
  const stream = await connectTcp(address.host, address.port, options);
  return {
    resource: resourceText(address),
    kind: 'socket',
    marksEnd: false,
    write: (message, timeoutMs) => stream.write(message, timeoutMs),
    read: async (timeoutMs) => ({ bytes: await stream.some(deadlineIn(timeoutMs)), end: false }),
    close: async () => stream.close(),
  };
}
