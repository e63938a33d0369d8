import { isIPv6 } from 'node:net';
import { BdacheckError } from '../../src/errors.ts';

export interface SocketAddress {
  kind: 'socket';
  host: string;
  port: number;
}

export interface Vxi11Address {
  kind: 'vxi11';
  host: string;
  device: string;
  /** Left out, the port mapper is asked. */
  port?: number;
}

export interface HislipAddress {
  kind: 'hislip';
  host: string;
  device: string;
  port: number;
}

export interface UsbAddress {
  kind: 'usbtmc';
  vendorId: number;
  productId: number;
  /** Left out, it is the only such instrument that is plugged in. */
  serial?: string;
  interfaceNumber?: number;
}

export interface SerialAddress {
  kind: 'serial';
  path: string;
  baudRate?: number;
}

export interface VisaAddress {
  kind: 'visa';
  name: string;
}

export type LinkAddress = SocketAddress | Vxi11Address | HislipAddress | UsbAddress | SerialAddress | VisaAddress;

/** A bare host does not say which link to use. */
export type Address = LinkAddress | { kind: 'host'; host: string };

export const HISLIP_PORT = 4880;

const HOST = String.raw`(\[[\da-f:.]+(?:%[\w.-]+)?\]|[\w.-]+)`;
const USB_ID = String.raw`(0x[\da-f]{1,4}|\d{1,5})`;

type Reader = (parts: (string | undefined)[]) => Address;

/** The first that matches is taken. */
const FORMS: [pattern: string, read: Reader][] = [
  ['visa:+([!-~]+)', ([name = '']) => ({ kind: 'visa', name })],
  [String.raw`((?:GPIB|GPIB-VXI|VXI|PXI)\d*::[!-~]+)`, ([name = '']) => ({ kind: 'visa', name })],
  [String.raw`TCPIP\d*::${HOST}::(\d+)::SOCKET`, socketAddress],
  [String.raw`TCPIP\d*::${HOST}::(hislip\d+)(?:,(\d+))?(?:::INSTR)?`, hislipAddress],
  [String.raw`TCPIP\d*::${HOST}(?:,(\d+))?(?:::(?!INSTR$|SOCKET$)([a-z][\w,]*))?(?:::INSTR)?`, vxi11Address],
  [String.raw`USB\d*::${USB_ID}::${USB_ID}(?:::(?!INSTR$|RAW$)([^:]*)(?:::(\d+))?)?(?:::INSTR)?`, usbAddress],
  [String.raw`ASRL(\d+|COM\d+|/.+?)(?:::(\d+))?(?:::INSTR)?`, serialAddress],
  [String.raw`(?:\\\\\.\\)?(COM\d+|/.+?):?`, serialAddress],
  [String.raw`${HOST}:(\d+)`, socketAddress],
  // The address of the instrument's web page, pasted from a browser.
  [`(?:https?://)?${HOST}/?`, ([host]) => ({ kind: 'host', host: hostOf(host) })],
];

/** Reads a VISA resource string, a host name or address with or without a port, or the name of a serial port. */
export function parseResource(resource: string): Address {
  const text = resource.trim().replace(/^(["'])(.*)\1$/, '$2');
  if (isIPv6(text)) return { kind: 'host', host: text };
  for (const [pattern, read] of FORMS) {
    const match = new RegExp(`^${pattern}$`, 'i').exec(text);
    if (match) return read(match.slice(1));
  }
  throw new BdacheckError(
    'usage',
    `"${resource}" does not name an instrument. Give its address (192.168.1.20), its serial port (COM3, /dev/ttyACM0) ` +
      'or a VISA resource string (TCPIP::192.168.1.20::5025::SOCKET). `bdacheck instruments` lists what is attached.',
  );
}

/** The resource string that `parseResource` reads back as this address. */
export function resourceText(address: LinkAddress): string {
  switch (address.kind) {
    case 'socket':
      return `TCPIP::${hostText(address.host)}::${address.port}::SOCKET`;
    case 'vxi11':
      return `TCPIP::${hostText(address.host)}${address.port ? `,${address.port}` : ''}::${address.device}::INSTR`;
    case 'hislip': {
      const port = address.port === HISLIP_PORT ? '' : `,${address.port}`;
      return `TCPIP::${hostText(address.host)}::${address.device}${port}::INSTR`;
    }
    case 'usbtmc': {
      const { vendorId, productId, serial = '', interfaceNumber } = address;
      const rest = interfaceNumber === undefined ? [serial].filter(Boolean) : [serial, interfaceNumber];
      return ['USB', usbIdText(vendorId), usbIdText(productId), ...rest, 'INSTR'].join('::');
    }
    case 'serial':
      return `ASRL${address.path.replace(/^COM/, '')}${address.baudRate ? `::${address.baudRate}` : ''}::INSTR`;
    case 'visa':
      return /^GPIB\d*::/i.test(address.name) ? address.name : `visa:${address.name}`;
  }
}

function socketAddress([host, port]: (string | undefined)[]): Address {
  return { kind: 'socket', host: hostOf(host), port: portOf(port) };
}

function hislipAddress([host, device = '', port]: (string | undefined)[]): Address {
  return { kind: 'hislip', host: hostOf(host), device: device.toLowerCase(), port: port ? portOf(port) : HISLIP_PORT };
}

function vxi11Address([host, port, device = 'inst0']: (string | undefined)[]): Address {
  const name = device.replace(/^inst(?=\d)/i, 'inst');
  return { kind: 'vxi11', host: hostOf(host), device: name, port: port ? portOf(port) : undefined };
}

function usbAddress([vendor, product, serial, interfaceNumber]: (string | undefined)[]): Address {
  return {
    kind: 'usbtmc',
    vendorId: Number(vendor),
    productId: Number(product),
    serial: serial || undefined,
    interfaceNumber: interfaceNumber ? Number(interfaceNumber) : undefined,
  };
}

function serialAddress([name = '', baudRate]: (string | undefined)[]): Address {
  const path = name.replace(/^(?:COM)?(\d+)$/i, 'COM$1');
  return { kind: 'serial', path, baudRate: baudRate ? Number(baudRate) : undefined };
}

function hostOf(text = ''): string {
  if (!/^[\d.]+$/.test(text)) return text.replace(/^\[(.*)\]$/, '$1');
  // The system would read 192.168.1 as 192.168.0.1, and the 020 of a padded address on a screen as octal 16.
  const parts = text.split('.').map(Number);
  if (!/^\d+(\.\d+){3}$/.test(text) || parts.some((part) => part > 255)) {
    throw new BdacheckError(
      'usage',
      `${text} is not an address: an address is four numbers up to 255, such as 192.168.1.20.`,
    );
  }
  return parts.join('.');
}

function hostText(host: string): string {
  return host.includes(':') ? `[${host}]` : host;
}

function portOf(text: string | undefined): number {
  const port = Number(text);
  if (port >= 1 && port <= 65535) return port;
  throw new BdacheckError('usage', `${text} is not a port: ports run from 1 to 65535.`);
}

function usbIdText(id: number): string {
  return `0x${id.toString(16).toUpperCase().padStart(4, '0')}`;
}
