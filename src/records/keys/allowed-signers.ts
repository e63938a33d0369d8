// OpenSSH's list of trusted keys, as ALLOWED SIGNERS in ssh-keygen(1) describes it.
import { BdacheckError } from '../../errors.ts';
import { keyName, type PublicKey, parsePublicKey } from './public-key.ts';
import { NAMESPACE } from './sshsig.ts';

const KEY_TYPES = /^(ssh-|ecdsa-|sk-)\S+$/;
const WORDS = /(?:"[^"]*"|[^\s"])+/g;
const OPTIONS = /(?:"[^"]*"|[^,"])+/g;

interface SignerLine {
  /** Undefined for a kind of key that cannot sign a record. */
  key: PublicKey | undefined;
  options: string[];
}

const unquoted = (text: string): string => text.replaceAll('"', '');

/** Also reads the line of a `.pub` file, which has the name last. Undefined if the line holds no key. */
export function parseSignerLine(line: string): SignerLine | undefined {
  const words: string[] = line.match(WORDS) ?? [];
  const typeAt = words.findIndex((word, at) => KEY_TYPES.test(word) && words[at + 1]?.startsWith('AAAA'));
  if (line.trimStart().startsWith('#') || typeAt < 0 || typeAt > 2) return undefined;
  const name = typeAt === 0 ? words.slice(2).join(' ') : unquoted(words[0] ?? '');
  const key = parsePublicKey(`${words[typeAt]} ${words[typeAt + 1]} ${name}`);
  if (!key && words[typeAt] === 'ssh-ed25519') return undefined;
  return { key, options: (typeAt === 2 && words[1]?.match(OPTIONS)) || [] };
}

/** The keys that may sign records now. */
export function parseAllowedSigners(text: string, fileName: string, now = new Date()): PublicKey[] {
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    if (/^\s*(#|$)/.test(line)) return [];
    const parsed = parseSignerLine(line);
    const allowed = parsed?.options.map((option) => optionAllows(option, now));
    if (!parsed || allowed?.includes(undefined)) {
      throw new BdacheckError(
        'key',
        `${fileName}, line ${index + 1}: this is not a signer's line. Write it as: "Name" ssh-ed25519 AAAA...`,
      );
    }
    return parsed.key && !allowed?.includes(false) ? [parsed.key] : [];
  });
}

export function signerLine(key: PublicKey): string {
  // OpenSSH reads these characters in a name as a list or a pattern.
  const principal = keyName(key.name.replace(/["\\,*?!]/g, ' ')) || 'unnamed';
  return `"${principal}" namespaces="${NAMESPACE}" ${key.publicKey}`;
}

/** Undefined for an option that is not understood. */
function optionAllows(option: string, now: Date): boolean | undefined {
  const [name = '', value = ''] = unquoted(option).split('=');
  switch (name.toLowerCase()) {
    case 'cert-authority':
      return false;
    case 'namespaces':
      return namespaceListed(value.split(','));
    case 'valid-after':
    case 'valid-before': {
      const limit = parseTime(value);
      return limit && (name.toLowerCase() === 'valid-after' ? now >= limit : now <= limit);
    }
    default:
      return undefined;
  }
}

function namespaceListed(patterns: string[]): boolean {
  const matches = (pattern: string): boolean => {
    const escaped = pattern.replace(/[^\w*?-]/g, '\\$&');
    return new RegExp(`^${escaped.replace(/\*+/g, '.*').replaceAll('?', '.')}$`).test(NAMESPACE);
  };
  return patterns.some(matches) && !patterns.some((pattern) => pattern.startsWith('!') && matches(pattern.slice(1)));
}

/** YYYYMMDD[HHMM[SS]], in local time unless a Z follows. */
function parseTime(text: string): Date | undefined {
  const [, year, month, day, hour = '00', minute = '00', second = '00', zone] =
    /^(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)?)?(Z?)$/i.exec(text) ?? [];
  const time = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}${zone?.toUpperCase()}`);
  return Number.isNaN(time.getTime()) ? undefined : time;
}
