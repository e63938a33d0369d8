import type { Reference } from '../checks/gain/readings.ts';
import type { Hookup } from '../checks/hookup.ts';
import { BdacheckError } from '../errors.ts';
import type { Draft } from '../records/draft.ts';
import { captureReader } from '../records/evaluate/captures.ts';
import { referenceOf } from '../records/evaluate/measurements.ts';
import { ambientFile } from '../records/evaluate/watches.ts';
import type { Evidence, Step } from '../records/inspection.ts';
import { referenceBefore, subjectOf } from '../records/steps.ts';
import type { Bench } from './bench.ts';
import { radiatePrompt } from './hookups.ts';
import { type Operator, requireYes } from './operator.ts';
import { measureGain } from './tones/gain.ts';
import { measureIsolation } from './tones/isolation.ts';
import { measureReference } from './tones/reference.ts';
import type { ToneStep } from './tones/source.ts';
import { captureAmbient } from './watch/ambient.ts';
import { watchBand } from './watch/watch-band.ts';

interface Connected {
  draft: Draft;
  step: Step;
  hookup: Hookup;
  bench: Bench;
  operator: Operator;
  signal?: AbortSignal;
}

function toneStep(connected: Connected): ToneStep {
  const { analyzer, generator } = connected.bench;
  if (!generator) throw new BdacheckError('usage', 'This step needs a generator.');
  return { ...connected, analyzer, generator, subject: subjectOf(connected.draft.inspection, connected.step) };
}

function reference({ draft, step }: Connected): Reference {
  const taken = referenceBefore(draft.inspection, step);
  if (!taken) throw new BdacheckError('usage', 'Take the reference before the gain.');
  return referenceOf(taken, captureReader(draft.files));
}

async function listen({ draft, step, bench, operator, signal }: Connected): Promise<Evidence> {
  const { site, rules } = draft.inspection;
  const { amplifier, band } = subjectOf(draft.inspection, step);
  const context = { site, rules, amplifier, band, analyzer: bench.analyzer, operator, signal };
  if (step.kind === 'ambient') {
    const { file } = await draft.keep(`${amplifier.id} ${band.id} ambient`, await captureAmbient(context));
    return { type: 'capture', capture: file, offsetDb: 0 };
  }
  const file = ambientFile(draft.inspection, step);
  const ambient = file === undefined ? undefined : captureReader(draft.files)(file);
  return watchBand({ ...context, ambient, keep: (label, capture) => draft.keep(label, capture) });
}

/** The talk test needs no instrument. */
async function talkTest(amplifier: string, operator: Operator, signal?: AbortSignal): Promise<Evidence> {
  const lines = [
    `From inside the area that ${amplifier} serves, call the agency's dispatch on a portable radio, and hear the answer.`,
  ];
  const question = 'Was the call clear in both directions?';
  const { yes } = await operator.ask({ topic: 'talk-test', title: `${amplifier}: talk test`, lines, question }, signal);
  return { type: 'confirmation', passed: yes };
}

/** Gathers the evidence of one step whose cables are connected. */
export async function measure(connected: Connected): Promise<Evidence> {
  const { draft, step, operator, signal } = connected;
  switch (step.kind) {
    case 'reference':
      return measureReference(toneStep(connected));
    case 'gain':
      return measureGain(toneStep(connected), reference(connected));
    case 'isolation':
      await requireYes(operator, radiatePrompt(draft.inspection, step), signal);
      return measureIsolation(toneStep(connected));
    case 'ambient':
    case 'watch':
      return listen(connected);
    case 'talk-test':
      return talkTest(step.amplifier, operator, signal);
  }
}
