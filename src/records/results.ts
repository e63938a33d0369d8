import { z } from 'zod';
import { analysisSchema } from '../checks/analysis-schema.ts';
import { checklistResultSchema } from '../checks/checklist-schema.ts';
import { comparisonSchema } from '../checks/comparison-schema.ts';
import { coverageResultSchema } from '../checks/coverage-schema.ts';
import { gainResultSchema, isolationResultSchema } from '../checks/gain-schema.ts';
import { remarkSchema, verdictSchema } from '../checks/remark-schema.ts';
import { inspectionSchema } from './inspection.ts';

/** A null result belongs to a step that was skipped or not done. */
const bandResultSchema = z.object({
  band: z.string(),
  gain: gainResultSchema.nullable(),
  isolation: isolationResultSchema.nullable(),
  watch: analysisSchema.nullable(),
});
export type BandResult = z.infer<typeof bandResultSchema>;

const amplifierResultSchema = z.object({
  id: z.string(),
  verdict: verdictSchema,
  bands: z.array(bandResultSchema),
  talkTest: verdictSchema.nullable(),
});
export type AmplifierResult = z.infer<typeof amplifierResultSchema>;

const siteRemarkSchema = remarkSchema.extend({
  /** Such as `BDA-1, 800 MHz downlink, gain` or `Coverage: Level 3`. */
  where: z.string(),
});
export type SiteRemark = z.infer<typeof siteRemarkSchema>;

const resultsSchema = z.object({
  /** A pass means that nothing is open. Only then may the report state compliance. */
  verdict: verdictSchema,
  amplifiers: z.array(amplifierResultSchema),
  coverage: coverageResultSchema,
  checklist: checklistResultSchema,
  /** Null for an acceptance test. */
  comparison: comparisonSchema.nullable(),
  /** Every required item that has not passed, failures first. */
  open: z.array(siteRemarkSchema),
  /** What the rules only advise, and optional steps that were not done. */
  notes: z.array(siteRemarkSchema),
});
export type Results = z.infer<typeof resultsSchema>;

export const FORMAT_VERSION = 1;

/** The content of record.json. */
export const recordSchema = inspectionSchema.extend({
  formatVersion: z.literal(FORMAT_VERSION),
  software: z.string(),
  sealedAt: z.iso.datetime({ offset: true }),
  results: resultsSchema,
});
export type InspectionRecord = z.infer<typeof recordSchema>;
