import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { BdacheckError, messageOf } from '../../errors.ts';
import { readWhole, writeWhole } from '../../storage/files.ts';
import { parseStored } from '../stored-json.ts';
import { keyName, type PublicKey, parsePublicKey } from './public-key.ts';
import { type Signer, signerOf } from './signer.ts';
import { trust } from './trust.ts';

/** The least that NIST SP 800-63B accepts for a secret that a person chooses. */
export const SHORTEST_PASSPHRASE = 8;
const LONGEST_NAME = 200;
const MAX_KEY_FILE_BYTES = 2 ** 20;

const keyFileSchema = z.object({
  formatVersion: z.literal(1),
  name: z.string(),
  publicKey: z.string(),
  /** PKCS #8, in an armoured age file under the passphrase. */
  privateKey: z.string(),
});

export function keyPath(home: string): string {
  return join(home, 'signing-key.json');
}

/** Makes the user's key, trusts it, and gives it unlocked. A key that exists is never replaced. */
export async function createKey(home: string, name: string, passphrase: string): Promise<Signer> {
  refuseSecondKey(home);
  if (keyName(name) === '' || name.length > LONGEST_NAME) {
    throw new BdacheckError('key', `A key needs its owner's name, of at most ${LONGEST_NAME} characters.`);
  }
  if ([...passphrase].length < SHORTEST_PASSPHRASE) {
    throw new BdacheckError('key', `The passphrase needs at least ${SHORTEST_PASSPHRASE} characters.`);
  }
  const { privateKey } = generateKeyPairSync('ed25519');
  const signer = signerOf(privateKey, name);
  const stored: z.infer<typeof keyFileSchema> = {
    formatVersion: 1,
    name: signer.name,
    publicKey: signer.publicKey,
    privateKey: await lock(privateKey.export({ format: 'pem', type: 'pkcs8' }).toString(), passphrase),
  };
  await writeWhole(keyPath(home), `${JSON.stringify(stored, null, 2)}\n`, { overwrite: false, mode: 0o600 });
  await trust(home, signer);
  return signer;
}

export function refuseSecondKey(home: string): void {
  if (!existsSync(keyPath(home))) return;
  throw new BdacheckError('key', `You have a key already. To make another, first move ${keyPath(home)} away.`);
}

/** The public half of the user's key; undefined before one is made. */
export async function keyInfo(home: string): Promise<PublicKey | undefined> {
  return existsSync(keyPath(home)) ? (await readKeyFile(home)).key : undefined;
}

export async function unlockKey(home: string, passphrase: string): Promise<Signer> {
  const { key, locked } = await readKeyFile(home);
  const signer = signerOf(createPrivateKey(await unlock(locked, passphrase, home)), key.name);
  if (signer.publicKey !== key.publicKey) throw damaged(home);
  return signer;
}

export async function readKeyFile(home: string): Promise<{ key: PublicKey; locked: string }> {
  const path = keyPath(home);
  if (!existsSync(path)) {
    throw new BdacheckError('key', 'You have no signing key yet. Make one with: bdacheck key create "Your name"');
  }
  const stored = parseStored(await readWhole(path, MAX_KEY_FILE_BYTES), keyFileSchema, path, 'key');
  const key = parsePublicKey(`${stored.publicKey} ${stored.name}`);
  if (!key) throw damaged(home);
  return { key, locked: stored.privateKey };
}

function damaged(home: string): BdacheckError {
  return new BdacheckError('key', `${keyPath(home)} is damaged. Restore it from a backup, or move it away.`);
}

// Keyboards encode an accented letter in one of two ways, so the passphrase is normalised on both sides.
async function lock(pem: string, passphrase: string): Promise<string> {
  const age = await import('age-encryption');
  const encrypter = new age.Encrypter();
  encrypter.setPassphrase(passphrase.normalize('NFC'));
  return age.armor.encode(await encrypter.encrypt(pem));
}

async function unlock(locked: string, passphrase: string, home: string): Promise<string> {
  const age = await import('age-encryption');
  const decrypter = new age.Decrypter();
  decrypter.addPassphrase(passphrase.normalize('NFC'));
  try {
    return await decrypter.decrypt(age.armor.decode(locked), 'text');
  } catch (error) {
    if (!/no identity matched/.test(messageOf(error))) throw damaged(home);
    throw new BdacheckError('key', 'That is not the passphrase of your key.');
  }
}
