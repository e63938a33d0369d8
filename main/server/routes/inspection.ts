import { Hono } from 'hono';
import { z } from 'zod';
import { BdacheckError } from '../../../src/errors.ts';
import { checkImage } from '../../../src/formats/image.ts';
import { outOfServiceWarning } from '../../../src/procedures/service.ts';
import { setNewBaseline, startCorrection, startInspection } from '../../../src/procedures/start.ts';
import { latestRecord } from '../../../src/records/archive/archive.ts';
import { filesNamedIn, type Inspection } from '../../../src/records/inspection.ts';
import { RECORD_LIMITS } from '../../../src/records/seal/limits.ts';
import { asDownload } from '../download.ts';
import { runAlone } from '../jobs/job-runner.ts';
import { type Services, showOutages } from '../services.ts';
import { uploadSchema } from '../uploads.ts';
import { ofSite, valid, wordsSchema } from '../validate.ts';
import { type Entries, entriesSchema, openWorkspace } from '../workspace.ts';

const startSchema = z.object({
  /** Leaves out a last record that is simulated, since that is no baseline for a real test. */
  afresh: z.boolean().optional(),
  /** Reopens the last record, for this reason. */
  correction: wordsSchema.optional(),
});

async function start(home: string, id: string, { afresh, correction }: z.infer<typeof startSchema>): Promise<void> {
  const { site, rules, rulesLost, practice } = await openWorkspace(home, id, undefined);
  if (rulesLost) {
    throw new BdacheckError(
      'file',
      `The rule set ${site.rules} is missing or damaged. Choose one under Site, Rule set.`,
    );
  }
  const last = await latestRecord(home, id);
  if (correction !== undefined) {
    if (!last) throw new BdacheckError('usage', 'This site has no record to correct.');
    await startCorrection(home, last, correction);
    return;
  }
  const draft = await startInspection({
    home,
    site,
    rules,
    previous: afresh && last?.record.simulated ? undefined : last,
  });
  if (practice) await draft.update((inspection) => ({ ...inspection, simulated: true }));
}

/** The draft is all that remembers an outage, so it does not go while there is one. */
export function discardInspection({ drafts }: Services, siteId: string): Promise<void> {
  return drafts.handOver(siteId, (draft) => {
    const warning = outOfServiceWarning(draft.inspection);
    if (warning) throw new BdacheckError('usage', warning);
    return draft.discard();
  });
}

/** A plan or a photo that these entries let go of leaves the record with them. */
function withEntries(inspection: Inspection, entries: Entries): Inspection {
  if (entries.id !== inspection.id)
    throw new BdacheckError('usage', 'This window shows an earlier inspection. Reload it.');
  const changed = { ...inspection, ...entries };
  const [before, after] = [inspection, changed].map((each) => filesNamedIn({ ...each, attachments: [] }));
  return {
    ...changed,
    attachments: inspection.attachments.filter(({ file }) => after?.has(file) || !before?.has(file)),
  };
}

function mediaTypeOf(bytes: Uint8Array, name: string, pictureOnly: boolean): string {
  const isPdf = new TextDecoder().decode(bytes.subarray(0, 5)) === '%PDF-';
  return isPdf && !pictureOnly ? 'application/pdf' : checkImage(bytes, name).mediaType;
}

const attachSchema = z.object({ upload: uploadSchema, pictureOnly: z.boolean() });
const baselineSchema = z.object({ amplifier: wordsSchema, reason: wordsSchema.nullable() });
const sealSchema = z.object({ passphrase: wordsSchema, keyName: wordsSchema.optional() });

export const inspectionRoutes = (services: Services) => {
  const { home, drafts, uploads, judge, station } = services;
  return new Hono()
    .post('/', ofSite, valid('json', startSchema), async (c) => {
      const { id } = c.req.valid('param');
      await drafts.maybe(id, (draft) => {
        if (draft)
          throw new BdacheckError('usage', 'An inspection of this site is under way. Sign or discard it first.');
        return start(home, id, c.req.valid('json'));
      });
      station.forgetEnding();
      return c.json({});
    })
    .delete('/', ofSite, async (c) => {
      await discardInspection(services, c.req.valid('param').id);
      return c.json({});
    })
    .get('/outcome', ofSite, async (c) => {
      const draft = await drafts.maybe(c.req.valid('param').id, (found) => found);
      return c.json({ outcome: draft ? await judge.outcome(draft) : null });
    })
    .put('/entries', ofSite, valid('json', entriesSchema), async (c) => {
      await drafts.use(c.req.valid('param').id, (draft) =>
        draft.update((inspection) => withEntries(inspection, c.req.valid('json'))),
      );
      return c.json({});
    })
    .post('/attachments', ofSite, valid('json', attachSchema), async (c) => {
      const { upload, pictureOnly } = c.req.valid('json');
      const bytes = await uploads.read(upload, RECORD_LIMITS.fileBytes);
      const mediaType = mediaTypeOf(bytes, upload.name, pictureOnly);
      return c.json({
        file: await drafts.use(c.req.valid('param').id, (draft) => draft.attach(upload.name, mediaType, bytes)),
      });
    })
    .get('/attachments', ofSite, valid('query', z.object({ file: wordsSchema })), async (c) => {
      const { file } = c.req.valid('query');
      const { inspection, files } = await drafts.use(c.req.valid('param').id, (draft) => draft);
      const [attachment, bytes] = [inspection.attachments.find((each) => each.file === file), files.get(file)];
      if (!attachment || !bytes) return c.notFound();
      const answer = asDownload(attachment.name, bytes);
      if (/^image\/(png|jpeg)$/.test(attachment.mediaType)) answer.headers.set('Content-Type', attachment.mediaType);
      return answer;
    })
    .put('/baseline', ofSite, valid('json', baselineSchema), async (c) => {
      const { amplifier, reason } = c.req.valid('json');
      const withdrawn = (inspection: Inspection): Inspection => ({
        ...inspection,
        newBaselines: inspection.newBaselines.filter((baseline) => baseline.amplifier !== amplifier),
      });
      await drafts.use(c.req.valid('param').id, (draft) =>
        reason === null ? draft.update(withdrawn) : setNewBaseline(draft, amplifier, reason),
      );
      return c.json({});
    })
    .get('/report', ofSite, async (c) => {
      const { inspection, files } = await drafts.use(c.req.valid('param').id, (draft) => draft);
      const pdf = await station.job('Writing the report', (control) =>
        runAlone('renderPreview', { inspection, files }, control),
      );
      return asDownload(`${inspection.id}-DRAFT.pdf`, pdf);
    })
    .post('/seal', ofSite, valid('json', sealSchema), async (c) => {
      const sealed = await drafts.handOver(c.req.valid('param').id, ({ inspection }) =>
        runAlone('seal', { home, draftId: inspection.id, ...c.req.valid('json') }),
      );
      await showOutages(services);
      return c.json(sealed);
    });
};
