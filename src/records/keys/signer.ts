import { generateKeyPairSync, type KeyObject, sign } from 'node:crypto';
import { type PublicKey, publicKeyOf } from './public-key.ts';

/** An unlocked key. */
export interface Signer extends PublicKey {
  /** A plain Ed25519 signature. */
  sign(message: Uint8Array): Uint8Array;
}

export function signerOf(privateKey: KeyObject, name: string): Signer {
  return { ...publicKeyOf(privateKey, name), sign: (message) => sign(null, message, privateKey) };
}

/** A key that is never stored, for the demo and for practice. */
export function throwAwaySigner(name = 'Throw-away key'): Signer {
  return signerOf(generateKeyPairSync('ed25519').privateKey, name);
}
