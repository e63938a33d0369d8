import { messageOf } from '../../src/errors.ts';
import type { Link } from './link.ts';

/** Enough to see a header and the first values, without a trace filling the log. */
const SHOWN_BYTES = 200;
const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\\': '\\\\' };

/** The same link, which tells each step: `>` sent, `<` received, `*` an event, `!` a failure. */
export function tracedLink(link: Link, tell: (line: string) => void): Link {
  async function noted<T>(work: Promise<T>): Promise<T> {
    try {
      return await work;
    } catch (error) {
      tell(`! ${messageOf(error)}`);
      throw error;
    }
  }
  function event(name: string, act: Link['clear']): Link['clear'] {
    if (!act) return undefined;
    return (timeoutMs) => {
      tell(`* ${name}`);
      return noted(act.call(link, timeoutMs));
    };
  }
  tell(`* opened ${link.resource}`);
  return {
    resource: link.resource,
    kind: link.kind,
    marksEnd: link.marksEnd,
    write(message, timeoutMs) {
      tell(`> ${shownBytes(message)}`);
      return noted(link.write(message, timeoutMs));
    },
    async read(timeoutMs) {
      const piece = await noted(link.read(timeoutMs));
      tell(`< ${shownBytes(piece.bytes)}${piece.end ? ' [END]' : ''}`);
      return piece;
    },
    clear: event('device clear', link.clear),
    local: event('go to local', link.local),
    close() {
      tell('* closed');
      return link.close();
    },
  };
}

/** The first bytes as printable text. */
export function shownBytes(bytes: Uint8Array, most = SHOWN_BYTES): string {
  const escaped = (char: string): string => ESCAPES[char] ?? `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const shown = String.fromCharCode(...bytes.subarray(0, most)).replace(/[^ -~]|\\/g, escaped);
  return bytes.length > most ? `${shown}... (${bytes.length} bytes)` : shown;
}
