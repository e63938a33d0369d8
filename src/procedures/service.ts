import type { Draft } from '../records/draft.ts';
import type { Inspection, Step } from '../records/inspection.ts';
import { isOffAir, outOfService } from '../records/steps.ts';
import type { Bench } from './bench.ts';
import { hookupPrompt, notifyPrompt } from './hookups.ts';
import { type Operator, requireYes } from './operator.ts';
import { requireOff } from './rf.ts';

interface Hands {
  /** Left out when no instrument is connected. */
  bench?: Bench;
  operator: Operator;
  signal?: AbortSignal;
}

export function outOfServiceWarning(inspection: Inspection): string | undefined {
  const amplifiers = outOfService(inspection);
  if (amplifiers.length === 0) return undefined;
  return `${amplifiers.join(' and ')} ${amplifiers.length > 1 ? 'are' : 'is'} OUT OF SERVICE: firefighters' radios may not work in ${inspection.site.building.name}. Reconnect both antennas and switch the booster on before you leave.`;
}

export function warnIfOutOfService(inspection: Inspection, operator: Operator): void {
  const text = outOfServiceWarning(inspection);
  if (text) operator.tell({ type: 'warning', text });
}

/** The outage is saved before the operator is asked to pull a cable, so that no crash can hide it. */
async function beginOutage(draft: Draft, amplifier: string, { operator, signal }: Hands): Promise<void> {
  if (outOfService(draft.inspection).includes(amplifier)) return;
  await requireYes(operator, notifyPrompt(draft.inspection, amplifier), signal);
  await draft.update((inspection) => ({
    ...inspection,
    outages: [...inspection.outages, { amplifier, from: draft.now(), attemptsBefore: inspection.attempts.length }],
  }));
}

async function endOutage(draft: Draft, amplifier: string): Promise<void> {
  if (!outOfService(draft.inspection).includes(amplifier)) return;
  await draft.update((inspection) => ({
    ...inspection,
    outages: inspection.outages.map((outage) =>
      outage.amplifier === amplifier ? { ...outage, until: outage.until ?? draft.now() } : outage,
    ),
  }));
}

/** Has the operator connect the cables for a step, with RF off, and keeps track of which boosters are off the air. */
export async function connect(draft: Draft, step: Step, hands: Hands): Promise<void> {
  const { bench, operator, signal } = hands;
  await requireOff(bench?.generator, operator);
  if (isOffAir(step)) await beginOutage(draft, step.amplifier, hands);
  const prompt = hookupPrompt(draft.inspection, step);
  await requireYes(operator, prompt, signal);
  await bench?.analyzer.simulation?.connect(prompt.hookup);
  if (step.kind === 'watch' || step.kind === 'talk-test') await endOutage(draft, step.amplifier);
}

/** Leads the operator through reconnecting every booster that is off the air. It needs no instrument. */
export async function returnToService(draft: Draft, operator: Operator, signal?: AbortSignal): Promise<void> {
  try {
    for (const amplifier of outOfService(draft.inspection))
      await connect(draft, { kind: 'talk-test', amplifier }, { operator, signal });
  } finally {
    warnIfOutOfService(draft.inspection, operator);
  }
}
