import { BdacheckError, messageOf, throwIfStopped } from '../../src/errors.ts';
import type { Link, LinkOptions } from './link.ts';
import { type Address, parseResource } from './resource.ts';
import { openSocket } from './socket.ts';
import { tracedLink } from './traced-link.ts';

/** Opens the link that a resource string names. For a bare host, it finds the link that answers. */
export async function openLink(resource: string, options: LinkOptions = {}): Promise<Link> {
  throwIfStopped(options.signal);
  const address = parseResource(resource);
  try {
    const link = await openAddress(address, options);
    return options.traceIo ? tracedLink(link, options.traceIo) : link;
  } catch (error) {
    options.traceIo?.(`! ${messageOf(error)}`);
    throw error;
  }
}

function openAddress(address: Address, options: LinkOptions): Promise<Link> {
  if (address.kind === 'socket') return openSocket(address, options);
  throw new BdacheckError('usage', 'Only a raw socket can be opened: TCPIP::host::port::SOCKET.');
}
