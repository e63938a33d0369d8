import { BdacheckError } from '../../src/errors.ts';
import { type Deadline, deadlineIn } from '../transports/deadline.ts';
import { isTimeout, type Link } from '../transports/link.ts';
import { shownBytes } from '../transports/traced-link.ts';
import type { ReplyReader } from './reply-reader.ts';
import { looksLikeIdentity } from './values.ts';

/** The one query that every SCPI instrument answers, and so the only one that is safe on a Rigol's raw socket. */
export const IDENTITY_QUERY = '*IDN?';
const IDENTITY_MESSAGE = Buffer.from(`${IDENTITY_QUERY}\n`);

/** Asks who is there, passing over a greeting, prompts and whatever the last user left unread. */
export async function askIdentity(link: Link, reader: ReplyReader, deadline: Deadline): Promise<string> {
  let heard: Buffer | undefined;
  async function nextCandidate(): Promise<string> {
    for (;;) {
      const line = await reader.nextLine(deadline);
      if (looksLikeIdentity(plainText(line))) return plainText(line);
      if (plainText(line)) heard = line;
    }
  }
  try {
    await link.write(IDENTITY_MESSAGE, deadline());
    let last = await nextCandidate();
    if (link.marksEnd) return last;
    // A greeting can have commas too. Only the identity comes twice when it is asked for twice.
    await link.write(IDENTITY_MESSAGE, deadline());
    for (;;) {
      const next = await nextCandidate();
      if (last.endsWith(next)) return next;
      last = next;
    }
  } catch (error) {
    if (!isTimeout(error) || !heard) throw error;
    throw new BdacheckError(
      'instrument',
      `${link.resource} answered ${IDENTITY_QUERY} with "${shownBytes(heard, 60)}", which is not an identity. ` +
        'Check that this is the address and port of a SCPI instrument.',
    );
  }
}

/**
 * Brings a reopened link back in step. Some instruments keep one output queue for all connections, so a late reply
 * can follow us to the new one. Replies come in order: once the identity is here, nothing older is left.
 */
export async function catchUp(
  link: Link,
  reader: ReplyReader,
  identity: string | undefined,
  timeoutMs: number,
): Promise<void> {
  await link.clear?.(timeoutMs);
  if (identity === undefined) return;
  const deadline = deadlineIn(timeoutMs);
  let stranger: string | undefined;
  await link.write(IDENTITY_MESSAGE, deadline());
  try {
    for (;;) {
      const text = plainText(await reader.nextLine(deadline));
      // What is left of a cut-off reply has no line end of its own.
      if (text.endsWith(identity)) return;
      if (looksLikeIdentity(text)) stranger = text;
    }
  } catch (error) {
    if (!isTimeout(error) || !stranger) throw error;
    throw new BdacheckError('instrument', `${link.resource} was "${identity}" and is now "${stranger}". Start again.`);
  }
}

/** Without telnet's option bytes and prompts. */
function plainText(line: Buffer): string {
  return line
    .toString('latin1')
    .replace(/\xff[\xfb-\xfe][\s\S]/g, '')
    .replace(/^(?:[\s\0]|SCPI>|>>)+/, '')
    .trim();
}
