import { BdacheckError } from '../../src/errors.ts';
import { deadlineIn, withinTime } from './deadline.ts';
import {
  type Attached,
  DEFAULT_TIMEOUT_MS,
  disconnected,
  type Link,
  type LinkOptions,
  type Piece,
  timedOut,
} from './link.ts';
import { resourceText, type VisaAddress } from './resource.ts';
import { loadVisa, type VisaLibrary } from './visa-library.ts';

const ATTRIBUTE = { timeout: 0x3fff001a, termCharEnabled: 0x3fff0038 } as const;
const STATUS = {
  bufferFull: 0x3fff0006,
  timeout: 0xbfff0015,
  notFound: 0xbfff0011,
  badName: 0xbfff0012,
  invalidSession: 0xbfff000e,
  locked: 0xbfff000f,
  busy: 0xbfff0072,
  connectionLost: 0xbfff00a6,
  io: 0xbfff003e,
  noListeners: 0xbfff005f,
  notSupported: 0xbfff0067,
} as const;
const LOST: number[] = [STATUS.invalidSession, STATUS.connectionLost, STATUS.io, STATUS.noListeners];
const IN_USE = 'another program is using it. Close that program';
const CAUSES: Record<number, string> = {
  [STATUS.notFound]:
    "VISA does not find it. Check the cable and the address, and look for it in the VISA maker's own tool",
  [STATUS.badName]: 'VISA does not understand the resource string',
  [STATUS.locked]: IN_USE,
  [STATUS.busy]: IN_USE,
};
const NO_LOCK = 0;
const ADDRESS_AND_GO_TO_LOCAL = 6;
const READ_SIZE_BYTES = 2 ** 18;
const NAME_BYTES = 256;
const CLOSING_WAIT_MS = 1000;

export async function openVisa(address: VisaAddress, options: LinkOptions): Promise<Link> {
  const visa = await loadVisa();
  const resources = await openResources(visa);
  const session = new Uint32Array(1);
  const status = await visa.open(resources, address.name, NO_LOCK, options.timeoutMs ?? DEFAULT_TIMEOUT_MS, session);
  if (status < 0) {
    await visa.close(resources);
    throw failure(status, resourceText(address));
  }
  // A socket or a serial port has no end mark, so a read there would wait for a full buffer unless it stops at LF.
  const isStream = /^ASRL|::SOCKET$/i.test(address.name);
  await visa.setAttribute(session[0] as number, ATTRIBUTE.termCharEnabled, Number(isStream));
  return new VisaLink(resourceText(address), !isStream, visa, resources, session[0] as number);
}

export async function listVisa(): Promise<Attached[]> {
  const visa = await loadVisa();
  const resources = await openResources(visa);
  const [list, count, name] = [new Uint32Array(1), new Uint32Array(1), Buffer.alloc(NAME_BYTES)];
  const found: Attached[] = [];
  // Not TCPIP: some libraries search the LAN for that, which we do only when asked.
  for (const pattern of ['GPIB?*INSTR', 'USB?*INSTR']) {
    let status = await visa.findRsrc(resources, pattern, list, count, name);
    for (let left = count[0] as number; status >= 0 && left > 0; left--) {
      const resource = resourceText({ kind: 'visa', name: name.toString('latin1', 0, name.indexOf(0)) });
      found.push({ resource, description: 'Known to the VISA library' });
      if (left > 1) status = await visa.findNext(list[0] as number, name);
    }
  }
  await visa.close(resources);
  return found;
}

/** Opens a resource manager. Closing it closes all that was opened through it. */
async function openResources(visa: VisaLibrary): Promise<number> {
  const resources = new Uint32Array(1);
  const status = await visa.openDefaultRM(resources);
  if (status < 0) throw failure(status, 'the VISA library');
  return resources[0] as number;
}

class VisaLink implements Link {
  readonly kind = 'visa';
  readonly resource: string;
  readonly marksEnd: boolean;
  readonly #visa: VisaLibrary;
  readonly #resources: number;
  readonly #session: number;
  readonly #buffer = Buffer.alloc(READ_SIZE_BYTES);
  #running: Promise<number> | undefined;
  #closed = false;

  constructor(resource: string, marksEnd: boolean, visa: VisaLibrary, resources: number, session: number) {
    this.resource = resource;
    this.marksEnd = marksEnd;
    this.#visa = visa;
    this.#resources = resources;
    this.#session = session;
  }

  async write(message: Uint8Array, timeoutMs: number): Promise<void> {
    const done = new Uint32Array(1);
    const status = await this.#run(timeoutMs, () => this.#visa.write(this.#session, message, message.length, done));
    if (status < 0) throw failure(status, this.resource);
    if (done[0] !== message.length) throw disconnected(this.resource);
  }

  async read(timeoutMs: number): Promise<Piece> {
    const done = new Uint32Array(1);
    const status = await this.#run(timeoutMs, () =>
      this.#visa.read(this.#session, this.#buffer, READ_SIZE_BYTES, done),
    );
    const bytes = Buffer.from(this.#buffer.subarray(0, done[0]));
    // A block that has no terminator after it comes with a time-out.
    if (status >>> 0 === STATUS.timeout && bytes.length > 0) return { bytes, end: false };
    if (status < 0) throw failure(status, this.resource);
    return { bytes, end: this.marksEnd && status !== STATUS.bufferFull };
  }

  async clear(timeoutMs: number): Promise<void> {
    const status = await this.#run(timeoutMs, () => this.#visa.clear(this.#session));
    if (status < 0 && status >>> 0 !== STATUS.notSupported) throw failure(status, this.resource);
  }

  async local(timeoutMs: number): Promise<void> {
    await this.#run(timeoutMs, async () => this.#visa.gpibControlREN?.(this.#session, ADDRESS_AND_GO_TO_LOCAL) ?? 0);
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    // Closing a session under a call that still runs can crash a library, so end the call first and wait for it.
    const closed = (async (): Promise<void> => {
      if (this.#running) await Promise.allSettled([this.#running, this.#visa.terminate?.(this.#session, 0, 0)]);
      await this.#visa.close(this.#session);
      await this.#visa.close(this.#resources);
    })();
    await withinTime(closed, CLOSING_WAIT_MS, () => timedOut(this.resource)).catch(() => undefined);
  }

  async #run(timeoutMs: number, call: () => Promise<number>): Promise<number> {
    if (this.#closed) throw disconnected(this.resource);
    const timed = this.#visa.setAttribute(this.#session, ATTRIBUTE.timeout, deadlineIn(timeoutMs)());
    this.#running = timed.then(() => (this.#closed ? STATUS.invalidSession | 0 : call()));
    try {
      return await this.#running;
    } finally {
      this.#running = undefined;
    }
  }
}

function failure(status: number, who: string): BdacheckError {
  const code = status >>> 0;
  if (code === STATUS.timeout) return timedOut(who);
  if (LOST.includes(code)) return disconnected(who);
  const cause = CAUSES[code] ?? `VISA reports error 0x${code.toString(16).toUpperCase()}`;
  return new BdacheckError(code === STATUS.notFound ? 'disconnected' : 'instrument', `Cannot use ${who}: ${cause}.`);
}
