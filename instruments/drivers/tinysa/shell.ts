import { BdacheckError } from '../../../src/errors.ts';
import type { Identity } from '../../instrument.ts';
import type { ScpiSession } from '../../scpi/session.ts';
import { type Deadline, deadlineIn, unlessStopped } from '../../transports/deadline.ts';
import { isTimeout, type Link, MAX_REPLY_BYTES, replyTooLong, timedOut } from '../../transports/link.ts';
import { TINYSA } from '../catalog.ts';
import { FinalError } from '../retry.ts';

const PROMPT = 'ch> ';
const POINT_MARK = 'x'.charCodeAt(0);
const SCAN_END = '}'.charCodeAt(0);
const BYTES_PER_POINT = 3;

/** The tinySA's text shell: it echoes a command, prints any output, and ends with a prompt. */
export class Shell {
  private readonly session: ScpiSession;
  private received = Buffer.alloc(0);
  /** The link on which an exchange was left unfinished. */
  private spoiled: Link | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(session: ScpiSession) {
    this.session = session;
  }

  /** Whether a prompt answers an empty line, which means nothing to a SCPI instrument. */
  async answers(timeoutMs: number, signal: AbortSignal | undefined): Promise<boolean> {
    try {
      await this.exchange('', timeoutMs, signal, (deadline) => this.readPast(PROMPT, deadline));
      return true;
    } catch (error) {
      if (isTimeout(error)) return false;
      throw error;
    }
  }

  /** The lines of output. */
  async run(command: string): Promise<string[]> {
    const output = await this.exchange(command, this.session.timeoutMs, undefined, (deadline) =>
      this.readPast(PROMPT, deadline),
    );
    return output
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean);
  }

  /** False if the firmware does not know the command or its arguments. */
  async accepts(command: string): Promise<boolean> {
    return !(await this.run(command)).some((line) => /^usage|\?$/i.test(line));
  }

  async require(command: string): Promise<void> {
    if (await this.accepts(command)) return;
    throw new BdacheckError('instrument', `The tinySA did not take "${command}". Update its firmware.`);
  }

  /** The value that `name ?` prints under its usage line. Undefined if there is none. */
  async value(name: string): Promise<number | undefined> {
    const last = (await this.run(`${name} ?`)).at(-1) ?? '';
    const [, digits, prefix] = /^(-?\d+(?:\.\d*)?) ?([kM]?)(?:Hz|dBm?)?$/.exec(last) ?? [];
    return digits === undefined ? undefined : Number(`${digits}e${{ k: 3, M: 6 }[prefix ?? ''] ?? 0}`);
  }

  /** The raw 16-bit values of one scan. Data bytes can look like any delimiter, so they are read by count. */
  scanRaw(command: string, points: number, timeoutMs: number, signal: AbortSignal | undefined): Promise<Uint16Array> {
    return this.exchange(command, timeoutMs, signal, async (deadline) => {
      const broken = (what: string): BdacheckError =>
        new BdacheckError('instrument', `The tinySA ${what}. Leave its screen and buttons alone while it sweeps.`);
      await this.readCount(1, deadline);
      if (this.received.toString('latin1', 0, 1) !== '{') throw broken('did not start the scan');
      const values = new Uint16Array(points);
      for (let point = 0; point <= points; point++) {
        const at = 1 + point * BYTES_PER_POINT;
        if (this.received.length <= at) await this.readCount(at + 1, deadline);
        const mark = this.received[at];
        if (point === points && mark === SCAN_END) break;
        if (point === points || mark !== POINT_MARK) {
          throw broken(`${mark === SCAN_END ? 'ended' : 'garbled'} a scan after ${point} of ${points} points`);
        }
        if (this.received.length < at + BYTES_PER_POINT) await this.readCount(at + BYTES_PER_POINT, deadline);
        values[point] = this.received.readUInt16LE(at + 1);
      }
      this.received = this.received.subarray(1 + points * BYTES_PER_POINT);
      await this.readPast(PROMPT, deadline);
      return values;
    });
  }

  /** Sends a line and reads on from its echo, which passes over a greeting or the end of an earlier scan. */
  private exchange<T>(
    command: string,
    timeoutMs: number,
    signal: AbortSignal | undefined,
    readReply: (deadline: Deadline) => Promise<T>,
  ): Promise<T> {
    const work = async (): Promise<T> => {
      const deadline = deadlineIn(timeoutMs);
      this.received = Buffer.alloc(0);
      await this.session.link.write(Buffer.from(`${command}\r`, 'latin1'), deadline());
      await this.readPast(`${command}\r\n`, deadline);
      return readReply(deadline);
    };
    const done = this.queue.then(async () => {
      if (this.spoiled === this.session.link) await this.session.recover(signal);
      this.spoiled = this.session.link;
      const reply = await unlessStopped(work(), signal);
      this.spoiled = undefined;
      return reply;
    });
    this.queue = done.catch(() => undefined);
    return done;
  }

  /** Gives the text before `mark`, and drops both. */
  private async readPast(mark: string, deadline: Deadline): Promise<string> {
    while (!this.received.includes(mark)) await this.readCount(this.received.length + 1, deadline);
    const at = this.received.indexOf(mark);
    const before = this.received.toString('latin1', 0, at);
    this.received = this.received.subarray(at + mark.length);
    return before;
  }

  private async readCount(count: number, deadline: Deadline): Promise<void> {
    const { link } = this.session;
    while (this.received.length < count) {
      if (deadline() === 0) throw timedOut(link.resource);
      const { bytes } = await link.read(deadline());
      this.received = Buffer.concat([this.received, bytes]);
      if (this.received.length > MAX_REPLY_BYTES) throw replyTooLong(link.resource);
    }
  }
}

/** A NanoVNA has the same USB id and the same prompt, and the basic tinySA is not calibrated for these bands. */
export async function identifyTinySa(shell: Shell): Promise<Identity> {
  // An empty line first ends whatever half a command was left in its buffer.
  await shell.run('');
  const lines = await shell.run('version');
  const text = lines.join(', ');
  const firmware = lines.find((line) => line.startsWith('tinySA4'));
  if (!firmware) {
    const said = JSON.stringify(text.slice(0, 60));
    throw new FinalError(
      'instrument',
      `This is not a tinySA Ultra, the one model that covers 700 and 800 MHz: it calls itself ${said}.`,
    );
  }
  const simulated = lines.includes('SIMULATED');
  return {
    make: 'tinySA',
    model: TINYSA.name,
    serial: simulated ? 'SIMULATED' : '',
    firmware,
    text,
    driver: TINYSA.id,
    simulated,
  };
}
