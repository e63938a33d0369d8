import { onTestFinished } from 'vitest';
import { ScpiSession } from '../../instruments/scpi/session.ts';

export const IDENTITY = 'Acme Instruments,SA100,0001,1.0';

export function bytes(...parts) {
  return Buffer.concat(
    parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : Buffer.from(part))),
  );
}

/** A definite-length block, without a terminator. */
export function block(payload) {
  const count = String(payload.length);
  return bytes(`#${count.length}${count}`, payload);
}

/**
 * A device that gives exactly the bytes listed for a query. `ECHO? x` gives x. `WAIT?` gives 1, but not before
 * `release()` or a device clear.
 */
export function scriptedDevice(replies = {}) {
  const device = {
    terminator: '\n',
    heard: [],
    clears: 0,
    isLocal: true,
    release: () => {},
    async handle(message) {
      device.heard.push(message);
      device.isLocal = false;
      if (message === 'WAIT?') {
        await new Promise((resolve) => {
          device.release = resolve;
        });
      }
      const known = { '*IDN?': `${IDENTITY}\n`, 'WAIT?': '1\n', ...replies };
      const reply = message.startsWith('ECHO? ') ? `${message.slice(6)}\n` : known[message];
      return reply === undefined ? null : bytes(reply);
    },
    clear() {
      device.clears++;
      device.release();
    },
    local() {
      device.isLocal = true;
    },
  };
  return device;
}

/** Closes it when the test ends; the last one opened is closed first. */
export function closedAfterTest(thing) {
  onTestFinished(() => thing.close());
  return thing;
}

export async function openSession(resource, options = {}) {
  return closedAfterTest(await ScpiSession.open(resource, options));
}
