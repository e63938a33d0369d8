import type { Verdict } from '../../../src/checks/verdict.ts';
import { type ImportRequest, importStep } from '../../../src/procedures/import-step.ts';
import { Draft } from '../../../src/records/draft.ts';
import type { Inspection, InspectionFiles, Step } from '../../../src/records/inspection.ts';
import { createKey, unlockKey } from '../../../src/records/keys/key-file.ts';
import type { Progress } from './job-runner.ts';

interface OnDisk {
  home: string;
  draftId: string;
}

// Loaded late, since most jobs have no use for the PDF library.
const sealing = (): Promise<typeof import('../../../src/procedures/seal.ts')> =>
  import('../../../src/procedures/seal.ts');

export async function importFile(
  input: OnDisk & { step: Step; request: ImportRequest },
  onProgress: Progress,
): Promise<void> {
  await importStep(await Draft.open(input.home, input.draftId), input.step, { ...input.request, onProgress });
}

export async function renderPreview(input: { inspection: Inspection; files: InspectionFiles }): Promise<Uint8Array> {
  return (await sealing()).previewReport(input.inspection, input.files);
}

export async function makeKey(input: { home: string; name: string; passphrase: string }): Promise<void> {
  await createKey(input.home, input.name, input.passphrase);
}

/** With `keyName`, the user's key is made first. The unlocked key never leaves this thread. */
export async function seal(
  input: OnDisk & { passphrase: string; keyName?: string },
): Promise<{ digest: string; verdict: Verdict }> {
  const { home, passphrase, keyName } = input;
  const signer = await (keyName === undefined ? unlockKey(home, passphrase) : createKey(home, keyName, passphrase));
  const { digest, record } = await (await sealing()).sealInspection(
    await Draft.open(home, input.draftId),
    signer,
    home,
  );
  return { digest, verdict: record.results.verdict };
}
