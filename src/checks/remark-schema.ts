import { z } from 'zod';
import { type Remark, VERDICTS } from './verdict.ts';

export const verdictSchema = z.enum(VERDICTS);

export const remarkSchema = z.object({
  verdict: z.enum([...VERDICTS, 'note']),
  seen: z.string(),
  clause: z.string().optional(),
  next: z.string().optional(),
}) satisfies z.ZodType<Remark>;

export const spanSchema = z.object({ startHz: z.number(), stopHz: z.number() });
