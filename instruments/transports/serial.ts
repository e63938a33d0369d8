import { promisify } from 'node:util';
import { BdacheckError, messageOf } from '../../src/errors.ts';
import { ByteStream } from './byte-stream.ts';
import { deadlineIn } from './deadline.ts';
import type { Attached, Link } from './link.ts';
import { optionalPackage } from './optional-package.ts';
import { resourceText, type SerialAddress } from './resource.ts';

/** The tinySA's rate. A port that is really USB ignores it. */
const DEFAULT_BAUD_RATE = 115_200;

const CAUSES: [RegExp, string][] = [
  [/no such file|not found/i, 'there is no such port. Check the cable; `bdacheck instruments` lists the ports'],
  [/permission denied/i, 'permission is denied. On Linux, add yourself to the group "dialout" and log in again'],
  [/access denied|busy|lock/i, 'another program has it open. Close that program'],
];

export async function openSerial(address: SerialAddress): Promise<Link> {
  const { SerialPort } = await optionalPackage('serialport', () => import('serialport'));
  const port = new SerialPort({ path: address.path, baudRate: address.baudRate ?? DEFAULT_BAUD_RATE, autoOpen: false });
  try {
    await promisify(port.open).call(port);
  } catch (error) {
    const cause = CAUSES.find(([said]) => said.test(messageOf(error)))?.[1] ?? messageOf(error);
    throw new BdacheckError('disconnected', `Cannot open ${address.path}: ${cause}.`, { cause: error });
  }
  const stream = new ByteStream(port, address.path);
  return {
    resource: resourceText(address),
    kind: 'serial',
    marksEnd: false,
    write: (message, timeoutMs) => stream.write(message, timeoutMs),
    read: async (timeoutMs) => ({ bytes: await stream.some(deadlineIn(timeoutMs)), end: false }),
    async close() {
      // Destroying the stream alone would leave the port open and locked.
      await new Promise((resolve) => port.close(resolve));
      stream.close();
    },
  };
}

/** Ports that are USB devices. Linux also lists dozens of ports that are not there, which this leaves out. */
export async function listSerial(): Promise<Attached[]> {
  const { SerialPort } = await optionalPackage('serialport', () => import('serialport'));
  const ports = await SerialPort.list();
  return ports
    .filter(({ path, vendorId }) => vendorId !== undefined || !/^\/dev\/ttyS\d/.test(path))
    .map(({ path, vendorId, productId, manufacturer }) => {
      const mayBeTinySa = `${vendorId}:${productId}` === '0483:5740';
      const description = mayBeTinySa ? 'tinySA or NanoVNA' : (manufacturer ?? 'Serial port');
      return { resource: resourceText({ kind: 'serial', path }), description };
    });
}
