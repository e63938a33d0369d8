import { z } from 'zod';
import { remarkSchema, spanSchema, verdictSchema } from './remark-schema.ts';

const findingSchema = z.object({
  kind: z.enum(['oscillation', 'spurious', 'intermodulation', 'carrier', 'ambient', 'unexplained']),
  frequencyHz: z.number(),
  /** At the booster's port. For `spurious`, the power in the limit's bandwidth. */
  level: z.number(),
  verdict: verdictSchema,
  /** The evidence. */
  reason: z.string(),
  /** In an IQ recording, when a signal that comes and goes was first and last seen. */
  seenS: z.object({ from: z.number(), to: z.number() }).optional(),
  /** The technician's identification of an unexplained peak. It is their word, not a measurement. */
  statement: z.string().optional(),
});
export type Finding = z.infer<typeof findingSchema>;

const limitResultSchema = z.object({
  id: z.string(),
  name: z.string(),
  clause: z.string(),
  force: z.enum(['must', 'advice']),
  status: z.enum(['met', 'exceeded', 'not-evaluated']),
  limit: z.number(),
  /** Such as `dBm in 100 kHz` or `dBm ERP`. */
  unit: z.string(),
  measured: z.number().nullable(),
  /** Positive when the limit is met. */
  marginDb: z.number().nullable(),
  frequencyHz: z.number().nullable(),
  /** Why the limit was not evaluated. */
  why: z.string().optional(),
});
export type LimitResult = z.infer<typeof limitResultSchema>;

const stabilitySchema = z.object({ marginDb: z.number(), loopDelayUs: z.number(), frequencyHz: z.number() });
export type Stability = z.infer<typeof stabilitySchema>;

export const analysisSchema = z.object({
  verdict: verdictSchema,
  unit: z.string(),
  bands: z.array(z.string()),
  checks: z.object({ oscillation: verdictSchema, emissions: verdictSchema }),
  /** Estimated from the noise ripple at the worst place; null when no ripple was found or none could be seen. */
  stability: stabilitySchema.nullable(),
  /** The longest loop delay whose ripple the capture could have shown. */
  longestDelayUs: z.number().nullable(),
  findings: z.array(findingSchema),
  limits: z.array(limitResultSchema),
  /** Where emissions were looked for. */
  searched: z.array(spanSchema),
  watched: z.object({ sweeps: z.number(), seconds: z.number().nullable() }),
  /** The summary for people, by check. */
  remarks: z.array(remarkSchema.extend({ check: z.enum(['oscillation', 'emissions']) })),
  simulated: z.boolean(),
});
export type Analysis = z.infer<typeof analysisSchema>;
