import { Hono } from 'hono';
import { z } from 'zod';
import { demoBuilding } from '../../../src/procedures/demo/building.ts';
import type { Draft } from '../../../src/records/draft.ts';
import { loadSite, saveSite } from '../../../src/records/sites.ts';
import { PRACTICE_ID, practiceSite } from '../bench/practice.ts';
import type { Services } from '../services.ts';
import { valid, wordsSchema } from '../validate.ts';

const faultsSchema = z.object({ amplifier: wordsSchema, faults: z.array(wordsSchema).max(100) });

/** Gives the practice inspection floors and a checklist that pass, for those who came to try the amplifier tests. */
async function fillPaperwork(draft: Draft): Promise<void> {
  const { rules, kind, startedAt } = draft.inspection;
  const { floors, checklist, attachments } = demoBuilding(rules, kind, startedAt);
  const kept = new Map<string, string>();
  for (const { file, name, mediaType, bytes } of attachments)
    kept.set(file, await draft.attach(name, mediaType, bytes));
  const paperwork: Pick<Draft['inspection'], 'floors' | 'checklist'> = JSON.parse(
    JSON.stringify({ floors, checklist }),
    (_, value) => kept.get(value) ?? value,
  );
  await draft.update((inspection) => ({ ...inspection, ...paperwork }));
}

export const practiceRoutes = ({ home, practice, drafts }: Services) =>
  new Hono()
    .post('/', async (c) => {
      if (!(await loadSite(home, PRACTICE_ID))) await saveSite(home, practiceSite());
      return c.json({ id: PRACTICE_ID });
    })
    .get('/faults', (c) => c.json(practice.faults))
    .put('/faults', valid('json', faultsSchema), (c) => {
      const { amplifier, faults } = c.req.valid('json');
      practice.setFaults(amplifier, faults);
      return c.json({});
    })
    .post('/paperwork', async (c) => {
      await drafts.use(PRACTICE_ID, fillPaperwork);
      return c.json({});
    });
