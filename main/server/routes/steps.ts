import { Hono } from 'hono';
import { z } from 'zod';
import { connectBench } from '../../../src/procedures/bench.ts';
import { enterTalkTest, skipStep, typeStep } from '../../../src/procedures/entries.ts';
import type { Operator } from '../../../src/procedures/operator.ts';
import { identifyPeak } from '../../../src/procedures/peaks.ts';
import { runSteps } from '../../../src/procedures/run.ts';
import { outOfServiceWarning, returnToService } from '../../../src/procedures/service.ts';
import type { Draft } from '../../../src/records/draft.ts';
import { type Step, stepSchema } from '../../../src/records/inspection.ts';
import { instrumentIn } from '../../../src/records/site-instruments.ts';
import { saveSite } from '../../../src/records/sites.ts';
import { PRACTICE_ID } from '../bench/practice.ts';
import type { Hands } from '../bench/station.ts';
import { runAlone } from '../jobs/job-runner.ts';
import { type Services, showOutages } from '../services.ts';
import { uploadSchema } from '../uploads.ts';
import { decibelSchema, hertzSchema, ofSite, openSchema, valid, wordsSchema } from '../validate.ts';

const runSchema = z.object({ steps: z.array(stepSchema).min(1).max(20_000), reason: wordsSchema.optional() });

const entrySchema = z.discriminatedUnion('how', [
  z.object({ how: z.literal('skip'), step: stepSchema, reason: wordsSchema }),
  z.object({ how: z.literal('type'), step: stepSchema, valueDb: decibelSchema, reason: wordsSchema }),
  z.object({ how: z.literal('talk'), step: stepSchema, passed: z.boolean(), reason: wordsSchema.optional() }),
  z.object({ how: z.literal('identify'), step: stepSchema, frequencyHz: hertzSchema, reason: wordsSchema }),
]);
export type StepEntry = z.infer<typeof entrySchema>;

const importSchema = openSchema.extend({
  step: stepSchema,
  upload: uploadSchema,
  input: uploadSchema.optional(),
  offsetDb: decibelSchema,
  inputOffsetDb: decibelSchema.optional(),
  sourceDbm: decibelSchema.optional(),
  loopClosed: z.boolean().optional(),
  watchedS: z.number().positive().optional(),
  reason: wordsSchema.optional(),
});
export type StepImport = z.infer<typeof importSchema>;

function enter(draft: Draft, entry: StepEntry): Promise<void> {
  switch (entry.how) {
    case 'skip':
      return skipStep(draft, entry.step, entry.reason);
    case 'type':
      return typeStep(draft, entry.step, entry.valueDb, entry.reason);
    case 'talk':
      return enterTalkTest(draft, entry.step.amplifier, entry.passed, entry.reason);
    case 'identify':
      return identifyPeak(draft, entry.step, entry.frequencyHz, entry.reason);
  }
}

/** Keeps the banner of outages up to date whenever the procedure speaks, in place of the procedure's own warning. */
function withOutageBanner(operator: Operator, draft: Draft, services: Services): Operator {
  let shown = outOfServiceWarning(draft.inspection);
  async function keepUp(): Promise<void> {
    const now = outOfServiceWarning(draft.inspection);
    if (now === shown) return;
    shown = now;
    await showOutages(services);
  }
  return {
    ask: (prompt, signal) => keepUp().then(() => operator.ask(prompt, signal)),
    tell: (notice) => {
      keepUp();
      if (notice.type !== 'warning' || notice.text !== shown) operator.tell(notice);
    },
  };
}

function beginTest(
  services: Services,
  draft: Draft,
  hasGenerator: boolean,
  work: (hands: Hands) => Promise<void>,
): void {
  services.station.begin({ kind: 'test', siteId: draft.inspection.site.id, hasGenerator }, ({ operator, signal }) =>
    work({ operator: withOutageBanner(operator, draft, services), signal }).finally(() => showOutages(services)),
  );
}

function beginSteps(services: Services, draft: Draft, steps: Step[], reason: string | undefined): void {
  const { site, rules } = draft.inspection;
  const hasGenerator = site.id === PRACTICE_ID || Boolean(instrumentIn(site, 'generator')?.resource?.trim());
  beginTest(services, draft, hasGenerator, async ({ operator, signal }) => {
    await services.practice.wired(site, rules, async (wired) => {
      const bench = await connectBench(wired, operator, signal);
      await runSteps(draft, steps, { bench, operator, signal, reason }).finally(() => bench.close());
    });
    // The instruments have told their makes and serial numbers.
    await saveSite(services.home, draft.inspection.site);
  });
}

export const stepRoutes = (services: Services) => {
  const { home, drafts, uploads, station } = services;
  return new Hono()
    .post('/run', ofSite, valid('json', runSchema), async (c) => {
      const { steps, reason } = c.req.valid('json');
      await drafts.use(c.req.valid('param').id, (draft) => beginSteps(services, draft, steps, reason));
      return c.json({});
    })
    .post('/reconnect', ofSite, async (c) => {
      await drafts.use(c.req.valid('param').id, (draft) =>
        beginTest(services, draft, false, ({ operator, signal }) => returnToService(draft, operator, signal)),
      );
      return c.json({});
    })
    .post('/enter', ofSite, valid('json', entrySchema), async (c) => {
      const { id } = c.req.valid('param');
      await drafts.use(id, (draft) => {
        drafts.refuseWhileTesting(id);
        return enter(draft, c.req.valid('json'));
      });
      station.forgetEnding();
      return c.json({});
    })
    .post('/import', ofSite, valid('json', importSchema), async (c) => {
      const { step, upload, input, ...settings } = c.req.valid('json');
      const request = { ...settings, path: uploads.path(upload), inputPath: input && uploads.path(input) };
      await drafts.handOver(c.req.valid('param').id, ({ inspection }) =>
        station.job(`Reading ${upload.name}`, (control) =>
          runAlone('importFile', { home, draftId: inspection.id, step, request }, control),
        ),
      );
      station.forgetEnding();
      return c.json({});
    });
};
