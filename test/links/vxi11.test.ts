import { expect, test } from 'vitest';
import { serveDevice } from '../../instruments/simulator/servers/serve.ts';
import { openLink } from '../../instruments/transports/open.ts';
import { openVxi11, READ_SIZE_BYTES } from '../../instruments/transports/vxi11.ts';
import { onMessages, rawServer, words } from '../support/raw-server.ts';
import { bytes, closedAfterTest, openSession, scriptedDevice } from '../support/scripted-device.ts';

// These stand-ins lay out their bytes by hand, and share no code with the link or the simulator.

const [CREATE_LINK, WRITE, READ, CLEAR, LOCAL, DESTROY_LINK] = [10, 11, 12, 15, 17, 23];
const opaque = (data) => bytes(words(data.length), data, Buffer.alloc(-data.length & 3));
const fragment = (body, isLast = true) => bytes(words(body.length + (isLast ? 2 ** 31 : 0)), body);
const replyBody = (xid, results) => bytes(words(xid, 1, 0, 0, 0, 0), results);

/** `answer(call)` gives the results, or nothing if it has written a reply itself or means to stay silent. */
async function rpcServer(answer) {
  const calls = [];
  const server = await rawServer((socket) =>
    onMessages(
      socket,
      (unread) => (unread.length < 4 ? 0 : 4 + (unread.readUInt32BE() & 0x7fffffff)),
      (record) => {
        const arg = (index) => record.readUInt32BE(44 + 4 * index);
        const call = { xid: record.readUInt32BE(4), procedure: record.readUInt32BE(24), arg, record, socket };
        calls.push(call);
        const results = answer(call);
        if (results) socket.write(fragment(replyBody(call.xid, results)));
      },
    ),
  );
  return { ...server, calls, resource: `TCPIP::127.0.0.1,${server.port}::INSTR` };
}

function instrument(own = {}) {
  const usual = {
    [CREATE_LINK]: () => words(0, 7, 0, 1024),
    [WRITE]: ({ arg }) => words(0, arg(4)),
    [READ]: () => bytes(words(0, 4), opaque('42\n')),
  };
  return rpcServer((call) => (own[call.procedure] ?? usual[call.procedure] ?? (() => words(0)))(call));
}

const writesTo = (server) =>
  server.calls
    .filter(({ procedure }) => procedure === WRITE)
    .map(({ arg, record }) => ({ end: arg(3) === 8, text: record.toString('latin1', 64, 64 + arg(4)) }));

const openThrough = (mapper) => openVxi11({ kind: 'vxi11', host: '127.0.0.1', device: 'inst0' }, {}, mapper.port);

test.each([true, false])("the port mapper's whole answer is taken (last-fragment flag: %s)", async (isLast) => {
  const core = await instrument();
  const mapper = await rpcServer(
    ({ xid, socket }) => void socket.write(fragment(replyBody(xid, words(core.port)), isLast)),
  );
  expect(closedAfterTest(await openThrough(mapper)).resource).toBe('TCPIP::127.0.0.1::inst0::INSTR');
  expect(mapper.calls[0].record.subarray(8)).toEqual(words(0, 2, 100000, 2, 3, 0, 0, 0, 0, 395183, 1, 6, 0));
});

test('a port mapper that does not know VXI-11 is told as such', async () => {
  await expect(openThrough(await rpcServer(() => words(0)))).rejects.toThrow(/does not offer VXI-11/);
});

test('elsewhere fragments are joined up to the last, under the time limit', async () => {
  let finishes = true;
  const server = await instrument({
    [READ]: ({ xid, socket }) => {
      const body = replyBody(xid, bytes(words(0, 4), opaque('-80.25\n')));
      socket.write(bytes(fragment(body.subarray(0, 28), false), fragment(body.subarray(28), finishes)));
    },
  });
  const session = await openSession(server.resource);
  expect(await session.query('N?')).toBe('-80.25');
  finishes = false;
  await expect(session.query('N?', 20)).rejects.toMatchObject({ code: 'timeout' });
});

test('END wins over "count reached", at any length near a multiple of the read size', async () => {
  const lengths = [-1, 0, 1, READ_SIZE_BYTES].map((more) => READ_SIZE_BYTES + more);
  const replies = Object.fromEntries(lengths.map((length) => [`T${length}?`, `${'7'.repeat(length - 1)}\n`]));
  const served = closedAfterTest(await serveDevice(scriptedDevice(replies), { link: 'vxi11' }));
  const session = await openSession(served.resource);
  for (const length of lengths) expect((await session.queryBytes(`T${length}?`)).length).toBe(length - 1);
});

test('a maxRecvSize of 4294967295 is not used as the size of a read', async () => {
  const server = await instrument({
    [CREATE_LINK]: () => words(0, 7, 0, 0xffffffff),
    [READ]: ({ arg }) => (arg(1) > 2 ** 24 ? words(5, 0, 0) : bytes(words(0, 4), opaque('42\n'))),
  });
  expect(await (await openSession(server.resource)).query('N?')).toBe('42');
  expect(writesTo(server)).toEqual([{ end: true, text: 'N?\n' }]);
});

test.each([1023, 1024, 1025, 2048])(
  'a write of %i bytes is split at maxRecvSize, with END on the last piece',
  async (length) => {
    const server = await instrument();
    const command = 'x'.repeat(length - 1);
    await (await openSession(server.resource)).write(command);
    const writes = writesTo(server);
    expect(writes.map(({ text }) => text).join('')).toBe(`${command}\n`);
    expect(writes.map(({ end }) => end)).toEqual(length > 1024 ? [false, true] : [true]);
  },
);

test('what the instrument did not take of a write is sent again', async () => {
  const server = await instrument({ [WRITE]: ({ arg }) => words(0, Math.min(4, arg(4))) });
  await (await openSession(server.resource)).write('OUTP 0');
  expect(writesTo(server).map(({ text }) => text)).toEqual(['OUTP 0\n', ' 0\n']);
});

test('the late reply to a call that timed out is dropped by its transaction id', async () => {
  const reads = [];
  const server = await instrument({
    [READ]: ({ xid, socket }) => {
      const late = fragment(replyBody(reads[0] ?? xid, bytes(words(0, 4), opaque('late\n'))));
      socket.write(reads.push(xid) === 1 ? late.subarray(0, 10) : late.subarray(10));
      return reads.length === 1 ? undefined : bytes(words(0, 4), opaque('fresh\n'));
    },
  });
  const link = closedAfterTest(await openLink(server.resource));
  await expect(link.read(10)).rejects.toMatchObject({ code: 'timeout' });
  expect(await link.read(5000)).toEqual({ bytes: bytes('fresh\n'), end: true });
});

test('every lock time-out is zero, and the link is returned to local and destroyed', async () => {
  const server = await instrument({ [CLEAR]: () => words(8) });
  const session = await openSession(server.resource);
  await session.query('N?');
  await session.recover();
  await session.close();
  const lockTimeoutAt = { [CREATE_LINK]: 2, [WRITE]: 2, [READ]: 3, [CLEAR]: 2, [LOCAL]: 2 };
  const locking = server.calls.filter(({ procedure }) => procedure !== DESTROY_LINK);
  expect(locking.map(({ procedure, arg }) => arg(lockTimeoutAt[procedure]))).toEqual([0, 0, 0, 0, 0, 0]);
  const order = [CREATE_LINK, WRITE, READ, DESTROY_LINK, CREATE_LINK, CLEAR, LOCAL, DESTROY_LINK];
  expect(server.calls.map(({ procedure }) => procedure)).toEqual(order);
});

test('an empty message is a reply, unless it is the late end of a block', async () => {
  const pieces = [
    [0, 4, '\n'],
    [0, 0, '#12ab'],
    [15, 0, ''],
    [0, 4, '\n'],
    [0, 4, '42\n'],
  ];
  const server = await instrument({
    [READ]: () => {
      const [error, reason, text] = pieces.shift();
      return bytes(words(error, reason), opaque(text));
    },
  });
  const session = await openSession(server.resource);
  expect([await session.query('*OPT?'), await session.query('T?'), await session.query('N?')]).toEqual([
    '',
    'ab',
    '42',
  ]);
});

test.each([
  [3, /no device of that name/],
  [9, /all its links are in use/],
  [11, /another program has locked it/],
])('error %i on opening says what to do', async (error, message) => {
  const server = await instrument({ [CREATE_LINK]: () => words(error, 0, 0, 0) });
  await expect(openLink(server.resource)).rejects.toThrow(message);
});

test('a record that is too large or cut short is refused', async () => {
  const huge = await instrument({ [CREATE_LINK]: ({ socket }) => void socket.write(words(0xffffffff)) });
  await expect(openLink(huge.resource)).rejects.toMatchObject({ code: 'limit' });
  const short = await instrument({ [READ]: () => words(0, 4, 1000) });
  await expect((await openSession(short.resource)).query('N?')).rejects.toThrow(/cut short/);
});
