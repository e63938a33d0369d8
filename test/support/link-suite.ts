import { describe, expect, test, vi } from 'vitest';
import { block, bytes, closedAfterTest, IDENTITY, openSession, scriptedDevice } from './scripted-device.ts';

const everyByte = (length) => Buffer.from(Uint8Array.from({ length }, (_, at) => (at * 7 + (at >> 8)) & 0xff));

/** What must hold over every link. */
export function linkSuite(link) {
  async function connect(replies = {}) {
    const device = scriptedDevice(replies);
    const served = closedAfterTest(await link.serve(device));
    const session = await openSession(served.resource);
    expect(await session.identify()).toBe(IDENTITY);
    return { device, served, session };
  }

  describe(link.name, () => {
    test('commands arrive in order, and each of many queries gets its own reply', async () => {
      const { device, session } = await connect();
      await session.write('FREQ 851012500');
      const asked = Array.from({ length: 140 }, (_, index) => `n${index}`);
      expect(await Promise.all(asked.map((text) => session.query(`ECHO? ${text}`)))).toEqual(asked);
      expect(device.heard.slice(-141, -139)).toEqual(['FREQ 851012500', 'ECHO? n0']);
    });

    test('a command of more than 1,024 bytes arrives whole', async () => {
      const { session } = await connect();
      const long = 'x'.repeat(1030);
      expect(await session.query(`ECHO? ${long}`)).toBe(long);
    });

    test('a block is never trimmed or cut at a line end', async () => {
      const payloads = [0x0a, 0x0d, 0x20, 0x00].map((edge) => bytes([edge, edge], everyByte(600), [edge]));
      const { session } = await connect(
        Object.fromEntries(payloads.map((payload, n) => [`T${n}?`, bytes(block(payload), '\n')])),
      );
      for (const [n, payload] of payloads.entries())
        expect(Buffer.from(await session.queryBytes(`T${n}?`))).toEqual(payload);
    });

    test('a block larger than one read comes whole', async () => {
      const payload = everyByte(1_200_000);
      const { session } = await connect({ 'T?': bytes(block(payload), '\n') });
      expect(payload.equals(await session.queryBytes('T?', 30_000))).toBe(true);
    });

    test('a block ends at its count, with or without a terminator', async () => {
      const { session } = await connect({ 'BARE?': '#13abc', 'CRLF?': '#13abc\r\n', 'EMPTY?': '#10\n' });
      for (const [query, reply] of Object.entries({ 'BARE?': 'abc', 'CRLF?': 'abc', 'EMPTY?': '' })) {
        expect(await session.query(query)).toBe(reply);
        expect(await session.query('ECHO? next')).toBe('next');
      }
    });

    test('a #0 block ends at the end mark; a byte stream needs its length, or says that it cannot tell', async () => {
      const payload = bytes([0xc2, 0x0a, 0x00, 0x0a]);
      const { session } = await connect({ 'T?': bytes('#0', payload, '\n'), 'NONE?': '#0\n' });
      expect(Buffer.from(await session.queryBytes('T?', undefined, { expectedBytes: 4 }))).toEqual(payload);
      if (link.marksEnd) expect(Buffer.from(await session.queryBytes('T?'))).toEqual(payload);
      else await expect(session.queryBytes('T?')).rejects.toThrow(/cannot tell where it ends/);
      expect(await session.queryBytes('NONE?')).toHaveLength(0);
      expect(await session.query('ECHO? next')).toBe('next');
    });

    test('a query with no answer times out by name, and the next one works', async () => {
      const { session } = await connect();
      const message = expect.stringContaining('did not answer BOGUS? within 0.1 s');
      await expect(session.query('BOGUS?', 100)).rejects.toMatchObject({ code: 'timeout', message });
      expect(await session.query('ECHO? next')).toBe('next');
    });

    test('a late reply never answers the next query', async () => {
      const { device, session } = await connect();
      await expect(session.query('WAIT?', 100)).rejects.toMatchObject({ code: 'timeout' });
      await vi.waitUntil(() => device.heard.includes('WAIT?'), 5000);
      const next = session.query('ECHO? next');
      setTimeout(() => device.release(), 50);
      expect(await next).toBe('next');
      expect(await session.query('*IDN?')).toBe(IDENTITY);
    });

    test('a reply that would be too large is refused at its header', async () => {
      const { session } = await connect({ 'T?': '#9999999999\n' });
      await expect(session.queryBytes('T?')).rejects.toMatchObject({ code: 'limit' });
      expect(await session.query('ECHO? next')).toBe('next');
    });

    test('a pulled cable is told as such, and the session goes on once it is back', async () => {
      const { served, session } = await connect();
      served.pullCable();
      await expect(session.query('ECHO? lost')).rejects.toMatchObject({ code: 'disconnected' });
      await expect(session.recover()).rejects.toMatchObject({ code: 'disconnected' });
      served.plugCable();
      expect(await session.query('ECHO? back')).toBe('back');
    });

    test('Ctrl-C ends a long wait, and RF can still be switched off', async () => {
      const { device, session } = await connect();
      const controller = new AbortController();
      const waiting = session.query('WAIT?', 3_600_000, { signal: controller.signal });
      await vi.waitUntil(() => device.heard.includes('WAIT?'), 5000);
      controller.abort();
      await expect(waiting).rejects.toMatchObject({ code: 'stopped' });
      if (!link.marksEnd) device.release();
      await session.write('OUTP OFF');
      expect(await session.query('ECHO? off')).toBe('off');
      expect(device.heard.at(-2)).toBe('OUTP OFF');
    });

    if (link.marksEnd) {
      test.each(['at rest', 'after a time-out'])('closing %s returns the instrument to local control', async (when) => {
        const { device, session } = await connect();
        if (when !== 'at rest') await session.query('WAIT?', 100).catch(() => {});
        expect(device.isLocal).toBe(false);
        await session.close();
        await vi.waitUntil(() => device.isLocal, 5000);
        expect(device.clears > 0).toBe(when !== 'at rest');
      });
    }
  });
}
