import { randomBytes } from 'node:crypto';
import type { Floor } from '../checks/coverage-schema.ts';
import { BdacheckError } from '../errors.ts';
import { type Clock, Draft } from '../records/draft.ts';
import { captureReader } from '../records/evaluate/captures.ts';
import { stepOutcome } from '../records/evaluate/outcomes.ts';
import { historyAfter } from '../records/history.ts';
import { filesNamedIn, type Inspection, isOwed, type Step } from '../records/inspection.ts';
import { localTime } from '../records/local-time.ts';
import { floorsOwedAfter } from '../records/owed-floors.ts';
import type { OpenedRecord } from '../records/seal/open.ts';
import type { Site } from '../records/site.ts';
import { checkSiteBands } from '../records/site-faults.ts';
import { stepsOf, stepTrace } from '../records/steps.ts';
import type { RuleSet } from '../rules/rule-set.ts';
import { maxHoldTrace } from '../spectrum/traces.ts';
import { requireReason } from './entries.ts';

export interface StartOptions {
  home: string;
  site: Site;
  rules: RuleSet;
  /** The site's last record. With it this is an annual test; without it, an acceptance test. */
  previous?: OpenedRecord;
  clock?: Clock;
}

function newId(site: Site, now: Date): string {
  return `${site.id}-${localTime(now).slice(0, 10)}-${randomBytes(3).toString('hex')}`;
}

/** Last year's plan and grid with nothing measured in it, so that the same spots are tested again. */
function emptied({ name, plan, first }: Floor): Floor {
  return {
    name,
    plan,
    first: { ...first, areas: first.areas.map(({ row, column, critical }) => ({ row, column, critical })) },
  };
}

function createFrom(
  home: string,
  inspection: Inspection,
  previous: OpenedRecord | undefined,
  clock: Clock,
): Promise<Draft> {
  const named = filesNamedIn(inspection);
  return Draft.create(
    home,
    inspection,
    new Map([...(previous?.files ?? [])].filter(([file]) => named.has(file))),
    clock,
  );
}

/** Whether a record's own traces are the ones that later years are drawn over. */
function isBaseline({ record }: OpenedRecord, amplifier: string): boolean {
  return (
    record.newBaselines.some((baseline) => baseline.amplifier === amplifier) ||
    !record.baselineTraces.some((trace) => trace.amplifier === amplifier)
  );
}

/** Keeps the max hold of each of the last record's watches that is a baseline, at the booster's port. */
async function addBaselineTraces(draft: Draft, previous: OpenedRecord): Promise<void> {
  const { record, files } = previous;
  const traces: Inspection['baselineTraces'] = [];
  for (const step of stepsOf(record.site, record.rules)) {
    const trace = step.kind === 'watch' && isBaseline(previous, step.amplifier) ? stepTrace(record, step) : undefined;
    if (!trace || !step.band) continue;
    const watch = captureReader(files)(trace.file);
    const sweeps = [maxHoldTrace(watch).map((level) => level + trace.offsetDb)];
    const held = {
      ...watch,
      sweeps,
      otherTraces: undefined,
      traceMode: 'max-hold' as const,
      appliedOffsetDb: trace.offsetDb,
    };
    const { file } = await draft.keep(`${step.amplifier} ${step.band} baseline`, held);
    traces.push({ amplifier: step.amplifier, band: step.band, capture: file });
  }
  await draft.update((inspection) => ({ ...inspection, baselineTraces: [...inspection.baselineTraces, ...traces] }));
}

/** An annual test does not ask these as a rule, and would else certify a system that never met them. */
function owedItems({ record }: OpenedRecord, rules: RuleSet): string[] {
  return record.results.checklist.items
    .filter(({ remark }) => remark.verdict === 'fail' || remark.verdict === 'inconclusive')
    .map(({ id }) => id)
    .filter((id) => rules.checklist.some((item) => item.id === id && item.when === 'acceptance'));
}

/** Isolation is the one step that the rules may only advise. Else its failure would end with the next inspection's start. */
function owedSteps({ record, files }: OpenedRecord): Step[] {
  return stepsOf(record.site, record.rules).filter((step) => {
    if (step.kind !== 'isolation') return false;
    const { hasFailed, verdict } = stepOutcome(record, files, step);
    return hasFailed || (isOwed(record, step) && verdict !== 'pass');
  });
}

/** Begins an inspection. An annual one takes its history, baseline traces and floor plans from the last record. */
export async function startInspection({
  home,
  site,
  rules,
  previous,
  clock = () => new Date(),
}: StartOptions): Promise<Draft> {
  if (previous && previous.record.site.id !== site.id) {
    throw new BdacheckError('record', `That record is of the site "${previous.record.site.id}", not of "${site.id}".`);
  }
  checkSiteBands(site, rules);
  const floors = previous?.record.floors.map(emptied) ?? [];
  const inspection: Inspection = {
    id: newId(site, clock()),
    kind: previous ? 'annual' : 'acceptance',
    startedAt: localTime(clock()),
    // A simulated record is never the baseline of a real one.
    simulated: previous?.record.simulated ?? false,
    site,
    rules,
    previous: previous?.digest ?? null,
    history: previous ? historyAfter(previous) : [],
    baselineTraces: previous?.record.baselineTraces.filter((trace) => !isBaseline(previous, trace.amplifier)) ?? [],
    newBaselines: [],
    attempts: [],
    outages: [],
    floors,
    owedFloors: previous && floorsOwedAfter(previous.record),
    checklist: { answers: {} },
    owedItems: previous && owedItems(previous, rules),
    owedSteps: previous && owedSteps(previous),
    attachments:
      previous?.record.attachments.filter(({ file }) => floors.some((floor) => floor.plan?.file === file)) ?? [],
  };
  const draft = await createFrom(home, inspection, previous, clock);
  if (previous) await addBaselineTraces(draft, previous);
  return draft;
}

/** Reopens a signed record's content, to be mended and signed as a new record. The old one stays as it is. */
export function startCorrection(home: string, corrected: OpenedRecord, reason: string): Promise<Draft> {
  const { record, digest } = corrected;
  const correction = { reason: requireReason(reason, 'what is being corrected') };
  return createFrom(
    home,
    { ...record, id: newId(record.site, new Date()), previous: digest, correction },
    corrected,
    () => new Date(),
  );
}

/** The site's amplifiers, and those that earlier inspections had. */
export function amplifiersKnown({ site, history }: Inspection): string[] {
  return [...new Set([site, ...history].flatMap(({ amplifiers }) => amplifiers.map(({ id }) => id)))];
}

/** Makes this inspection's gains the ones that later years are held against, after a deliberate change. */
export async function setNewBaseline(draft: Draft, amplifier: string, reason: string): Promise<void> {
  if (!amplifiersKnown(draft.inspection).includes(amplifier)) {
    throw new BdacheckError('usage', `This site has never had an amplifier "${amplifier}".`);
  }
  const baseline = { amplifier, reason: requireReason(reason, 'why the gain was changed') };
  await draft.update((inspection) => ({
    ...inspection,
    newBaselines: [...inspection.newBaselines.filter((other) => other.amplifier !== amplifier), baseline],
  }));
}
