import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BdacheckError } from '../../errors.ts';
import { decodeText } from '../../formats/text.ts';
import { readWhole, writeWhole } from '../../storage/files.ts';
import { parseAllowedSigners, parseSignerLine, signerLine } from './allowed-signers.ts';
import { type PublicKey, parsePublicKey } from './public-key.ts';

/** Room for ten thousand colleagues. */
const MAX_LIST_BYTES = 2 * 2 ** 20;

/** The keys whose records are trusted, under the names that the user gave them. */
export type Trust = readonly PublicKey[];

export function trustPath(home: string): string {
  return join(home, 'allowed_signers');
}

/** The user's own list, which is empty at first. */
export async function readTrust(home: string): Promise<Trust> {
  return existsSync(trustPath(home)) ? readTrustFile(trustPath(home)) : [];
}

/** An `allowed_signers` file or a `.pub` file. */
export async function readTrustFile(path: string): Promise<Trust> {
  return parseAllowedSigners(await readList(path), path);
}

/** The key's owner as the list names them, for a key that is on it. Otherwise all we have is the name it claims. */
export function lookUpSigner(trust: Trust, key: PublicKey): { signer: PublicKey; trusted: boolean } {
  const known = trust.find((candidate) => candidate.publicKey === key.publicKey);
  return { signer: known ? { ...key, name: known.name || key.name } : key, trusted: known !== undefined };
}

/** Adds a key to the user's list, or renames it there. */
export async function trust(home: string, signer: Pick<PublicKey, 'name' | 'publicKey'>): Promise<PublicKey> {
  const parsed = parsePublicKey(signer.publicKey);
  if (!parsed) throw new BdacheckError('key', 'That is not an Ed25519 public key (ssh-ed25519 AAAA...).');
  const key = { ...parsed, name: signer.name };
  const others = (await ownLines(home)).filter((line) => keyOn(line)?.publicKey !== key.publicKey);
  await writeLines(home, [...others, signerLine(key)]);
  return key;
}

/** Takes a key off the user's list, by its fingerprint or its name, and gives what was removed. */
export async function distrust(home: string, fingerprintOrName: string): Promise<PublicKey> {
  const asked = fingerprintOrName.trim();
  const lines = await ownLines(home);
  const named = lines
    .flatMap((line) => keyOn(line) ?? [])
    .filter((key) => [asked, `SHA256:${asked}`].includes(key.fingerprint) || sameName(key.name, asked));
  const [key] = named;
  if (!key) throw new BdacheckError('key', `No trusted key has the name or fingerprint "${asked}".`);
  if (named.some((other) => other.publicKey !== key.publicKey)) {
    const fingerprints = named.map((other) => other.fingerprint).join(', ');
    throw new BdacheckError('key', `Several keys are named "${asked}". Give one of: ${fingerprints}.`);
  }
  await writeLines(
    home,
    lines.filter((line) => keyOn(line)?.publicKey !== key.publicKey),
  );
  return key;
}

const keyOn = (line: string): PublicKey | undefined => parseSignerLine(line)?.key;
const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

async function readList(path: string): Promise<string> {
  const bytes = await readWhole(path, MAX_LIST_BYTES);
  return Buffer.from(bytes).toString().trim() === '' ? '' : decodeText(bytes, path, 'a list of keys');
}

/** Line by line, so that comments and keys that the user wrote by hand are kept. */
async function ownLines(home: string): Promise<string[]> {
  const text = existsSync(trustPath(home)) ? (await readList(trustPath(home))).trimEnd() : '';
  return text === '' ? [] : text.split(/\r\n?|\n/);
}

function writeLines(home: string, lines: string[]): Promise<void> {
  return writeWhole(trustPath(home), lines.map((line) => `${line}\n`).join(''));
}
