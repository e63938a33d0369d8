import { describe, expect, test } from 'vitest';
import { listVisa } from '../../instruments/transports/visa.ts';
import { driverSuite } from '../support/driver-suite.ts';
import { linkSuite } from '../support/link-suite.ts';
import { installVisaStandIn, QUICK_LINKS, SYSTEM_LINKS, serveByVisa } from '../support/links.ts';
import { closedAfterTest, IDENTITY, openSession, scriptedDevice } from '../support/scripted-device.ts';

for (const link of SYSTEM_LINKS) linkSuite(link);

// The drivers' own tests run their suite over the raw socket.
for (const link of [...QUICK_LINKS, ...SYSTEM_LINKS].filter(({ name }) => name !== 'socket')) driverSuite(link);

describe('the VISA library', () => {
  test('reads text and blocks from a socket session, which has no end mark', async () => {
    const served = closedAfterTest(
      await serveByVisa(scriptedDevice({ 'T?': '#15a\nb\nc\n', 'BARE?': '#12ab' }), 'socket'),
    );
    const session = await openSession(served.resource);
    expect(await session.identify()).toBe(IDENTITY);
    expect(await session.query('T?')).toBe('a\nb\nc');
    expect(await session.query('BARE?', 300)).toBe('ab');
    expect(await session.query('ECHO? next')).toBe('next');
  });

  test('lists what it knows', async () => {
    installVisaStandIn();
    expect((await listVisa()).map(({ resource }) => resource)).toEqual(['GPIB0::18::INSTR', 'GPIB0::7::INSTR']);
  });
});

test('a serial port that is in use says so', async () => {
  const served = closedAfterTest(await SYSTEM_LINKS.find(({ name }) => name === 'serial').serve(scriptedDevice()));
  await openSession(served.resource);
  await expect(openSession(served.resource)).rejects.toThrow(/another program has it open/);
});
