import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { listAttached, searchLan } from '../../instruments/discovery.ts';
import { bytes, closedAfterTest, scriptedDevice } from '../support/scripted-device.ts';
import { plugUsb } from '../support/usb-stand-in.ts';

const u16 = (value) => [value >> 8, value & 0xff];
const labels = (parts) => bytes(...parts.flatMap((part) => [[part.length], part]));
const dnsName = (name) => labels([...name.split('.'), '']);
const record = (name, type, data) => bytes(dnsName(name), u16(type), u16(1), [0, 0, 0, 120], u16(data.length), data);

function announcement({ service, name, address, port, txt = [''] }) {
  const [type, host] = [`_${service}._tcp.local`, `host${address.at(-1)}.local`];
  const records = [
    record(type, 12, dnsName(`${name}.${type}`)),
    record(`${name}.${type}`, 33, bytes(u16(0), u16(0), u16(port), dnsName(host))),
    record(`${name}.${type}`, 16, labels(txt)),
    record(host, 1, address),
  ];
  return bytes(u16(0), u16(0x8400), u16(0), u16(records.length), u16(0), u16(0), ...records);
}

/** Stands in for the UDP socket, so that nothing reaches a network. It answers the services that are asked for. */
function network(services, bindError = undefined) {
  const socket = Object.assign(new EventEmitter(), {
    isClosed: false,
    bind: (_port, _address, done) => setImmediate(() => (bindError ? socket.emit('error', bindError) : done())),
    send(query, _offset, _length, _port, _address, done) {
      for (const each of services.filter(({ service }) => query.includes(dnsName(`_${service}._tcp.local`)))) {
        socket.emit('message', announcement(each), { address: each.address.join('.'), port: 5353 });
      }
      done();
    },
    close() {
      socket.isClosed = true;
    },
  });
  return socket;
}

test('each instrument on the LAN is listed once, by its best link', async () => {
  const txt = ['Manufacturer=Rigol', 'Model=DSA815', 'SerialNumber=77'];
  const wired = network([
    { service: 'scpi-raw', name: 'DSA', address: [192, 0, 2, 1], port: 5555, txt },
    { service: 'vxi-11', name: 'DSA', address: [192, 0, 2, 1], port: 111, txt },
    { service: 'lxi', name: 'Generator', address: [192, 0, 2, 2], port: 80 },
    { service: 'ipp', name: 'Printer', address: [192, 0, 2, 3], port: 631 },
  ]);
  const wireless = network([{ service: 'hislip', name: 'FSV', address: [192, 0, 2, 4], port: 4880 }]);
  expect(await searchLan({ waitMs: 100 }, [{ socket: wired }, { socket: wireless }])).toEqual([
    { resource: 'TCPIP::192.0.2.1::inst0::INSTR', description: 'Rigol DSA815 77' },
    { resource: 'TCPIP::192.0.2.4::hislip0::INSTR', description: 'FSV' },
    { resource: '192.0.2.2', description: 'Generator' },
  ]);
  expect([wired.isClosed, wireless.isClosed]).toEqual([true, true]);
});

test('a search that cannot start says so', async () => {
  const socket = network([], Object.assign(new Error('bind EADDRINUSE'), { code: 'EADDRINUSE' }));
  await expect(searchLan({ waitMs: 100 }, [{ socket }])).rejects.toThrow(/Cannot search the LAN \(bind EADDRINUSE\)/);
});

test('a search can be stopped', async () => {
  const socket = network([]);
  const search = searchLan({ waitMs: 3_600_000, signal: AbortSignal.timeout(20) }, [{ socket }]);
  await expect(search).rejects.toMatchObject({ code: 'stopped' });
  expect(socket.isClosed).toBe(true);
});

test('what is attached is listed without a command to any of it', async () => {
  const ports = [{ path: '/dev/ttyS0' }, { path: 'COM4', vendorId: '0483', productId: '5740' }];
  vi.doMock('serialport', () => ({ SerialPort: { list: async () => ports } }));
  vi.stubEnv('BDACHECK_VISA_LIBRARY', 'no-such-library');
  const device = scriptedDevice();
  closedAfterTest(plugUsb(device));
  expect(await listAttached()).toEqual({
    instruments: [
      { resource: 'USB::0xF4EC::0x1300::STANDIN1::INSTR', description: 'Stand-in Analyzer' },
      { resource: 'ASRL4::INSTR', description: 'tinySA or NanoVNA' },
    ],
    notes: [expect.stringMatching(/^GPIB not searched: BDACHECK_VISA_LIBRARY names no-such-library/)],
  });
  expect(device.heard).toEqual([]);
});
