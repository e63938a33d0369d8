/// <reference types="w3c-web-usb" />
import { BdacheckError, messageOf } from '../../src/errors.ts';
import type { Attached } from './link.ts';
import { optionalPackage } from './optional-package.ts';
import { resourceText, type UsbAddress } from './resource.ts';

interface Endpoint {
  endpointNumber: number;
  direction: string;
  type: string;
  packetSize: number;
}

interface UsbInterface {
  interfaceNumber: number;
  alternate: { interfaceClass: number; interfaceSubclass: number; endpoints: Endpoint[] };
}

interface ControlRequest {
  requestType: 'class';
  recipient: 'interface' | 'endpoint';
  request: number;
  value: number;
  index: number;
}

/** What we use of the `usb` package's device. Its own types leave out the time-outs that its transfers take. */
export interface UsbDevice {
  readonly vendorId: number;
  readonly productId: number;
  /** Reading any of these four may open the device, and so may throw. */
  readonly serialNumber?: string | null;
  readonly manufacturerName?: string | null;
  readonly productName?: string | null;
  readonly configuration?: { interfaces: UsbInterface[] } | null;
  open(): Promise<void>;
  close(): Promise<void>;
  claimInterface(interfaceNumber: number): Promise<void>;
  releaseInterface(interfaceNumber: number): Promise<void>;
  detachKernelDriver(interfaceNumber: number): Promise<void>;
  attachKernelDriver(interfaceNumber: number): Promise<void>;
  clearHalt(direction: 'in' | 'out', endpointNumber: number): Promise<void>;
  transferIn(endpointNumber: number, length: number, timeoutMs: number): Promise<{ data?: DataView }>;
  transferOut(endpointNumber: number, data: Uint8Array<ArrayBuffer>, timeoutMs: number): Promise<unknown>;
  controlTransferIn(request: ControlRequest, length: number, timeoutMs: number): Promise<{ data?: DataView }>;
}

/** A USBTMC interface that is ours until it is released. */
export interface ClaimedInterface {
  device: UsbDevice;
  interfaceNumber: number;
  bulkIn: Endpoint;
  bulkOut: Endpoint;
  /** It never throws. */
  release(): Promise<void>;
}

export const RIGOL = 0x1ab1;
/** Devices of these makers are listed even when the system does not let us look for their USBTMC interface. */
const MAKERS = new Map([
  [0x0957, 'Agilent'],
  [0x2a8d, 'Keysight'],
  [0x0aad, 'Rohde & Schwarz'],
  [0x0b5b, 'Anritsu'],
  [0xf4ec, 'Siglent'],
  [RIGOL, 'Rigol'],
]);
const USBTMC = { interfaceClass: 0xfe, interfaceSubclass: 3 };

const CURES: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'Close other programs that use it, and allow access with a udev rule (see docs/links.md).',
  win32: "Install the maker's VISA library, or give the device the WinUSB driver (see docs/links.md).",
};

export async function claimUsbtmc(address: UsbAddress): Promise<ClaimedInterface> {
  const device = await findDevice(address);
  try {
    await device.open();
    return await claim(device, address.interfaceNumber);
  } catch (error) {
    await device.close().catch(() => undefined);
    const cure = CURES[process.platform] ?? 'Close other programs that use it.';
    throw new BdacheckError('instrument', `Cannot open ${resourceText(address)}: ${messageOf(error)}. ${cure}`, {
      cause: error,
    });
  }
}

export async function listUsbtmc(): Promise<Attached[]> {
  return (await usbDevices()).flatMap((device) => {
    const { vendorId, productId } = device;
    const interfaces = ifReadable(() => usbtmcInterfaces(device));
    if (interfaces ? interfaces.length === 0 : !MAKERS.has(vendorId)) return [];
    const maker = ifReadable(() => device.manufacturerName) ?? MAKERS.get(vendorId);
    const words = [maker, ifReadable(() => device.productName), interfaces ? '' : '(no access: see docs/links.md)'];
    const resource = resourceText({ kind: 'usbtmc', vendorId, productId, serial: serialOf(device) });
    return [{ resource, description: words.filter(Boolean).join(' ') || 'USB instrument' }];
  });
}

async function usbDevices(): Promise<UsbDevice[]> {
  const { usb } = await optionalPackage('usb', () => import('usb'));
  return usb.getDevices();
}

async function findDevice(address: UsbAddress): Promise<UsbDevice> {
  const [device, another] = (await usbDevices()).filter(
    (found) =>
      found.vendorId === address.vendorId &&
      found.productId === address.productId &&
      (!address.serial || serialOf(found)?.toUpperCase() === address.serial.toUpperCase()),
  );
  const name = resourceText(address);
  const hint = '`bdacheck instruments` lists what is attached.';
  if (!device) throw new BdacheckError('disconnected', `${name} is not plugged in, or is switched off. ${hint}`);
  if (another) throw new BdacheckError('usage', `${name} fits several instruments. Add the serial number; ${hint}`);
  return device;
}

async function claim(device: UsbDevice, wantedNumber: number | undefined): Promise<ClaimedInterface> {
  const found = usbtmcInterfaces(device).find(
    (each) => each.interfaceNumber === (wantedNumber ?? each.interfaceNumber),
  );
  const bulk = found?.alternate.endpoints.filter(({ type }) => type === 'bulk') ?? [];
  const bulkIn = bulk.find(({ direction }) => direction === 'in');
  const bulkOut = bulk.find(({ direction }) => direction === 'out');
  if (!found || !bulkIn || !bulkOut) throw new Error('it has no USBTMC interface');
  const { interfaceNumber } = found;

  // Linux gives the interface to its own usbtmc driver. Elsewhere, or if it has not, this fails and does no harm.
  const detached = await succeeds(device.detachKernelDriver(interfaceNumber));
  await device.claimInterface(interfaceNumber);
  async function release(): Promise<void> {
    await succeeds(device.releaseInterface(interfaceNumber));
    if (detached) await succeeds(device.attachKernelDriver(interfaceNumber));
    await succeeds(device.close());
  }
  return { device, interfaceNumber, bulkIn, bulkOut, release };
}

function usbtmcInterfaces(device: UsbDevice): UsbInterface[] {
  return (device.configuration?.interfaces ?? []).filter(
    ({ alternate }) =>
      alternate.interfaceClass === USBTMC.interfaceClass && alternate.interfaceSubclass === USBTMC.interfaceSubclass,
  );
}

function serialOf(device: UsbDevice): string | undefined {
  return ifReadable(() => device.serialNumber?.replaceAll('\0', '').trim()) || undefined;
}

function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function succeeds(work: Promise<unknown>): Promise<boolean> {
  return work.then(
    () => true,
    () => false,
  );
}
