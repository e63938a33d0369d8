import { describe, expect, test, vi } from 'vitest';
import { serveDevice } from '../../instruments/simulator/servers/serve.ts';
import { findLink } from '../../instruments/transports/find-link.ts';
import { parseResource, resourceText } from '../../instruments/transports/resource.ts';
import { deadPort, rawServer, words } from '../support/raw-server.ts';
import { bytes, closedAfterTest, scriptedDevice } from '../support/scripted-device.ts';

// These addresses are only read, never contacted.
test.each([
  ['tcpip0::192.0.2.1::5025::socket', { kind: 'socket', host: '192.0.2.1', port: 5025 }],
  [' "192.0.2.1:9001" ', { kind: 'socket', host: '192.0.2.1', port: 9001 }],
  ['TCPIP::[fe80::1%eth0]::5025::SOCKET', { kind: 'socket', host: 'fe80::1%eth0', port: 5025 }],
  ['TCPIP::sa.example', { kind: 'vxi11', host: 'sa.example', device: 'inst0' }],
  ['TCPIP::sa.example::INSTR', { kind: 'vxi11', host: 'sa.example', device: 'inst0' }],
  ['TCPIP0::sa.example::INST1::INSTR', { kind: 'vxi11', host: 'sa.example', device: 'inst1' }],
  ['TCPIP::sa.example::gpib0,18::INSTR', { kind: 'vxi11', host: 'sa.example', device: 'gpib0,18' }],
  ['TCPIP::sa.example,1024::INSTR', { kind: 'vxi11', host: 'sa.example', device: 'inst0', port: 1024 }],
  ['TCPIP::sa.example::HiSLIP0', { kind: 'hislip', host: 'sa.example', device: 'hislip0', port: 4880 }],
  ['TCPIP::sa.example::hislip1,4881::INSTR', { kind: 'hislip', host: 'sa.example', device: 'hislip1', port: 4881 }],
  [
    'USB0::0x0957::0x0A0B::MY1::0::INSTR',
    { kind: 'usbtmc', vendorId: 2391, productId: 2571, serial: 'MY1', interfaceNumber: 0 },
  ],
  ['USB::2391::2571::123', { kind: 'usbtmc', vendorId: 2391, productId: 2571, serial: '123' }],
  ['USB::0x0957::0x0A0B::INSTR', { kind: 'usbtmc', vendorId: 2391, productId: 2571 }],
  ['ASRL3::INSTR', { kind: 'serial', path: 'COM3' }],
  ['com12', { kind: 'serial', path: 'COM12' }],
  ['COM3:', { kind: 'serial', path: 'COM3' }],
  ['\\\\.\\COM12', { kind: 'serial', path: 'COM12' }],
  ['/dev/cu.usbmodem4001', { kind: 'serial', path: '/dev/cu.usbmodem4001' }],
  ['ASRL/dev/ttyUSB0::9600::INSTR', { kind: 'serial', path: '/dev/ttyUSB0', baudRate: 9600 }],
  ['GPIB0::18::INSTR', { kind: 'visa', name: 'GPIB0::18::INSTR' }],
  ['visa:MyAnalyzer', { kind: 'visa', name: 'MyAnalyzer' }],
])('%s is read, and written so that it reads the same', (resource, address) => {
  expect(parseResource(resource)).toEqual(address);
  expect(parseResource(resourceText(address))).toEqual(address);
});

test.each([
  ['K-N9020A-12345.example', 'K-N9020A-12345.example'],
  ['192.000.002.020', '192.0.2.20'],
  ['http://192.0.2.20/', '192.0.2.20'],
  ['2001:db8::1', '2001:db8::1'],
])('%s is the host %s', (resource, host) => expect(parseResource(resource)).toEqual({ kind: 'host', host }));

test.each([
  '',
  'my analyzer',
  '5025',
  '192.0.2',
  '192.0.2.256',
  'TCPIP::sa.example::SOCKET',
  'TCPIP::sa.example::5025::INSTR',
  'TCPIP::sa.example::70000::SOCKET',
  'sa.example:0',
  'USB::0x0957::INSTR',
])('%j is refused', (resource) => {
  expect(() => parseResource(resource)).toThrow(expect.objectContaining({ code: 'usage' }));
});

describe('a bare host', () => {
  /** A host that offers these links, each on a port of our own. */
  async function hostWith(...offered) {
    const served = async (link) => closedAfterTest(await serveDevice(scriptedDevice(), { link })).port;
    const corePort = await served('vxi11');
    const mapper = await rawServer((socket) =>
      socket.on('data', (call) =>
        socket.write(bytes(words(2 ** 31 + 28), call.subarray(4, 8), words(1, 0, 0, 0, 0, corePort))),
      ),
    );
    const heard = [];
    const raw = await rawServer((socket) => socket.on('data', (data) => heard.push(data)));
    const ports = {
      portMapper: offered.includes('vxi11') ? mapper.port : await deadPort(),
      hislip: offered.includes('hislip') ? await served('hislip') : await deadPort(),
      sockets: offered.includes('socket') ? [raw.port] : [],
    };
    return { raw, heard, find: async () => closedAfterTest(await findLink('127.0.0.1', {}, ports)) };
  }

  test.each([['vxi11', 'hislip'], ['hislip']])(
    'is reached by %s, and its raw socket is left alone',
    async (...offered) => {
      const host = await hostWith(...offered, 'socket');
      expect((await host.find()).kind).toBe(offered[0]);
      expect(host.raw.sockets).toEqual([]);
    },
  );

  test('is reached by its raw socket last, with nothing sent to find out', async () => {
    const host = await hostWith('socket');
    const link = await host.find();
    expect(link.resource).toBe(host.raw.resource);
    await link.write(bytes('first\n'), 5000);
    await vi.waitUntil(() => host.heard.length > 0, 5000);
    expect(bytes(...host.heard).toString()).toBe('first\n');
  });

  test('that offers nothing gets one message', async () => {
    const message = expect.stringMatching(/^No instrument answers at 127.0.0.1 .* Check the address/);
    await expect((await hostWith()).find()).rejects.toMatchObject({ code: 'disconnected', message });
  });
});
