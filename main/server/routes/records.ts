import { basename } from 'node:path';
import { Hono } from 'hono';
import { z } from 'zod';
import { BdacheckError } from '../../../src/errors.ts';
import { latestRecord } from '../../../src/records/archive/archive.ts';
import { readRecordBytes } from '../../../src/records/seal/open.ts';
import { RECORD_ENDING } from '../../../src/records/seal/seal.ts';
import { asDownload } from '../download.ts';
import type { Services } from '../services.ts';
import { uploadSchema } from '../uploads.ts';
import { valid } from '../validate.ts';
import { siteFromRecord } from '../workspace.ts';

/** A record in the archive, or one that was dropped on the window. */
export const recordRefSchema = z.union([
  z.object({ digest: z.string().regex(/^[0-9a-f]{64}$/) }),
  z.object({ upload: uploadSchema }),
]);
export type RecordRef = z.infer<typeof recordRefSchema>;

export async function recordFile(
  { home, uploads, archivist }: Services,
  record: RecordRef,
): Promise<{ home: string; path: string }> {
  if ('upload' in record) return { home, path: uploads.path(record.upload) };
  const { sites } = await archivist.run('readArchive', { home });
  const found = sites.flatMap(({ records }) => records).find(({ digest }) => digest === record.digest);
  if (!found) throw new BdacheckError('record', 'That record is no longer in the archive, or is damaged.');
  return { home, path: found.path };
}

/** Files a record, and sets its site up from it so that the next inspection can start. */
async function keep(services: Services, record: RecordRef): Promise<{ siteId: string; digest: string }> {
  const { home, archivist, drafts } = services;
  const { siteId, digest } = await archivist.run('keepRecord', await recordFile(services, record));
  await drafts.maybe(siteId, async (draft) => {
    const last = await latestRecord(home, siteId);
    if (!draft && last?.digest === digest) await siteFromRecord(home, last);
  });
  return { siteId, digest };
}

const renamed = (path: string, ending: string): string => basename(path, RECORD_ENDING) + ending;
const aRecord = valid('json', recordRefSchema);

export const recordRoutes = (services: Services) => {
  const { archivist } = services;
  return new Hono()
    .post('/view', aRecord, async (c) =>
      c.json(await archivist.run('viewRecord', await recordFile(services, c.req.valid('json')))),
    )
    .post('/keep', aRecord, async (c) => c.json(await keep(services, c.req.valid('json'))))
    .post('/file', aRecord, async (c) => {
      const { path } = await recordFile(services, c.req.valid('json'));
      return asDownload(basename(path), await readRecordBytes(path));
    })
    .post('/report', aRecord, async (c) => {
      const file = await recordFile(services, c.req.valid('json'));
      return asDownload(renamed(file.path, '.pdf'), await archivist.run('reportOf', file));
    })
    .post('/comparison', aRecord, async (c) => {
      const file = await recordFile(services, c.req.valid('json'));
      return asDownload(renamed(file.path, '_comparison.csv'), await archivist.run('compareAsCsv', file));
    });
};
