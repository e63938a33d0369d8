import { mkdir } from 'node:fs/promises';
import { BdacheckError } from '../../errors.ts';
import { sealInspection } from '../../procedures/seal.ts';
import type { Draft } from '../../records/draft.ts';
import { createKey, keyInfo, keyPath, unlockKey } from '../../records/keys/key-file.ts';
import type { Signer } from '../../records/keys/signer.ts';
import { fileError, systemCode } from '../../storage/files.ts';
import { copyOut } from '../hand-over.ts';
import { exitWith, say } from '../output.ts';
import { askNewPassphrase, askPassphrase, isPassphraseTyped } from '../passphrase.ts';
import type { Terminal } from './terminal.ts';

const PASSPHRASE_TRIES = 3;

async function newKey(home: string, name: string): Promise<Signer> {
  const signer = await createKey(home, name, await askNewPassphrase());
  say(
    `Made your signing key. Give its fingerprint to those who must trust your records: ${signer.fingerprint}`,
    `Keep a copy of ${keyPath(home)} somewhere safe. Nobody can recover a lost passphrase.`,
  );
  return signer;
}

async function signerFor(home: string, technician: string, terminal: Terminal): Promise<Signer> {
  const name = (await keyInfo(home))
    ? undefined
    : technician.trim() || (await terminal.words('Your name, for your signing key:'));
  // The passphrase's prompt must have the keyboard to itself.
  terminal.close();
  for (let tries = 1; ; tries++) {
    try {
      return await (name ? newKey(home, name) : unlockKey(home, await askPassphrase()));
    } catch (error) {
      if (!(error instanceof BdacheckError)) throw error;
      if (error.code !== 'key' || tries === PASSPHRASE_TRIES || !isPassphraseTyped()) {
        throw new BdacheckError(error.code, `${error.message} The inspection is saved, and not yet signed.`);
      }
      say(error.message);
    }
  }
}

/** Comes before the signing, after which the same command would begin another inspection. */
async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw systemCode(error) === 'EEXIST'
      ? new BdacheckError('file', `--out needs a folder, and ${folder} is a file.`)
      : fileError('write', folder, error);
  });
}

export async function sign(draft: Draft, home: string, terminal: Terminal, outFolder?: string): Promise<void> {
  if (outFolder) await makeFolder(outFolder);
  const signer = await signerFor(home, draft.inspection.site.technician.name, terminal);
  const { path, record } = await sealInspection(draft, signer, home);
  const { verdict } = record.results;
  say(
    '',
    `${record.simulated ? 'SIMULATED ' : ''}${record.kind} test of ${record.site.building.name}: ${verdict.toUpperCase()}`,
    `Signed and filed as ${path}`,
  );
  if (outFolder) say('To hand over:', ...(await copyOut(path, outFolder)).map((copy) => `  ${copy}`));
  else say('To write out its report:', `  bdacheck report "${path}" --out report.pdf`);
  exitWith(verdict);
}
