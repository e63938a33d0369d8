import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { SERVED_LINKS, serveDevice } from '../../instruments/simulator/servers/serve.ts';
import { deadPort } from '../support/raw-server.ts';
import { closedAfterTest, IDENTITY, openSession, scriptedDevice } from '../support/scripted-device.ts';

const serve = async (device, options) => closedAfterTest(await serveDevice(device, options));

test('a script that sends its lines and stops sending still gets its replies', async () => {
  const { port } = await serve(scriptedDevice(), { link: 'socket' });
  expect(await text(connect(port, '127.0.0.1').end('ECHO? a\r\nFREQ 1\nECHO? b\n'))).toBe('a\nb\n');
});

test.each(SERVED_LINKS)('a client that talks nonsense by %s is cut off, and the next is served', async (link) => {
  const { port, resource } = await serve(scriptedDevice(), { link });
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  socket.resume().write(Buffer.alloc(100_000, 'z'));
  await vi.waitUntil(() => socket.destroyed, 10_000);
  expect(await (await openSession(resource)).identify()).toBe(IDENTITY);
});

test('a wait that was begun for a client who has left does not hold up the next', async () => {
  const device = scriptedDevice();
  const { port, resource } = await serve(device, { link: 'socket' });
  const gone = connect(port, '127.0.0.1').end('WAIT?\n');
  await vi.waitUntil(() => device.heard.includes('WAIT?'), 5000);
  expect(await (await openSession(resource)).identify()).toBe(IDENTITY);
  await once(gone.destroy(), 'close');
});

test('a port that is taken is told as such', async () => {
  const port = await deadPort();
  await expect(serveDevice(scriptedDevice(), { link: 'vxi11', portMapperPort: port })).rejects.toThrow(/it is in use/);
});

test('the same seed gives the same faults, and no fault gives a wrong reply', async () => {
  async function faultsOf(seed) {
    const met = [];
    const faults = {
      seed,
      dropRate: 0.2,
      stallRate: 0.2,
      stallMs: 2,
      splitRate: 0.2,
      onFault: (fault) => met.push(fault),
    };
    const session = await openSession((await serve(scriptedDevice(), { link: 'hislip', faults })).resource);
    for (let count = 0; count < 20; count++) {
      const reply = await session.query(`ECHO? ${count}`).catch(({ code }) => code);
      expect([String(count), 'disconnected']).toContain(reply);
    }
    return met;
  }
  const met = await faultsOf(1);
  expect(new Set(met)).toEqual(new Set(['drop', 'stall', 'split']));
  expect(await faultsOf(1)).toEqual(met);
  expect(await faultsOf(2)).not.toEqual(met);
});
