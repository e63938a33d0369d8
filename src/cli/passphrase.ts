import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { BdacheckError } from '../errors.ts';
import { SHORTEST_PASSPHRASE } from '../records/keys/key-file.ts';

/** Whether a person types the passphrase, and so can try again. */
export function isPassphraseTyped(): boolean {
  return !process.env.BDACHECK_PASSPHRASE && process.stdin.isTTY;
}

/** From BDACHECK_PASSPHRASE, or typed unseen. No other prompt may be reading the terminal meanwhile. */
export async function askPassphrase(prompt = 'Passphrase of your signing key: '): Promise<string> {
  if (process.env.BDACHECK_PASSPHRASE) return process.env.BDACHECK_PASSPHRASE;
  if (!process.stdin.isTTY) {
    throw new BdacheckError('key', 'There is no terminal to ask for the passphrase. Set BDACHECK_PASSPHRASE.');
  }
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true, historySize: 0 });
  // Only now is the echo off, so only now may the user be asked to type.
  process.stderr.write(prompt);
  try {
    return await new Promise((resolve, reject) => {
      terminal.once('line', resolve);
      terminal.once('close', () => reject(new BdacheckError('stopped', 'Stopped before the passphrase was given.')));
    });
  } finally {
    terminal.close();
    process.stderr.write('\n');
  }
}

/** Asks twice, since a mistyped passphrase would lock the key for good. */
export async function askNewPassphrase(): Promise<string> {
  const passphrase = await askPassphrase(
    `Choose a passphrase of ${SHORTEST_PASSPHRASE} characters or more for your signing key: `,
  );
  if (passphrase !== (await askPassphrase('The same again: '))) {
    throw new BdacheckError('key', 'The two passphrases differ. No key was made.');
  }
  return passphrase;
}
