import { BdacheckError } from '../../errors.ts';
import { hasUnusableReference, wasMeasured } from '../../procedures/entries.ts';
import { askAboutPeaks } from '../../procedures/peaks.ts';
import { outOfServiceWarning, returnToService } from '../../procedures/service.ts';
import { amplifiersKnown, setNewBaseline } from '../../procedures/start.ts';
import type { Draft } from '../../records/draft.ts';
import { stepOutcomes } from '../../records/evaluate/outcomes.ts';
import { evaluate } from '../../records/evaluate.ts';
import { type Step, sameStep } from '../../records/inspection.ts';
import { outOfService, pendingSteps, stepsOf, stepTitle } from '../../records/steps.ts';
import { say } from '../output.ts';
import { openLines, resultsTable } from '../results-text.ts';
import { askChecklist } from './checklist.ts';
import { askFloorPlan, askGrid, askToRemoveFloor } from './floors.ts';
import type { Sitting } from './sitting.ts';
import { askToImport, askToSkip, askToType } from './step-entries.ts';

type Ending = 'sign' | 'pause';

interface Choice {
  key: string;
  label: string;
  offered: boolean;
  act(): Promise<unknown>;
}

/** The steps still to do. A reference that showed a pad missing is among them, ahead of the outage that it serves. */
function stepsToDo(draft: Draft): Step[] {
  const { site, rules } = draft.inspection;
  const pending = pendingSteps(draft.inspection);
  const isPending = (step: Step): boolean => pending.some((other) => sameStep(other, step));
  const isWanted = (step: Step): boolean =>
    isPending({ ...step, kind: 'gain' }) || isPending({ ...step, kind: 'isolation' });
  return stepsOf(site, rules).filter(
    (step) => isPending(step) || (hasUnusableReference(draft, step) && isWanted(step)),
  );
}

/** The next steps of one kind on one amplifier. */
function nextSteps(draft: Draft): Step[] {
  const pending = stepsToDo(draft);
  // A booster that is off the air comes before any other.
  const first = pending.find((step) => outOfService(draft.inspection).includes(step.amplifier)) ?? pending[0];
  return pending.filter((step) => step.amplifier === first?.amplifier && step.kind === first.kind);
}

function canType(draft: Draft, step: Step | undefined): boolean {
  if (step?.kind === 'gain' || step?.kind === 'isolation') return !wasMeasured(draft, step);
  return step?.kind === 'talk-test';
}

function canImport(step: Step | undefined): boolean {
  return step !== undefined && step.kind !== 'reference' && step.kind !== 'talk-test';
}

async function enter(sitting: Sitting, steps: Step[], ask: typeof askToType, reason?: string): Promise<void> {
  const { draft, terminal, operator } = sitting;
  const step = await terminal.choose('Which?', steps, (each) => stepTitle(each, draft.inspection.rules));
  await ask(draft, step, terminal, reason);
  if (step.kind === 'watch') await askAboutPeaks(draft, step, operator);
  sitting.show(step);
}

async function repeat(sitting: Sitting): Promise<void> {
  const { draft, terminal } = sitting;
  const done = stepOutcomes(draft.inspection, draft.files).filter((outcome) => outcome.attempt);
  const { step } = await terminal.choose('Which step?', done, ({ title, figure }) => `${title}: ${figure}`);
  const reason = await terminal.words('The reason, for the record:');
  const ways = [
    { label: 'Measure it', offered: true, act: () => sitting.measure([step], reason) },
    { label: 'Type it in', offered: canType(draft, step), act: () => enter(sitting, [step], askToType, reason) },
    { label: 'Import a file', offered: canImport(step), act: () => enter(sitting, [step], askToImport, reason) },
  ];
  const offered = ways.filter((way) => way.offered);
  await (await terminal.choose('How?', offered, (way) => way.label)).act();
}

async function askNewBaseline(sitting: Sitting): Promise<void> {
  const { draft, terminal } = sitting;
  const question = 'Which amplifier was changed, replaced, added or removed on purpose?';
  const amplifier = await terminal.choose(question, amplifiersKnown(draft.inspection), String);
  await setNewBaseline(
    draft,
    amplifier,
    await terminal.words(`Why ${amplifier} has a new baseline, which you will sign:`),
  );
  // A band whose unit and setting are as before is left out, and still fails.
  for (const { step, gain } of stepOutcomes(draft.inspection, draft.files))
    if (gain && step.amplifier === amplifier) sitting.show(step);
}

function showResults({ draft }: Sitting): number {
  const results = evaluate(draft.inspection, draft.files);
  say(
    '',
    ...resultsTable(results, draft.inspection.rules),
    '',
    results.open.length > 0 ? 'Still open:' : 'Nothing is open.',
    ...openLines(results),
  );
  return results.open.length;
}

function choices(sitting: Sitting, next: Step[]): Choice[] {
  const { draft, terminal, operator } = sitting;
  const { attempts, kind } = draft.inspection;
  const skip = async (): Promise<void> => {
    for (const step of await askToSkip(draft, next, terminal)) sitting.show(step);
  };
  return [
    { key: '', label: 'measure', offered: next.length > 0, act: () => sitting.measure(next) },
    {
      key: 't',
      label: 'type in',
      offered: next.some((step) => canType(draft, step)),
      act: () => enter(sitting, next, askToType),
    },
    { key: 'i', label: 'import', offered: canImport(next[0]), act: () => enter(sitting, next, askToImport) },
    { key: 's', label: 'skip', offered: next.length > 0, act: skip },
    { key: 'r', label: 'repeat a step', offered: attempts.length > 0, act: () => repeat(sitting) },
    {
      key: 'o',
      label: 'put back on the air',
      offered: outOfService(draft.inspection).length > 0,
      act: () => returnToService(draft, operator),
    },
    { key: 'g', label: 'coverage grid', offered: true, act: () => askGrid(draft, terminal) },
    {
      key: 'f',
      label: 'floor plan',
      offered: draft.inspection.floors.length > 0,
      act: () => askFloorPlan(draft, terminal),
    },
    {
      key: 'd',
      label: 'drop a floor',
      offered: draft.inspection.floors.length > 0,
      act: () => askToRemoveFloor(draft, terminal),
    },
    { key: 'c', label: 'checklist', offered: true, act: () => askChecklist(draft, terminal) },
    { key: 'b', label: 'new baseline', offered: kind === 'annual', act: () => askNewBaseline(sitting) },
    { key: 'l', label: 'list results', offered: true, act: async () => showResults(sitting) },
  ].filter((choice) => choice.offered);
}

/** Offers to reconnect before the technician walks away from a booster that is off the air. */
async function beforeLeaving({ draft, terminal, operator }: Sitting): Promise<void> {
  const warning = outOfServiceWarning(draft.inspection);
  if (!warning) return;
  terminal.warn(warning);
  if (await terminal.yes('Put it back in service now?')) await returnToService(draft, operator);
}

/** The key that leads to an open item, by the place that the results give it. */
function partOf(where: string): string {
  if (/^Coverage(:|$)/.test(where)) return 'the coverage grid (g)';
  return /^Checklist(:|$)/.test(where) ? 'the checklist (c)' : 'results that did not pass (l)';
}

function whatIsNext({ inspection, files }: Draft, next: Step[]): string {
  if (next[0]) {
    const bands = next.flatMap((step) => step.band ?? []).join(', ');
    return `Next: ${stepTitle({ ...next[0], band: undefined }, inspection.rules)}${bands && ` (${bands})`}`;
  }
  const parts = [...new Set(evaluate(inspection, files).open.map(({ where }) => partOf(where)))];
  return `Nothing is left to measure. ${parts.length > 0 ? `Still open: ${parts.join(', ')}.` : 'Type sign to finish.'}`;
}

async function oneTurn(sitting: Sitting): Promise<Ending | undefined> {
  const { draft, terminal } = sitting;
  const next = nextSteps(draft);
  const offered = choices(sitting, next);
  const offAir = outOfService(draft.inspection).map((id) => ` [${id} is OUT OF SERVICE]`);
  const labels = [...offered.map(({ key, label }) => `${key || 'Enter'} ${label}`), 'sign', 'q pause'];
  say('', `${whatIsNext(draft, next)}${offAir.join('')}`, `  ${labels.join(' | ')}`);

  const key = (await terminal.text('>')).toLowerCase();
  if (key === 'q' || key === 'sign') await beforeLeaving(sitting);
  if (key === 'q') return 'pause';
  if (key === 'sign') {
    const open = showResults(sitting);
    const question =
      open > 0
        ? `Sign with ${open} open? The report will not state compliance, and a signed record is never changed.`
        : 'Sign? A signed record is never changed.';
    return (await terminal.yes(question)) ? 'sign' : undefined;
  }
  const chosen = offered.find((choice) => choice.key === key);
  if (chosen) await chosen.act();
  else say('Type one of the keys in the menu, and press Enter.');
  return undefined;
}

/** Leads through the inspection until the technician signs or pauses. A fault is shown, and the work goes on. */
export async function leadThrough(sitting: Sitting): Promise<Ending> {
  for (;;) {
    try {
      const ending = await oneTurn(sitting);
      if (ending) return ending;
    } catch (error) {
      if (!(error instanceof BdacheckError) || sitting.terminal.gone) throw error;
      // To answer no, or to go back, is the technician's own choice.
      if (error.code === 'stopped') say(error.message);
      else sitting.terminal.warn(error.message);
    }
  }
}
