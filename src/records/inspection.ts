import { z } from 'zod';
import { checklistSchema } from '../checks/checklist-schema.ts';
import { summarySchema } from '../checks/comparison-schema.ts';
import { floorSchema } from '../checks/coverage-schema.ts';
import { hookupSchema } from '../checks/hookup.ts';
import { statementSchema, watchEvidenceSchema } from '../checks/watch-schema.ts';
import { ruleSetSchema } from '../rules/rule-set.ts';
import { historyDoubtItems } from './history-doubts.ts';
import { loweredGainItems } from './lowered-gain.ts';
import { missingFloorItems } from './owed-floors.ts';
import { siteSchema } from './site.ts';

export const stepSchema = z.object({
  kind: z.enum(['reference', 'ambient', 'isolation', 'gain', 'watch', 'talk-test']),
  amplifier: z.string(),
  /** Left out for the talk test, which covers the whole amplifier. */
  band: z.string().optional(),
});
export type Step = z.infer<typeof stepSchema>;

const toneReadingSchema = z.object({ frequencyHz: z.number(), generatorDbm: z.number(), capture: z.string() });

/** What a step left behind. Captures and attachments are named by their files in the record. */
const evidenceSchema = z.discriminatedUnion('type', [
  watchEvidenceSchema,
  z.object({ type: z.literal('tones'), readings: z.array(toneReadingSchema) }),
  /** An ambient capture, an imported watch, or a swept response; `offsetDb` is added to its levels. */
  z.object({
    type: z.literal('capture'),
    capture: z.string(),
    offsetDb: z.number(),
    /** The tracking generator's level, for a response that was saved in dBm. */
    sourceDbm: z.number().optional(),
    /** For a watch whose file does not tell, the time that the technician states. */
    watchedS: z.number().positive().optional(),
  }),
  z.object({
    type: z.literal('pair'),
    input: z.string(),
    output: z.string(),
    inputOffsetDb: z.number(),
    outputOffsetDb: z.number(),
  }),
  z.object({ type: z.literal('typed'), valueDb: z.number() }),
  z.object({ type: z.literal('confirmation'), passed: z.boolean() }),
]);
export type Evidence = z.infer<typeof evidenceSchema>;

/** One try at a step. Every try is kept, and the last one counts. */
const attemptSchema = z.object({
  step: stepSchema,
  at: z.iso.datetime({ offset: true }),
  how: z.enum(['measured', 'imported', 'typed', 'skipped']),
  /** Why it was skipped or repeated, or where a typed value came from. */
  reason: z.string().optional(),
  /** As the operator confirmed it. */
  hookup: hookupSchema.optional(),
  /** The identity replies of the instruments used. */
  instruments: z.array(z.string()).optional(),
  /** The serial numbers that real instruments gave. */
  serials: z.object({ analyzer: z.string().optional(), generator: z.string().optional() }).optional(),
  /** What the site said of the amplifier at the time. */
  entry: z.object({ serial: z.string().optional(), setGainDb: z.number().optional() }).optional(),
  /** The imported files as they came, under attachments/. */
  originals: z.array(z.string()).optional(),
  /** A digest of each imported capture's levels. A gain's input comes second. */
  importDigests: z.array(z.string()).optional(),
  evidence: evidenceSchema.optional(),
  /** The technician's identification of peaks that a watch left unexplained. */
  statements: z.array(statementSchema).optional(),
});
export type Attempt = z.infer<typeof attemptSchema>;

/** Everything that was entered and gathered at one site on one visit. Results are computed from it. */
export const inspectionSchema = z.object({
  id: z.string().regex(/^[a-z0-9][a-z0-9-]{0,99}$/),
  kind: z.enum(['acceptance', 'annual']),
  startedAt: z.iso.datetime({ offset: true }),
  /** True once any simulated instrument or capture was used. */
  simulated: z.boolean(),
  site: siteSchema,
  rules: ruleSetSchema,
  /** The SHA-256 of the record.json before this one. */
  previous: z
    .string()
    .regex(/^[0-9a-f]{64}$/)
    .nullable(),
  /** Set when this record corrects the previous one, whose place in the history it takes. */
  correction: z.object({ reason: z.string().min(1) }).optional(),
  /** Earlier inspections, oldest first. */
  history: z.array(summarySchema),
  /** The baseline's traces at the booster's port, to draw this year's over. */
  baselineTraces: z.array(z.object({ amplifier: z.string(), band: z.string(), capture: z.string() })),
  newBaselines: summarySchema.shape.newBaselines,
  attempts: z.array(attemptSchema),
  /** When each amplifier was off the air. One with no `until` still is. */
  outages: z.array(
    z.object({
      amplifier: z.string(),
      from: z.iso.datetime({ offset: true }),
      until: z.iso.datetime({ offset: true }).optional(),
      /** How many attempts had been made when it began. */
      attemptsBefore: z.int().nonnegative(),
      /** Set when it was only switched off to put the coupler in or take it out. */
      couplerOnly: z.literal(true).optional(),
    }),
  ),
  floors: z.array(floorSchema),
  /** The floors that may not be missing without an answer: the last record's, and any taken out after an area failed. */
  owedFloors: z.array(z.string()).optional(),
  checklist: checklistSchema,
  /** The ids of the acceptance test's checklist items that have never passed. They are asked until they do. */
  owedItems: z.array(z.string()).optional(),
  /** The steps that the rules only advise, but that failed at an earlier inspection and have not passed since. */
  owedSteps: z.array(stepSchema).optional(),
  /** `file` is the path in the record; `name` is what the user called it. */
  attachments: z.array(z.object({ file: z.string(), name: z.string(), mediaType: z.string() })),
});
export type Inspection = z.infer<typeof inspectionSchema>;

/** An inspection's captures and attachments, by their paths in the record. */
export type InspectionFiles = ReadonlyMap<string, Uint8Array>;

/** The rule set, with the checklist as this inspection must answer it. */
export function checklistRules(inspection: Inspection): Inspection['rules'] {
  const { rules, owedItems } = inspection;
  const listed = rules.checklist.map((item) =>
    owedItems?.includes(item.id) ? { ...item, when: 'always' as const } : item,
  );
  const raised = [loweredGainItems, missingFloorItems, historyDoubtItems].flatMap((itemsOf) => itemsOf(inspection));
  return { ...rules, checklist: [...listed, ...raised] };
}

export function sameStep(a: Step, b: Step): boolean {
  return a.kind === b.kind && a.amplifier === b.amplifier && a.band === b.band;
}

export function isOwed({ owedSteps = [] }: Inspection, step: Step): boolean {
  return owedSteps.some((owed) => sameStep(owed, step));
}

/** The try that counts. */
export function lastAttempt(inspection: Inspection, step: Step): Attempt | undefined {
  return inspection.attempts.findLast((attempt) => sameStep(attempt.step, step));
}

export function capturesIn(evidence: Evidence | undefined): string[] {
  switch (evidence?.type) {
    case 'watch':
      return [evidence.watch, ...evidence.searches, ...evidence.followUps.map((followUp) => followUp.capture)];
    case 'tones':
      return evidence.readings.map((reading) => reading.capture);
    case 'capture':
      return [evidence.capture];
    case 'pair':
      return [evidence.input, evidence.output];
    default:
      return [];
  }
}

/** Every capture and attachment that belongs to an inspection. */
export function filesNamedIn(inspection: Inspection): Set<string> {
  return new Set([
    ...inspection.attempts.flatMap((attempt) => [...capturesIn(attempt.evidence), ...(attempt.originals ?? [])]),
    ...inspection.baselineTraces.map((trace) => trace.capture),
    ...inspection.attachments.map((attachment) => attachment.file),
    ...inspection.floors.flatMap((floor) => floor.plan?.file ?? []),
    ...Object.values(inspection.checklist.answers).flatMap((answer) => answer.files ?? []),
  ]);
}
