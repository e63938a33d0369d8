import { z } from 'zod';
import { gainMethodSchema, gainPointSchema } from './gain-schema.ts';
import { remarkSchema, verdictSchema } from './remark-schema.ts';

const emissionSchema = z.object({
  kind: z.string(),
  frequencyHz: z.number(),
  level: z.number(),
  verdict: verdictSchema.optional(),
});
export type Emission = z.infer<typeof emissionSchema>;

const bandSummarySchema = z.object({
  band: z.string(),
  setGainDb: z.number(),
  /** Null when it was not measured, or not accepted. */
  gainDb: z.number().nullable(),
  uncertaintyDb: z.number().nullable(),
  method: gainMethodSchema.nullable(),
  points: z.array(gainPointSchema),
  isolationDb: z.number().nullable(),
  /** True when the isolation is only known to be this much or more. */
  isolationAtLeast: z.boolean().optional(),
  stabilityMarginDb: z.number().nullable(),
  /** Null when the band was not watched. */
  emissions: z.array(emissionSchema).nullable(),
});
export type BandSummary = z.infer<typeof bandSummarySchema>;

/** What later years need to know of one inspection. Each record carries those of all the years before it. */
export const summarySchema = z.object({
  /** The SHA-256 of its record.json; null for an inspection that is not sealed yet. */
  digest: z.string().nullable(),
  date: z.string(),
  kind: z.enum(['acceptance', 'annual']),
  verdict: verdictSchema,
  simulated: z.boolean(),
  /** Amplifiers whose gain was changed on purpose, and signed as the new baseline. */
  newBaselines: z.array(z.object({ amplifier: z.string(), reason: z.string() })),
  instruments: z.array(z.string()),
  /** The digests of its imported captures, and each floor's downlink levels, to tell them if they come again. */
  importDigests: z.array(z.string()).optional(),
  floorLevelsDbm: z.array(z.array(z.number())).optional(),
  /** The rule set that it was judged by, and the drift which that allowed. */
  rules: z.object({ id: z.string(), driftDb: z.number() }).optional(),
  amplifiers: z.array(z.object({ id: z.string(), serial: z.string().nullable(), bands: z.array(bandSummarySchema) })),
});
export type Summary = z.infer<typeof summarySchema>;

const driftSchema = z.object({
  amplifier: z.string(),
  band: z.string(),
  /** The baseline: the acceptance record, or the last signed change of gain. */
  beforeDb: z.number().nullable(),
  baselineDate: z.string().optional(),
  afterDb: z.number().nullable(),
  driftDb: z.number().nullable(),
  /** At the inspection before this one. */
  lastDb: z.number().nullable(),
  sinceLastDb: z.number().nullable(),
  trend: z.array(z.object({ date: z.string(), gainDb: z.number().nullable() })),
  verdict: verdictSchema,
  remarks: z.array(remarkSchema),
});
export type Drift = z.infer<typeof driftSchema>;

export const comparisonSchema = z.object({
  verdict: verdictSchema,
  toleranceDb: z.number(),
  gains: z.array(driftSchema),
  /** New emissions, lost margin, amplifiers replaced or added, and differences of method. */
  remarks: z.array(remarkSchema),
});
export type Comparison = z.infer<typeof comparisonSchema>;
