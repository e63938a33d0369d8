import { beforeEach, expect, test, vi } from 'vitest';
import { openLink } from '../../instruments/transports/open.ts';
import { listUsbtmc } from '../../instruments/transports/usb-device.ts';
import { block, bytes, closedAfterTest, openSession, scriptedDevice } from '../support/scripted-device.ts';
import { plugUsb } from '../support/usb-stand-in.ts';

const RIGOL = 0x1ab1;

// A USB instrument that does not open is tried through VISA, and this computer's own library must stay out of it.
beforeEach(() => void vi.stubEnv('BDACHECK_VISA_LIBRARY', 'no-such-library'));

const plug = (replies = {}, quirks = {}) => closedAfterTest(plugUsb(scriptedDevice(replies), quirks));

test.each([
  {},
  { alignTo: 4 },
  { alignTo: 64 },
  { noShortPacket: true },
  { noShortPacket: true, alignTo: 4, packetSize: 512 },
  { transferBytes: 52 },
  { transferBytes: 100, earlyEnd: true },
  { vendorId: RIGOL, toldSize: 40 },
])('blocks of every length around the packet size come whole from a device with %j', async (quirks) => {
  const lengths = [1, 44, 45, 46, 47, 48, 49, 109, 110, 111, 493, 494, 495, 2404];
  const payloads = lengths.map((length) => bytes(Uint8Array.from({ length }, (_, at) => at + length)));
  const replies = Object.fromEntries(payloads.map((payload, n) => [`T${n}?`, bytes(block(payload), '\n')]));
  const session = await openSession(plug(replies, quirks).resource);
  for (const [n, payload] of payloads.entries()) {
    expect(Buffer.from(await session.queryBytes(`T${n}?`))).toEqual(payload);
    expect(await session.query('ECHO? next')).toBe('next');
  }
});

test('after a time-out the read is aborted and the device cleared; at the end Linux gets it back', async () => {
  const usb = plug();
  const session = await openSession(usb.resource);
  await session.query('BOGUS?', 30).catch(() => {});
  await session.close();
  const [abort, clear] = [
    ['request 3', 'request 4'],
    ['request 5', 'request 6', 'clear halt out 1'],
  ];
  expect(usb.log).toEqual(['detach', ...abort, 'attach', 'detach', ...clear, 'request 161', 'attach']);
  expect(usb.isClaimed()).toBe(false);
});

test('a Rigol is never cleared, and its late reply still answers nothing else', async () => {
  const device = scriptedDevice();
  const session = await openSession(closedAfterTest(plugUsb(device, { vendorId: RIGOL, hangsOnClear: true })).resource);
  await session.identify();
  await expect(session.query('WAIT?', 30)).rejects.toMatchObject({ code: 'timeout' });
  device.release();
  expect(await session.query('ECHO? next')).toBe('next');
});

test('the serial number may be left out only while one instrument fits', async () => {
  plug();
  await (await openLink('USB::0xF4EC::0x1300::INSTR')).close();
  plug();
  await expect(openLink('USB::0xF4EC::0x1300::INSTR')).rejects.toThrow(/fits several instruments/);
  await expect(openLink('USB::0xF4EC::0x1300::OTHER::INSTR')).rejects.toThrow(/is not plugged in/);
});

test('the list has instruments only, those that we may not open among them', async () => {
  plug();
  plug({}, { interfaceClass: 3 });
  plug({}, { vendorId: 0x046d, noAccess: true });
  const closed = plug({}, { vendorId: RIGOL, noAccess: true });
  expect(await listUsbtmc()).toEqual([
    { resource: expect.stringMatching(/^USB::0xF4EC::0x1300::STANDIN\d+::INSTR$/), description: 'Stand-in Analyzer' },
    { resource: expect.stringMatching(/^USB::0x1AB1::/), description: expect.stringContaining('no access') },
  ]);
  await expect(openLink(closed.resource)).rejects.toThrow(/permission denied/);
});
