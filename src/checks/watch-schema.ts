import { z } from 'zod';

export const statementSchema = z.object({ frequencyHz: z.number(), reason: z.string().trim().min(1).max(500) });
export type Statement = z.infer<typeof statementSchema>;

/** What a live watch of one band gathered. Each capture is named by its file in the record. */
export const watchEvidenceSchema = z.object({
  type: z.literal('watch'),
  /** Whether the operator confirmed that both antennas were connected and the booster was at its working gain. */
  loopClosed: z.boolean(),
  /** The loss from the booster's port to the analyzer. */
  offsetDb: z.number(),
  /** The band, watched for the rule set's time. */
  watch: z.string(),
  /** The search for emissions. */
  searches: z.array(z.string()),
  /** What was captured to settle unexplained peaks. */
  followUps: z.array(
    z.object({
      kind: z.enum(['zoom', 'attenuated', 'second-watch']),
      frequencyHz: z.number().optional(),
      capture: z.string(),
    }),
  ),
});
export type WatchEvidence = z.infer<typeof watchEvidenceSchema>;
