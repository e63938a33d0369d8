import { zValidator } from '@hono/zod-validator';
import { z } from 'zod';
import { BdacheckError } from '../../src/errors.ts';
import { RAW_TYPE_NAMES } from '../../src/formats/iq/raw.ts';
import { siteSchema } from '../../src/records/site.ts';

function refuseInvalid(result: { success: true } | { success: false; error: z.core.$ZodError }): void {
  if (result.success) return;
  const [issue] = result.error.issues;
  throw new BdacheckError('usage', `${issue?.path.join(' > ') || 'The request'}: ${issue?.message}.`);
}

/** Checks one part of a request. Its return type is inferred, since it carries the schema into the screens' contract. */
export function valid<Schema extends z.ZodType, Part extends 'json' | 'query' | 'param'>(part: Part, schema: Schema) {
  return zValidator(part, schema, refuseInvalid);
}

export const siteIdSchema = siteSchema.shape.id;
export const ofSite = valid('param', z.object({ id: siteIdSchema }));

export const wordsSchema = z.string().max(2000);
export const hertzSchema = z.number().positive().max(1e12);
export const decibelSchema = z.number().min(-200).max(200);

/** What the user knows of a saved file, which overrides what the file says. */
export const openSchema = z.object({
  rbwHz: hertzSchema.optional(),
  sampleRateHz: hertzSchema.optional(),
  centerHz: hertzSchema.optional(),
  sampleType: z.enum(RAW_TYPE_NAMES).optional(),
  calibrationDb: decibelSchema.optional(),
});
