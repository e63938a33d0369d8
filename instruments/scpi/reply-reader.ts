import { BdacheckError } from '../../src/errors.ts';
import { type Deadline, deadlineIn } from '../transports/deadline.ts';
import { isTimeout, type Link, MAX_REPLY_BYTES, replyTooLong, timedOut } from '../transports/link.ts';
import { type Frame, frameOf } from './framing.ts';

export interface Reply {
  /** Without block header or terminator. The bytes of a block are never trimmed. */
  payload: Buffer;
  /** Its end could not be told for sure, so more of it may yet come. */
  mayContinue: boolean;
}

const LF = 0x0a;
/** How long the end mark may lag behind a block's last byte. */
const END_MARK_WAIT_MS = 250;

/** Cuts what comes over one link into replies. */
export class ReplyReader {
  readonly #link: Link;
  #store: Buffer = Buffer.alloc(0);
  /** What has come and is not yet taken: the start of the store, which grows by doubling. */
  #bytes = this.#store;
  #atEndMark = false;
  /** The last block's end mark has not come yet. */
  #endMarkOwed = false;

  constructor(link: Link) {
    this.#link = link;
  }

  /** `expectedBytes` is the length of a `#0` block, which a byte stream has no way to mark. */
  async next(deadline: Deadline, expectedBytes?: number): Promise<Reply> {
    const frame = await this.#frame(deadline);
    if (frame.type === 'counted') return this.#counted(frame.start, frame.length, deadline);
    if (this.#link.marksEnd) return this.#untilEndMark(frame, deadline);
    if (frame.type === 'text') return this.#reply(await this.#line(frame.start, deadline));
    return this.#uncountedOnStream(frame.start, deadline, expectedBytes);
  }

  /** The next line, whatever it starts with: a greeting may well start with `#`. */
  async nextLine(deadline: Deadline): Promise<Buffer> {
    if (!this.#link.marksEnd) return this.#line(0, deadline);
    return (await this.#untilEndMark({ type: 'text', start: 0 }, deadline)).payload;
  }

  async #frame(deadline: Deadline): Promise<Frame> {
    for (;;) {
      const frame = frameOf(this.#bytes, this.#link.resource);
      if (frame) return frame;
      // On a byte stream an empty line cannot be told from a stray terminator, so only a marked one is a reply.
      const isEmpty = this.#atEndMark && withoutLineEnd(this.#bytes).length === 0;
      if (isEmpty && !this.#endMarkOwed) return { type: 'text', start: 0 };
      if (isEmpty) this.#endMarkOwed = false;
      await this.#more(deadline);
    }
  }

  async #counted(start: number, length: number, deadline: Deadline): Promise<Reply> {
    // The count wins over an end mark, which some instruments set on every transfer of a long block.
    while (this.#bytes.length < start + length) await this.#more(deadline);
    if (this.#link.marksEnd) await this.#awaitEndMark();
    // On a byte stream the terminator, whether it is here, late or never sent, is skipped before the next reply.
    const reply = this.#reply(this.#take(start, start + length, start + length));
    if (this.#link.marksEnd) this.#take(0, 0, this.#bytes.length);
    return reply;
  }

  /** Anything after a reply but line ends and prompts was not asked for. */
  #reply(payload: Buffer): Reply {
    return { payload, mayContinue: frameOf(this.#bytes, this.#link.resource) !== undefined };
  }

  /** An instrument whose terminator is left unread logs "query interrupted" at the next command. */
  async #awaitEndMark(): Promise<void> {
    const deadline = deadlineIn(END_MARK_WAIT_MS);
    try {
      while (!this.#atEndMark) await this.#more(deadline);
    } catch (error) {
      if (!isTimeout(error)) throw error;
    }
    this.#endMarkOwed = !this.#atEndMark;
  }

  async #untilEndMark(frame: Frame, deadline: Deadline): Promise<Reply> {
    while (!this.#atEndMark) await this.#more(deadline);
    this.#endMarkOwed = false;
    const whole = this.#take(frame.start, this.#bytes.length, this.#bytes.length);
    if (frame.type === 'text') return { payload: withoutLineEnd(whole), mayContinue: false };
    const isBare = whole.length <= 2 && withoutLineEnd(whole).length === 0;
    return { payload: whole.subarray(0, isBare ? 0 : whole.length - Number(whole.at(-1) === LF)), mayContinue: false };
  }

  async #line(start: number, deadline: Deadline): Promise<Buffer> {
    let end = this.#bytes.indexOf(LF, start);
    while (end < 0) {
      const searched = this.#bytes.length;
      await this.#more(deadline);
      end = this.#bytes.indexOf(LF, searched);
    }
    return withoutLineEnd(this.#take(start, end, end + 1));
  }

  async #uncountedOnStream(start: number, deadline: Deadline, expectedBytes: number | undefined): Promise<Reply> {
    if (expectedBytes === undefined) {
      // Nothing at all is Anritsu's "no valid trace". Either that or a list could be binary data up to its first 0x0A.
      const payload = await this.#line(start, deadline);
      if (/^[-+.,\d\se]*$/i.test(payload.toString('latin1'))) return { payload, mayContinue: true };
    } else {
      // The terminator must stand where it is due, or the start of a longer trace would pass for the whole.
      const { payload, mayContinue } = await this.#counted(start, expectedBytes + 1, deadline);
      if (payload.at(-1) === LF && !mayContinue) return { payload: payload.subarray(0, -1), mayContinue };
    }
    throw new BdacheckError(
      'instrument',
      `${this.#link.resource} sent binary data without its length, and this link cannot tell where it ends. ` +
        'Connect by VXI-11, HiSLIP or USB.',
    );
  }

  async #more(deadline: Deadline): Promise<void> {
    const leftMs = deadline();
    if (leftMs === 0) throw timedOut(this.#link.resource);
    const { bytes, end } = await this.#link.read(leftMs);
    const length = this.#bytes.length + bytes.length;
    if (length > MAX_REPLY_BYTES) throw replyTooLong(this.#link.resource);
    if (this.#bytes.length === 0) {
      // Most replies come in one piece, and need no copy.
      this.#store = bytes;
    } else {
      if (length > this.#store.length)
        this.#store = Buffer.concat([this.#bytes], Math.max(length, 2 * this.#store.length));
      this.#store.set(bytes, this.#bytes.length);
    }
    this.#bytes = this.#store.subarray(0, length);
    this.#atEndMark = end;
  }

  /** Gives the bytes from `start` to `end`, and keeps those from `next` on. */
  #take(start: number, end: number, next: number): Buffer {
    const taken = this.#bytes.subarray(start, end);
    this.#store = this.#bytes.subarray(next);
    this.#bytes = this.#store;
    this.#atEndMark = false;
    return taken;
  }
}

function withoutLineEnd(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== LF && byte !== 0x0d && byte !== 0) + 1);
}
