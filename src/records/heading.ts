import { z } from 'zod';
import { verdictSchema } from '../checks/remark-schema.ts';
import type { OpenedRecord } from './seal/open.ts';

/** What a list shows of a record. */
export const headingSchema = z.object({
  digest: z.string(),
  siteId: z.string(),
  building: z.string(),
  address: z.string().nullable(),
  kind: z.enum(['acceptance', 'annual']),
  /** When the inspection began. */
  date: z.iso.datetime({ offset: true }),
  sealedAt: z.iso.datetime({ offset: true }),
  verdict: verdictSchema,
  simulated: z.boolean(),
  /** The digest of the record before it. */
  previous: z.string().nullable(),
  /** Why it takes the place of the record before it; null unless it is a correction. */
  correction: z.string().nullable(),
  signer: z.object({ name: z.string(), publicKey: z.string(), fingerprint: z.string() }),
  trusted: z.boolean(),
});
export type RecordHeading = z.infer<typeof headingSchema>;

export function headingOf({ record, digest, signer, trusted }: OpenedRecord): RecordHeading {
  return {
    digest,
    siteId: record.site.id,
    building: record.site.building.name,
    address: record.site.building.address ?? null,
    kind: record.kind,
    date: record.startedAt,
    sealedAt: record.sealedAt,
    verdict: record.results.verdict,
    simulated: record.simulated,
    previous: record.previous,
    correction: record.correction?.reason ?? null,
    signer,
    trusted,
  };
}
