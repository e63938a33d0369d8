import { BdacheckError } from '../../src/errors.ts';

export type LinkKind = 'socket' | 'vxi11' | 'hislip' | 'usbtmc' | 'serial' | 'visa';

/** Some bytes of a reply. */
export interface Piece {
  bytes: Buffer;
  /** The instrument marked these as the last of its message. */
  end: boolean;
}

/**
 * Moves bytes to and from an instrument, and knows nothing of their meaning. It does one thing at a time.
 * A time-out throws code `timeout`, and a lost connection `disconnected`.
 */
export interface Link {
  /** The resource string that opens this same link again. */
  readonly resource: string;
  readonly kind: LinkKind;
  /** False for a plain byte stream, where no piece is ever marked as the end. */
  readonly marksEnd: boolean;
  /** Sends one whole message, which includes its terminator. */
  write(message: Uint8Array, timeoutMs: number): Promise<void>;
  /** Waits for the next bytes. */
  read(timeoutMs: number): Promise<Piece>;
  /** A device clear: the instrument drops its work in hand and any reply. A byte stream has none. */
  clear?(timeoutMs: number): Promise<void>;
  /** Gives control back to the front panel. A byte stream cannot. */
  local?(timeoutMs: number): Promise<void>;
  /** Ends a read that is waiting, too. It never throws. */
  close(): Promise<void>;
}

export interface LinkOptions {
  /** Stops the opening, and no more: a link must outlive Ctrl-C, so that RF can still be switched off. */
  signal?: AbortSignal;
  /** For opening, and for each exchange that is given no time of its own. */
  timeoutMs?: number;
  /** Is told each step of the exchange, as one line of printable text. */
  traceIo?: (line: string) => void;
}

/** A handheld can take a second or two over a change of settings. */
export const DEFAULT_TIMEOUT_MS = 5000;

/** The largest trace, 100,001 pairs of frequency and level as text, is under 4 MB. */
export const MAX_REPLY_BYTES = 16 * 2 ** 20;

export function timedOut(who: string): BdacheckError {
  return new BdacheckError('timeout', `${who} did not answer in time.`);
}

export function disconnected(who: string, cause?: unknown): BdacheckError {
  return new BdacheckError('disconnected', `The connection to ${who} was lost. Check the cable and the power.`, {
    cause,
  });
}

export function brokeProtocol(who: string, protocol: string, what: string): BdacheckError {
  return new BdacheckError('instrument', `${who} does not follow ${protocol}: ${what}.`);
}

export function replyTooLong(who: string): BdacheckError {
  return new BdacheckError(
    'limit',
    `${who} sent a reply of more than ${MAX_REPLY_BYTES / 2 ** 20} MB, which is no trace.`,
  );
}

export function isTimeout(error: unknown): boolean {
  return error instanceof BdacheckError && error.code === 'timeout';
}

/** Something that may be an instrument, found without sending it anything. */
export interface Attached {
  resource: string;
  description: string;
}
