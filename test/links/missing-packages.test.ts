import { expect, test, vi } from 'vitest';
import { listAttached, searchLan } from '../../instruments/discovery.ts';
import { serveDevice } from '../../instruments/simulator/servers/serve.ts';
import { openLink } from '../../instruments/transports/open.ts';
import { closedAfterTest, IDENTITY, openSession, scriptedDevice } from '../support/scripted-device.ts';

for (const name of ['usb', 'serialport', 'koffi', 'bonjour-service']) {
  vi.doMock(name, () => Promise.reject(new Error('Cannot find package')));
}

test.each([
  ['USB::0x0957::0x0A0B::NONE::INSTR', 'usb'],
  ['/no/such/port', 'serialport'],
  ['GPIB0::18::INSTR', 'koffi'],
])('%s says to install %s', async (resource, name) => {
  await expect(openLink(resource)).rejects.toThrow(`npm install ${name}`);
});

test('the lists say what to install', async () => {
  const notes = ['usb', 'serialport', 'koffi'].map((name) => expect.stringContaining(`npm install ${name}`));
  expect(await listAttached()).toEqual({ instruments: [], notes });
  await expect(searchLan({}, [])).rejects.toThrow('npm install bonjour-service');
});

test('the LAN links work without any of them', async () => {
  const served = closedAfterTest(await serveDevice(scriptedDevice(), { link: 'vxi11' }));
  expect(await (await openSession(served.resource)).identify()).toBe(IDENTITY);
});
