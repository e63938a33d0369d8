import { z } from 'zod';
import { remarkSchema, verdictSchema } from './remark-schema.ts';

/** One area of a grid, tested at one spot. Rows and columns count from 1; a missing value was not measured. */
const areaSchema = z.object({
  row: z.int().min(1).max(100),
  column: z.int().min(1).max(100),
  talkTest: z.enum(['pass', 'fail']).optional(),
  downlinkDbm: z.number().optional(),
  uplinkDbm: z.number().optional(),
  daq: z.number().min(1).max(5).optional(),
  critical: z.boolean().optional(),
  note: z.string().max(500).optional(),
});
export type Area = z.infer<typeof areaSchema>;

/** A cell with no area lies outside the building. */
const gridSchema = z.object({
  rows: z.int().min(1).max(100),
  columns: z.int().min(1).max(100),
  areas: z.array(areaSchema),
});
export type Grid = z.infer<typeof gridSchema>;

const share = z.number().min(0).max(1);

export const floorSchema = z.object({
  name: z.string().min(1).max(200),
  /** An attached PNG or JPEG, and the part of it that the grid covers, as shares of its width and height. */
  plan: z.object({ file: z.string(), left: share, top: share, right: share, bottom: share }).optional(),
  first: gridSchema,
  retest: gridSchema.optional(),
});
export type Floor = z.infer<typeof floorSchema>;

const gridResultSchema = z.object({
  verdict: verdictSchema,
  /** In the order of the grid's areas. */
  areas: z.array(z.object({ row: z.number(), column: z.number(), verdict: verdictSchema, why: z.string().optional() })),
  failed: z.number(),
  untested: z.number(),
  /** The share of areas with enough signal, which some rule sets ask for beside the grid rule. */
  signalPercent: z.number().nullable(),
});
export type GridResult = z.infer<typeof gridResultSchema>;

const floorResultSchema = z.object({
  name: z.string(),
  verdict: verdictSchema,
  first: gridResultSchema,
  retest: gridResultSchema.nullable(),
  /** Whether the rules allow the finer grid next. */
  mayRetest: z.boolean(),
  /** Null when the rule set asks for no such share. */
  signalShareMet: z.boolean().nullable(),
  remarks: z.array(remarkSchema),
});
export type FloorResult = z.infer<typeof floorResultSchema>;

export const coverageResultSchema = z.object({ verdict: verdictSchema, floors: z.array(floorResultSchema) });
export type CoverageResult = z.infer<typeof coverageResultSchema>;
