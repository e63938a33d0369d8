import { sealInspection } from '../../procedures/seal.ts';
import type { Draft } from '../../records/draft.ts';
import { createKey, keyInfo, unlockKey } from '../../records/keys/key-file.ts';
import type { Signer } from '../../records/keys/signer.ts';
import { copyOut } from '../hand-over.ts';
import { exitWith, say } from '../output.ts';
import { askNewPassphrase, askPassphrase } from '../passphrase.ts';

async function signerFor(home: string, name: string): Promise<Signer> {
  if (await keyInfo(home)) return unlockKey(home, await askPassphrase());
  const signer = await createKey(home, name, await askNewPassphrase());
  say(`Made your signing key. Give its fingerprint to those who must trust your records: ${signer.fingerprint}`);
  return signer;
}

export async function sign(draft: Draft, home: string, outFolder: string | undefined): Promise<void> {
  const { path, record } = await sealInspection(
    draft,
    await signerFor(home, draft.inspection.site.technician.name),
    home,
  );
  const { verdict } = record.results;
  say(
    '',
    `${record.simulated ? 'SIMULATED ' : ''}${record.kind} test of ${record.site.building.name}: ${verdict.toUpperCase()}`,
    `Signed and filed as ${path}`,
  );
  if (outFolder) say('To hand over:', ...(await copyOut(path, outFolder)).map((copy) => `  ${copy}`));
  exitWith(verdict);
}
