import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { serveDevice } from '../../instruments/simulator/servers/serve.ts';
import { openLink } from '../../instruments/transports/open.ts';
import { onMessages, rawServer, words } from '../support/raw-server.ts';
import { bytes, closedAfterTest, openSession, scriptedDevice } from '../support/scripted-device.ts';

// This stand-in lays out its bytes by hand, and shares no code with the link or the simulator.

const [DATA, DATA_END] = [6, 7];
const message = (type, control, parameter, payload = '') =>
  bytes('HS', [type, control], words(parameter, 0, payload.length), payload);

/** `answer(id, text)` gives the bytes that answer a DataEnd. */
async function instrument(answer, { prefersOverlap = 0, staysOverlapped = 0, maxSize = 2 ** 20 } = {}) {
  const heard = [];
  const server = await rawServer((socket) =>
    onMessages(
      socket,
      (unread) => (unread.length < 16 ? 0 : 16 + unread.readUInt32BE(12)),
      (got) => {
        const [type, control, id, text] = [got[2], got[3], got.readUInt32BE(4), got.toString('latin1', 16)];
        heard.push({ type, control, id, text });
        const replies = {
          0: () => message(1, prefersOverlap, 0x01000005),
          17: () => (id === 5 ? message(18, 0, 0) : message(2, 3, 0)),
          15: () => bytes(message(20, 64, 0), message(16, 0, 0, words(0, maxSize))),
          19: () => message(23, prefersOverlap, 0),
          8: () => message(9, control | staysOverlapped, 0),
          10: () => message(11, 0, 0),
          [DATA_END]: () => answer(id, text),
        };
        socket.write(replies[type]?.() ?? '');
      },
    ),
  );
  const data = () => heard.filter(({ type }) => type === DATA || type === DATA_END);
  return { heard, data, resource: `TCPIP::127.0.0.1::hislip0,${server.port}::INSTR` };
}

test('data that belongs to an earlier message is dropped', async () => {
  const server = await instrument((id) =>
    bytes(
      message(DATA_END, 0, id - 2, '1\n'),
      message(13, 0, id),
      message(DATA, 0, 0xffffffff, '4'),
      message(DATA_END, 0, id, '2\n'),
    ),
  );
  expect(await (await openSession(server.resource)).query('N?')).toBe('42');
});

test('message ids rise by two, wrap at 32 bits, and start again after a clear', async () => {
  const server = await instrument((id) => message(DATA_END, 0, id, '1\n'));
  const link = closedAfterTest(await openLink(server.resource));
  for (let count = 0; count < 131; count++) {
    if (count === 130) await link.clear(5000);
    await link.write(bytes('N?\n'), 5000);
    await link.read(5000);
  }
  expect(
    server
      .data()
      .map(({ id }) => id)
      .slice(-5),
  ).toEqual([0xfffffffc, 0xfffffffe, 0, 2, 0xffffff00]);
});

test('only the first message after a whole reply says that the reply arrived', async () => {
  const server = await instrument((id, text) => (text.includes('?') ? message(DATA_END, 0, id, '1\n') : ''));
  const session = await openSession(server.resource);
  await session.query('A?');
  await session.write('B');
  await session.query('C?');
  expect(server.data().map(({ control }) => control)).toEqual([0, 1, 0]);
});

test("a message is split to the instrument's limit", async () => {
  const server = await instrument((id) => message(DATA_END, 0, id, '1\n'), { maxSize: 20 });
  await (await openSession(server.resource)).query('FREQ:STAR?');
  expect(server.data().map(({ type, text }) => [type, text])).toEqual([
    [DATA, 'FREQ'],
    [DATA, ':STA'],
    [DATA_END, 'R?\n'],
  ]);
});

test.each([0, 1])('one that prefers overlapped mode is asked to leave it (it refuses: %i)', async (staysOverlapped) => {
  const answer = (id) => message(DATA_END, 0, staysOverlapped ? 12345 : id, '42\n');
  const server = await instrument(answer, { prefersOverlap: 1, staysOverlapped });
  expect(await (await openSession(server.resource)).query('N?')).toBe('42');
  expect(server.heard.find(({ type }) => type === 8).control).toBe(0);
});

test.each([
  [message(3, 4, 0, 'Too large'), /HiSLIP error 4: "Too large"/],
  [bytes('HTTP/1.1 400 Bad Request'), /does not follow HiSLIP/],
  [bytes('HS', [DATA_END, 0], words(0, 1, 0)), /more than 16 MB/],
])('a message that is an error, foreign or too large is told as such (%#)', async (sent, said) => {
  const server = await instrument(() => sent);
  await expect((await openSession(server.resource)).query('N?')).rejects.toThrow(said);
});

test.each([
  ['hislip', 'hislip0', 'hislip7'],
  ['vxi11', 'inst0', 'inst7'],
])('the simulator refuses a device name that it does not have, by %s', async (link, right, wrong) => {
  const served = closedAfterTest(await serveDevice(scriptedDevice(), { link }));
  await expect(openLink(served.resource.replace(right, wrong))).rejects.toThrow(/no (such )?device/i);
});

test('the simulator answers questions about locks, and grants none', async () => {
  const { port } = closedAfterTest(await serveDevice(scriptedDevice(), { link: 'hislip' }));
  const [data, control] = [connect(port, '127.0.0.1'), connect(port, '127.0.0.1')];
  onTestFinished(() => [data, control].forEach((socket) => void socket.destroy()));
  const ask = async (socket, sent) => (await once(socket.write(sent) && socket, 'data'))[0];
  const welcome = await ask(data, message(0, 0, 0x01007878, 'hislip0'));
  await ask(control, message(17, 0, welcome.readUInt16BE(6)));
  expect(await ask(control, message(24, 0, 0))).toEqual(message(25, 0, 0));
  expect(await ask(control, message(4, 1, 1000))).toEqual(message(5, 0, 0));
  expect(await ask(control, message(4, 0, 0))).toEqual(message(5, 3, 0));
});
