import { z } from 'zod';
import { remarkSchema, verdictSchema } from './remark-schema.ts';

export const gainMethodSchema = z.enum(['substitution', 'two-captures', 'response', 'typed']);
export type GainMethod = z.infer<typeof gainMethodSchema>;

export const gainPointSchema = z.object({
  frequencyHz: z.number(),
  gainDb: z.number(),
  /** The level at the amplifier's input, which next year's test uses again. */
  inputDbm: z.number().optional(),
});
export type GainPoint = z.infer<typeof gainPointSchema>;

export const gainResultSchema = z.object({
  verdict: verdictSchema,
  band: z.string(),
  method: gainMethodSchema,
  /** The mean of the points, in dB; null when no gain could be accepted. */
  gainDb: z.number().nullable(),
  /** Highest point less lowest; null with fewer than two. */
  flatnessDb: z.number().nullable(),
  /** Expanded (k = 2); null where it is not known, as for a typed value. */
  uncertaintyDb: z.number().nullable(),
  /** By frequency. */
  points: z.array(gainPointSchema),
  remarks: z.array(remarkSchema),
});
export type GainResult = z.infer<typeof gainResultSchema>;

export const isolationResultSchema = z.object({
  verdict: verdictSchema,
  band: z.string(),
  method: gainMethodSchema,
  /** At the worst frequency. */
  isolationDb: z.number().nullable(),
  /** True when the tone was lost in the noise, so the isolation is this much or more. */
  atLeast: z.boolean(),
  frequencyHz: z.number().nullable(),
  /** The gain that the isolation was held against, plus the rule set's margin. */
  requiredDb: z.number().nullable(),
  /** Isolation less gain. */
  marginDb: z.number().nullable(),
  remarks: z.array(remarkSchema),
});
export type IsolationResult = z.infer<typeof isolationResultSchema>;
