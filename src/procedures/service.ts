import type { Draft } from '../records/draft.ts';
import type { Inspection, Step } from '../records/inspection.ts';
import { isOffAir, outOfService } from '../records/steps.ts';
import type { Bench } from './bench.ts';
import { hookupPrompt, notifyPrompt } from './hookups.ts';
import { type Operator, requireYes } from './operator.ts';
import { requireOff } from './rf.ts';

/** Notice to the authority holds for the working day. */
const NOTICE_LIFE_MS = 12 * 3600e3;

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

/** Within a visit that was announced, the moments that the coupler takes need no notice of their own. */
function wasAnnounced(draft: Draft, amplifier: string): boolean {
  return draft.inspection.outages.some(
    (outage) =>
      outage.amplifier === amplifier && Math.abs(Date.parse(draft.now()) - Date.parse(outage.from)) < NOTICE_LIFE_MS,
  );
}

/** The outage is saved before the operator is asked to switch off or pull a cable, so that no crash can hide it. */
async function beginOutage(draft: Draft, step: Step, { operator, signal }: Hands): Promise<void> {
  const { amplifier } = step;
  const couplerOnly = isOffAir(step) ? undefined : (true as const);
  const open = draft.inspection.outages.findIndex((outage) => outage.amplifier === amplifier && !outage.until);
  if (open >= 0 && (couplerOnly || !draft.inspection.outages[open]?.couplerOnly)) return;
  if (!couplerOnly || !wasAnnounced(draft, amplifier))
    await requireYes(operator, notifyPrompt(draft.inspection, amplifier), signal);
  await draft.update((inspection) => {
    const { outages, attempts } = inspection;
    const from = outages[open]?.from ?? draft.now();
    const outage = { amplifier, from, attemptsBefore: attempts.length, ...(couplerOnly && { couplerOnly }) };
    return { ...inspection, outages: open < 0 ? [...outages, outage] : outages.with(open, outage) };
  });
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
  if (step.kind !== 'reference') await beginOutage(draft, step, hands);
  const prompt = hookupPrompt(draft.inspection, step);
  // With no link to it, a generator may still be on from a run that was cut short.
  const lines = bench ? prompt.lines : ['If a generator is connected, see that its RF output is off.', ...prompt.lines];
  await requireYes(operator, { ...prompt, lines }, signal);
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
