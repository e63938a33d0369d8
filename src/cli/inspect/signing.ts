import { BdacheckError } from '../../errors.ts';
import { sealInspection } from '../../procedures/seal.ts';
import type { Draft } from '../../records/draft.ts';
import { createKey, keyInfo, keyPath, unlockKey } from '../../records/keys/key-file.ts';
import type { Signer } from '../../records/keys/signer.ts';
import { copyOut } from '../hand-over.ts';
import { checkOutFolder } from '../out-paths.ts';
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

export async function sign(draft: Draft, home: string, terminal: Terminal, outFolder?: string): Promise<void> {
  // A USB stick may have gone since the start. After the signing, the same command would begin another inspection.
  if (outFolder) await checkOutFolder(outFolder);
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
