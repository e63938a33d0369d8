import { Hono } from 'hono';
import { z } from 'zod';
import { stepSchema } from '../../../src/records/inspection.ts';
import type { CaptureView } from '../jobs/captures.ts';
import { runAlone } from '../jobs/job-runner.ts';
import { portOptions, portSchema } from '../port-options.ts';
import { type Services, workspaceOf } from '../services.ts';
import { uploadSchema } from '../uploads.ts';
import { openSchema, siteIdSchema, valid } from '../validate.ts';
import { recordFile, recordRefSchema } from './records.ts';

const traceChoice = { step: stepSchema, baseline: z.boolean().optional() };

const sourceSchema = z.discriminatedUnion('from', [
  portSchema.extend({
    from: z.literal('file'),
    upload: uploadSchema,
    ambient: uploadSchema.optional(),
    ...openSchema.shape,
  }),
  /** The last sweeps of the live view. */
  portSchema.extend({ from: z.literal('live') }),
  z.object({ from: z.literal('inspection'), siteId: siteIdSchema, ...traceChoice }),
  z.object({ from: z.literal('record'), record: recordRefSchema, ...traceChoice }),
]);
export type CaptureSource = z.infer<typeof sourceSchema>;

async function view(services: Services, source: CaptureSource): Promise<CaptureView | null> {
  const { station, uploads, drafts, judge, archivist } = services;
  if (source.from === 'record')
    return archivist.run('viewRecordTrace', { ...source, ...(await recordFile(services, source.record)) });
  if (source.from === 'inspection') {
    const draft = await drafts.maybe(source.siteId, (found) => found);
    return draft ? judge.trace(draft, source) : null;
  }
  const options = portOptions(
    source.siteId === undefined ? undefined : await workspaceOf(services, source.siteId),
    source,
  );
  if (source.from === 'live') {
    const capture = station.feed.recent();
    return capture ? runAlone('viewSweeps', { name: 'The last live sweeps', capture, options }) : null;
  }
  const { upload, ambient } = source;
  const paths = { path: uploads.path(upload), ambientPath: ambient && uploads.path(ambient) };
  const input = { name: upload.name, ...paths, open: openSchema.parse(source), options };
  return station.job(`Reading ${upload.name}`, (control) => runAlone('viewFile', input, control));
}

export const captureRoutes = (services: Services) =>
  new Hono().post('/', valid('json', sourceSchema), async (c) =>
    c.json({ view: await view(services, c.req.valid('json')) }),
  );
