import { BdacheckError } from '../../src/errors.ts';
import { MAX_REPLY_BYTES, replyTooLong } from '../transports/link.ts';
import { shownBytes } from '../transports/traced-link.ts';

/** How the reply at the start of some bytes is laid out (IEEE 488.2, 8.7.9 and 8.7.10). */
export type Frame =
  | { type: 'text'; start: number }
  | { type: 'counted'; start: number; length: number }
  | { type: 'uncounted'; start: number };

/** Line ends left over from the last reply, and the prompts of a telnet port. */
const LEAD = /^(?:[\s\0]|SCPI>|>>)*/;
const PROMPTS = ['SCPI>', '>>'];
/** Far more than the longest header with a few prompts before it. */
const LOOK_BYTES = 4096;

/** Undefined until enough has come to tell. */
export function frameOf(bytes: Buffer, who: string): Frame | undefined {
  const head = bytes.toString('latin1', 0, LOOK_BYTES);
  const start = LEAD.exec(head)?.[0].length ?? 0;
  const rest = head.slice(start);
  if (rest === '#' || PROMPTS.some((prompt) => prompt.startsWith(rest))) return undefined;
  if (rest.startsWith('#0')) return { type: 'uncounted', start: start + 2 };
  // #B, #H and #Q begin numbers in other bases. The other letters are a count of digits in hexadecimal.
  if (!/^#[1-9AC-F(]/.test(rest)) return { type: 'text', start };

  const header = headerOf(rest);
  if (header === undefined) return undefined;
  const digits = /^#\((\d+)\)$/.exec(header)?.[1] ?? /^#\w(\d+)$/.exec(header)?.[1];
  if (digits === undefined) {
    const shown = shownBytes(bytes.subarray(start), 20);
    throw new BdacheckError('instrument', `${who} sent a block with a broken header: "${shown}".`);
  }
  if (Number(digits) > MAX_REPLY_BYTES) throw replyTooLong(who);
  return { type: 'counted', start: start + header.length, length: Number(digits) };
}

/** `#42404`, or `#(2404)` as Rohde & Schwarz write long counts. Undefined while a sound header is still short. */
function headerOf(text: string): string | undefined {
  if (text[1] === '(') return /^#\(\d*\D/.exec(text)?.[0];
  const length = 2 + Number.parseInt(text.charAt(1), 16);
  return text.length >= length || /\D/.test(text.slice(2)) ? text.slice(0, length) : undefined;
}
