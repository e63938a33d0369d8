import { createHash, createPublicKey, type KeyObject, verify } from 'node:crypto';
import { packFields, unpackFields } from './ssh-wire.ts';

export const KEY_TYPE = 'ssh-ed25519';
const KEY_BYTES = 32;

/** The public half of a signing key. */
export interface PublicKey {
  /** A label that anyone can choose. Only the fingerprint identifies a key. */
  name: string;
  /** As OpenSSH writes it, without the comment: `ssh-ed25519 AAAA...`. */
  publicKey: string;
  /** As `ssh-keygen -l` shows it: `SHA256:...`. */
  fingerprint: string;
}

/** A name that fits on one line of a key file. */
export function keyName(name: string): string {
  return name.replace(/[\p{Cc}\p{Cf}\s]+/gu, ' ').trim();
}

function fromBlob(blob: Buffer, name: string): PublicKey {
  const hash = createHash('sha256').update(blob).digest('base64').replace(/=+$/, '');
  return { name: keyName(name), publicKey: `${KEY_TYPE} ${blob.toString('base64')}`, fingerprint: `SHA256:${hash}` };
}

export function publicKeyOf(privateKey: KeyObject, name: string): PublicKey {
  const raw = createPublicKey(privateKey).export({ format: 'der', type: 'spki' }).subarray(-KEY_BYTES);
  return fromBlob(packFields(KEY_TYPE, raw), name);
}

/** Reads the one line of a `.pub` file; undefined if it is not an Ed25519 key. */
export function parsePublicKey(line: string): PublicKey | undefined {
  const [, base64 = '', comment = ''] = /^ssh-ed25519[ \t]+(\S+)(.*)$/.exec(line.trim()) ?? [];
  const blob = Buffer.from(base64, 'base64');
  const [type, raw, extra] = unpackFields(blob);
  const sound = type?.toString() === KEY_TYPE && raw?.length === KEY_BYTES && !extra;
  return sound && blob.toString('base64') === base64 ? fromBlob(blob, comment) : undefined;
}

export function publicKeyLine(key: PublicKey): string {
  return `${`${key.publicKey} ${key.name}`.trim()}\n`;
}

/** The key as it stands inside a signature. */
export function keyBlob(key: PublicKey): Buffer {
  return Buffer.from(key.publicKey.slice(KEY_TYPE.length + 1), 'base64');
}

export function signedBy(key: PublicKey, message: Uint8Array, signature: Uint8Array): boolean {
  const x = keyBlob(key).subarray(-KEY_BYTES).toString('base64url');
  return verify(null, message, createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } }), signature);
}
