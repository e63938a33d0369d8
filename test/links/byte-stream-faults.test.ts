import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { ReplyReader } from '../../instruments/scpi/reply-reader.ts';
import { decodeTrace } from '../../instruments/scpi/values.ts';
import { deadlineIn } from '../../instruments/transports/deadline.ts';
import { onLines, rawServer } from '../support/raw-server.ts';
import { block, bytes, IDENTITY, openSession } from '../support/scripted-device.ts';

/** A raw-socket instrument. `answer(line, socket, n)` gives what to send; `*IDN?` is answered if it gives undefined. */
async function connect(answer, { greeting = '', ...options } = {}) {
  const server = await rawServer((socket, n) => {
    socket.write(bytes(greeting));
    onLines(socket, (line) =>
      socket.write(bytes(answer(line, socket, n) ?? (line === '*IDN?' ? `${IDENTITY}\n` : ''))),
    );
  });
  return { server, session: await openSession(server.resource, options) };
}

describe('blocks', () => {
  test('a text file inside a block keeps its CR LF lines and semicolons', async () => {
    const file = 'Type;ZVL;\r\nValues;2;\r\n851000000;-80.5;-82.0\r\n852000000;-81.5;-83.0\r\n';
    const { session } = await connect(() => bytes(block(file), '\n'));
    expect(Buffer.from(await session.queryBytes("MMEM:DATA? 'a.dat'")).toString()).toBe(file);
  });

  test('a header before a text list does not cost the first value', async () => {
    const { session } = await connect(() => '#9000000024 -1.390530e+01, -2.0e+01\n');
    expect([...decodeTrace(await session.queryBytes('T?'), 'text').levels]).toEqual([-13.9053, -20]);
  });

  test('a terminator that comes after the next query is not its reply', async () => {
    const { session } = await connect((line) => (line === 'T?' ? '#12ab' : '\n42\n'));
    expect(await session.query('T?')).toBe('ab');
    expect(await session.query('N?')).toBe('42');
  });

  test.each([
    ['#(5)a\nb\nc\n', 'a\nb\nc'],
    ['#A0000000003abc\n', 'abc'],
    ['#H1F\n', '#H1F'],
    ['#B101\n', '#B101'],
    ['#0-80.5,-81\n', '-80.5,-81'],
  ])('%j is read as %j', async (sent, payload) => {
    const { session } = await connect(() => sent);
    expect(await session.query('T?')).toBe(payload);
  });

  test.each([
    ['#4ab12\n', 'instrument'],
    ['#(12x\n', 'instrument'],
    ['#(1677721600)', 'limit'],
    ['#A1677721600', 'limit'],
  ])('the header %j is refused at once', async (sent, code) => {
    const { session } = await connect(() => sent);
    await expect(session.queryBytes('T?', 60_000)).rejects.toMatchObject({ code });
  });

  test('the rest of a #0 block that began with a line feed never answers the next query', async () => {
    const { session } = await connect((line) => ({ 'T?': '#0\n17\n', 'N?': '42\n' })[line]);
    expect(await session.queryBytes('T?')).toHaveLength(0);
    expect(await session.query('N?')).toBe('42');
  });

  test.each(['#0abcdefgh\n', '#0abcd\nfgh\n'])('%j is not cut down to the length that was expected', async (sent) => {
    const { session } = await connect(() => sent);
    await expect(session.queryBytes('T?', undefined, { expectedBytes: 4 })).rejects.toThrow(
      /cannot tell where it ends/,
    );
  });

  test('any replies, cut into any packets, come out as they went in', async () => {
    const text = fc
      .stringMatching(/^[-+\w][ -~]{0,20}$/)
      .map((line) => ({ payload: bytes(line), sent: bytes(line, '\n') }));
    const binary = fc
      .tuple(fc.uint8Array({ maxLength: 40 }), fc.constantFrom('', '\n', '\r\n'))
      .map(([payload, end]) => ({ payload: bytes(payload), sent: bytes(block(payload), end) }));
    const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(fc.array(fc.oneof(text, binary), { maxLength: 6 }), sizes, async (replies, packetSizes) => {
        const stream = bytes(...replies.map(({ sent }) => sent));
        let [at, reads] = [0, 0];
        async function read() {
          const piece = stream.subarray(at, at + packetSizes[reads++ % packetSizes.length]);
          at += piece.length;
          expect(piece.length).toBeGreaterThan(0);
          return { bytes: piece, end: false };
        }
        const reader = new ReplyReader({ resource: 'test', marksEnd: false, read });
        const found = [];
        for (const _ of replies) found.push((await reader.next(deadlineIn(60_000))).payload);
        expect(found).toEqual(replies.map(({ payload }) => payload));
      }),
    );
  });
});

describe('greetings', () => {
  test.each([
    'Welcome to the SCPI server\r\n\r\n',
    'Hello, user, and welcome, to this analyzer\r\n',
    '#5 in a series of fine instruments\n',
    'Ready> ',
    '\xff\xfb\x01\xff\xfb\x03Welcome\r\nSCPI> ',
    `${IDENTITY}\n`,
    '-80.1,-80.2,-80.3,-80.4\n',
  ])('%j is not the identity, nor any later reply', async (greeting) => {
    const { session } = await connect((line) => (line === 'N?' ? '42\n' : undefined), { greeting });
    expect(await session.identify()).toBe(IDENTITY);
    expect(await session.query('N?')).toBe('42');
    await session.recover();
    expect(await session.query('N?')).toBe('42');
  });

  test.each(['SCPI> ', '>>'])('the prompt %j is taken off text and blocks', async (prompt) => {
    const replies = { '*IDN?': IDENTITY, 'N?': '42', 'T?': '#13a\nb' };
    const { server, session } = await connect((line) => (replies[line] ? `${replies[line]}\r\n${prompt}` : prompt));
    expect(await session.identify()).toBe(IDENTITY);
    await session.write('FREQ 1');
    expect([await session.query('T?'), await session.query('N?')]).toEqual(['a\nb', '42']);
    expect(server.sockets).toHaveLength(1);
  });

  test('something that is no instrument is told by what it said', async () => {
    const { session } = await connect(() => 'HTTP/1.1 400 Bad Request\r\n\r\n');
    await expect(session.identify(300)).rejects.toThrow(/"HTTP\/1.1 400 Bad Request", which is not an identity/);
  });
});

describe('late and endless replies', () => {
  test.each(['1\n', 'half a tra', '#41000\x00\n\x01'])(
    '%j follows us to the new connection in vain',
    async (greeting) => {
      const answers = (line, n) => ({ 'N?': '42\n', '*IDN?': `${n > 0 ? greeting : ''}${IDENTITY}\n` })[line];
      const { session } = await connect((line, _, n) => answers(line, n));
      await session.identify();
      await expect(session.query('*OPC?', 50)).rejects.toMatchObject({ code: 'timeout' });
      expect(await session.query('N?')).toBe('42');
    },
  );

  test('a line that nobody asked for does not shift the replies after it', async () => {
    const { session } = await connect((line) => ({ 'A?': '1\n2\n', 'N?': '42\n' })[line]);
    expect([await session.query('A?'), await session.query('N?')]).toEqual(['1', '42']);
  });

  test('another instrument at the same address is not taken for the first', async () => {
    const { session } = await connect((_, __, n) => (n > 0 ? 'Other,SG1,2,3\n' : undefined), { timeoutMs: 500 });
    await session.identify(5000);
    await expect(session.recover()).rejects.toThrow(/is now "Other,SG1,2,3"/);
  });

  test('a trickle of bytes does not put off the time-out', async () => {
    async function trickle(socket) {
      while (!socket.destroyed) await sleep(5, socket.write('1,'));
    }
    const { session } = await connect((_, socket) => void trickle(socket));
    await expect(session.query('T?', 150)).rejects.toMatchObject({ code: 'timeout' });
  });

  test('a flood with no line end is cut off at the limit', async () => {
    const { session } = await connect(() => Buffer.alloc(17 * 2 ** 20, '1,'));
    await expect(session.query('T?', 60_000)).rejects.toMatchObject({ code: 'limit' });
  });

  test('a reply that is cut off by a drop is never given', async () => {
    const { session } = await connect((_, socket) => void socket.end('-80.1,-8'));
    await expect(session.query('T?')).rejects.toMatchObject({ code: 'disconnected' });
  });
});

describe('the session', () => {
  test('refuses a command that hides a second one', async () => {
    const heard = [];
    const { session } = await connect((line) => void heard.push(line));
    await expect(session.write('DISP:TEXT "a"\nOUTP ON')).rejects.toMatchObject({ code: 'usage' });
    await session.identify();
    expect(heard).toEqual(['*IDN?', '*IDN?']);
  });

  test('can still send RF off to an instrument that has stopped answering', async () => {
    const heard = [];
    const answer = (line, _, n) => (heard.push(line) && n > 0 ? '' : undefined);
    const { session } = await connect(answer, { timeoutMs: 300 });
    await session.identify(5000);
    await expect(session.recover()).rejects.toMatchObject({ code: 'timeout' });
    await session.writeAsLastResort('OUTP OFF');
    await vi.waitFor(() => expect(heard.at(-1)).toBe('OUTP OFF'), 5000);
  });

  test('does not open its link again once it is closed', async () => {
    const { server, session } = await connect(() => undefined);
    await session.identify();
    await session.close();
    await expect(session.recover()).rejects.toMatchObject({ code: 'disconnected' });
    expect(server.sockets).toHaveLength(1);
  });

  test('logs the exchange as short printable lines', async () => {
    const lines = [];
    const reply = bytes(block(Buffer.alloc(300, '\x1b\xff', 'latin1')), '\n');
    const { server, session } = await connect((line) => (line === 'T?' ? reply : ''), {
      traceIo: (line) => lines.push(line),
    });
    await session.queryBytes('T?');
    await session.query('X?', 20).catch(() => {});
    await session.close();
    expect(lines).toEqual([
      `* opened ${server.resource}`,
      '> T?\\n',
      expect.stringMatching(/^< #3300\\x1b\\xff[ -~]+\.\.\. \(306 bytes\)$/),
      '> X?\\n',
      expect.stringMatching(/^! .* did not answer in time/),
      '* closed',
    ]);
  });
});
