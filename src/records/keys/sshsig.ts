// OpenSSH's detached signatures, as its PROTOCOL.sshsig describes them.
import { createHash } from 'node:crypto';
import { KEY_TYPE, keyBlob, type PublicKey, signedBy } from './public-key.ts';
import type { Signer } from './signer.ts';
import { packFields, unpackFields } from './ssh-wire.ts';

/** Keeps a signature that was made for another purpose from passing as a record's. */
export const NAMESPACE = 'bdacheck-record';

const MAGIC = Buffer.from('SSHSIG');
const MAGIC_AND_VERSION = Buffer.concat([MAGIC, Buffer.from([0, 0, 0, 1])]);
const BEGIN = '-----BEGIN SSH SIGNATURE-----';
const END = '-----END SSH SIGNATURE-----';
const ARMOURED = new RegExp(`^${BEGIN}\\r?\\n([A-Za-z0-9+/=\\r\\n]+)${END}\\s*$`);
const HASHES = ['sha512', 'sha256'];

function signedBytes(message: Uint8Array, hash: string): Buffer {
  return Buffer.concat([MAGIC, packFields(NAMESPACE, '', hash, createHash(hash).update(message).digest())]);
}

/** What `ssh-keygen -Y sign` would write. */
export function signDetached(message: Uint8Array, signer: Signer): string {
  const signature = packFields(KEY_TYPE, signer.sign(signedBytes(message, 'sha512')));
  const blob = Buffer.concat([MAGIC_AND_VERSION, packFields(keyBlob(signer), NAMESPACE, '', 'sha512', signature)]);
  return [BEGIN, ...(blob.toString('base64').match(/.{1,70}/g) ?? []), END, ''].join('\n');
}

/** Why `armoured` is not this key's signature of `message`; undefined if it is. */
export function signatureFault(message: Uint8Array, armoured: string, key: PublicKey): string | undefined {
  const base64 = ARMOURED.exec(armoured)?.[1]?.replace(/\s/g, '') ?? '';
  const blob = Buffer.from(base64, 'base64');
  const [signingKey, namespace, reserved, hash, wrapped, extra] = unpackFields(blob.subarray(MAGIC_AND_VERSION.length));
  const wellFormed =
    blob.toString('base64') === base64 && blob.subarray(0, MAGIC_AND_VERSION.length).equals(MAGIC_AND_VERSION);
  if (!wellFormed || !wrapped || extra || reserved?.length || !HASHES.includes(String(hash))) {
    return 'it is not an OpenSSH signature';
  }
  if (!signingKey?.equals(keyBlob(key))) return 'it was made by another key than the one in signer.pub';
  if (String(namespace) !== NAMESPACE) return 'it was not made for a bdacheck record';

  const [type, signature, trailing] = unpackFields(wrapped);
  const holds =
    String(type) === KEY_TYPE && signature && !trailing && signedBy(key, signedBytes(message, String(hash)), signature);
  return holds ? undefined : 'SHA256SUMS is not what was signed';
}
