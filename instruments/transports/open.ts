import { messageOf, throwIfStopped } from '../../src/errors.ts';
import { findLink } from './find-link.ts';
import { openHislip } from './hislip.ts';
import type { Link, LinkOptions } from './link.ts';
import { type Address, parseResource, resourceText, type UsbAddress } from './resource.ts';
import { openSerial } from './serial.ts';
import { openSocket } from './socket.ts';
import { tracedLink } from './traced-link.ts';
import { openUsbtmc } from './usbtmc.ts';
import { openVisa } from './visa.ts';
import { openVxi11 } from './vxi11.ts';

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
  switch (address.kind) {
    case 'host':
      return findLink(address.host, options);
    case 'socket':
      return openSocket(address, options);
    case 'vxi11':
      return openVxi11(address, options);
    case 'hislip':
      return openHislip(address, options);
    case 'usbtmc':
      return openUsb(address, options);
    case 'serial':
      return openSerial(address);
    case 'visa':
      return openVisa(address, options);
  }
}

/** Where a VISA library is installed, above all on Windows, its driver holds the device and only it can get through. */
async function openUsb(address: UsbAddress, options: LinkOptions): Promise<Link> {
  try {
    return await openUsbtmc(address);
  } catch (error) {
    return openVisa({ kind: 'visa', name: resourceText(address) }, options).catch(() => Promise.reject(error));
  }
}
