import { openCapture } from '../../formats/open.ts';
import { enterTalkTest, skipStep, typeStep } from '../../procedures/entries.ts';
import { hookupOf } from '../../procedures/hookups.ts';
import { type ImportRequest, importStep } from '../../procedures/import-step.ts';
import type { Draft } from '../../records/draft.ts';
import type { Step } from '../../records/inspection.ts';
import { stepTitle } from '../../records/steps.ts';
import { parseFrequency } from '../../spectrum/units.ts';
import type { Terminal } from './terminal.ts';

export async function askToSkip(draft: Draft, steps: Step[], terminal: Terminal): Promise<Step[]> {
  const choices = steps.length > 1 ? [steps, ...steps.map((step) => [step])] : [steps];
  const label = (chosen: Step[]): string =>
    chosen.length > 1 ? 'All of them' : chosen.map((step) => stepTitle(step, draft.inspection.rules)).join();
  const chosen = await terminal.choose('Which to skip?', choices, label);
  const reason = await terminal.words('The reason, for the record:');
  for (const step of chosen) await skipStep(draft, step, reason);
  return chosen;
}

export async function askToType(draft: Draft, step: Step, terminal: Terminal, reason?: string): Promise<void> {
  if (step.kind === 'talk-test') {
    await enterTalkTest(
      draft,
      step.amplifier,
      await terminal.yes('Was a radio call clear in both directions?'),
      reason,
    );
    return;
  }
  const valueDb = await terminal.number(`The ${step.kind}`, 'dB');
  const source = await terminal.words('How it was measured:');
  await typeStep(draft, step, valueDb, reason ? `${source} (${reason})` : source);
}

/** Asks for what a trace file may lack, and the step needs. */
async function askWhatIsMissing(step: Step, path: string, terminal: Terminal): Promise<Partial<ImportRequest>> {
  const { capture } = await openCapture(path);
  if (capture.response) return {};
  const asked: Partial<ImportRequest> = {};
  if (capture.rbwHz === undefined)
    asked.rbwHz = parseFrequency(await terminal.words('The file does not give its RBW. What was it (such as 10 kHz)?'));
  if (step.kind === 'watch' && capture.watchedS === undefined)
    asked.watchedS = await terminal.number('How long the max hold ran', 's');
  if (step.kind === 'gain')
    asked.inputPath = await terminal.optionalPath(
      "The capture at the amplifier's input, or Enter if this is a tracking-generator sweep",
    );
  if (asked.inputPath)
    asked.inputOffsetDb = await terminal.number("What to add to the input capture's levels", 'dB', 0);
  else if (step.kind === 'gain' || step.kind === 'isolation')
    asked.sourceDbm = await terminal.number("The tracking generator's level", 'dBm');
  return asked;
}

export async function askToImport(draft: Draft, step: Step, terminal: Terminal, reason?: string): Promise<void> {
  const path = await terminal.path(
    step.kind === 'gain' ? "The swept response, or the capture at the amplifier's output" : 'The file',
  );
  const missing = await askWhatIsMissing(step, path, terminal);
  const usualDb = step.kind === 'watch' ? hookupOf(draft.inspection, step).outputPadDb : undefined;
  const offsetDb = await terminal.number('The loss of the pads and coupler in the path', 'dB', usualDb);
  const loopClosed =
    step.kind === 'watch' &&
    (await terminal.yes('Were both antennas connected, and the booster on at its working gain?'));
  await importStep(draft, step, { ...missing, path, offsetDb, loopClosed, reason });
}
