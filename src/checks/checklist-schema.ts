import { z } from 'zod';
import { remarkSchema, verdictSchema } from './remark-schema.ts';

const answerSchema = z.object({
  answer: z.enum(['yes', 'no', 'not-applicable']).optional(),
  /** The id of one of the item's choices. */
  choice: z.string().optional(),
  number: z.number().optional(),
  date: z.iso.date().optional(),
  battery: z.object({ capacityAh: z.number().positive(), loadA: z.number().positive() }).optional(),
  /** Attached photos and certificates. */
  files: z.array(z.string()).optional(),
  /** The last day that a certificate is valid, if it has one. */
  expires: z.iso.date().optional(),
  note: z.string().max(2000).optional(),
});
export type ChecklistAnswer = z.infer<typeof answerSchema>;

export const checklistSchema = z.object({
  /** By the id of the rule set's item. */
  answers: z.record(z.string(), answerSchema),
  /** The authority's acceptance of floors that pass the grid rule but miss the share of areas with enough signal. */
  shareAcceptance: z
    .object({
      by: z.string().min(1),
      date: z.iso.date(),
      note: z.string().optional(),
      /** The floors that it was given for; all, if left out. */
      floors: z.array(z.string()).optional(),
    })
    .optional(),
});
export type Checklist = z.infer<typeof checklistSchema>;

export const checklistResultSchema = z.object({
  verdict: verdictSchema,
  items: z.array(z.object({ id: z.string(), clause: z.string(), text: z.string(), remark: remarkSchema })),
});
export type ChecklistResult = z.infer<typeof checklistResultSchema>;
