import { Hono } from 'hono';
import { z } from 'zod';
import { openAnalyzer } from '../../../instruments/drivers/open.ts';
import type { Analyzer } from '../../../instruments/instrument.ts';
import type { Hookup } from '../../../src/checks/hookup.ts';
import { BdacheckError } from '../../../src/errors.ts';
import { readChannelLevel } from '../../../src/procedures/coverage-level.ts';
import { refuseSimulated } from '../../../src/procedures/entries.ts';
import { protectAnalyzer } from '../../../src/procedures/safety.ts';
import type { SiteInstrument } from '../../../src/records/site.ts';
import { instrumentIn } from '../../../src/records/site-instruments.ts';
import { amplifierOf } from '../../../src/records/steps.ts';
import { bandOf } from '../../../src/rules/bands.ts';
import { watchLive } from '../bench/live.ts';
import { portOptions, portSchema } from '../port-options.ts';
import { type Services, workspaceOf } from '../services.ts';
import { hertzSchema, siteIdSchema, valid, wordsSchema } from '../validate.ts';
import type { Workspace } from '../workspace.ts';

/** A live view with more points than this would be too slow to be one. */
const MOST_LIVE_POINTS = 100_000;

const afterSchema = z.object({
  after: z
    .string()
    .regex(/^-?\d+$/)
    .transform(Number),
});
const replySchema = z.object({ id: z.int(), yes: z.boolean(), text: wordsSchema.optional() });
const liveSchema = portSchema
  .extend({ resource: wordsSchema.optional(), startHz: hertzSchema, stopHz: hertzSchema, rbwHz: hertzSchema })
  .refine(({ startHz, stopHz }) => stopHz > startHz, 'the span must end above its start')
  .refine(
    ({ startHz, stopHz, rbwHz }) => (2 * (stopHz - startHz)) / rbwHz <= MOST_LIVE_POINTS,
    'the span is too wide for this RBW',
  );
export type LiveSettings = z.infer<typeof liveSchema>;

type AnalyzerWork<T> = (analyzer: Analyzer) => Promise<T>;

async function withAnalyzer<T>(
  listed: Partial<SiteInstrument> | undefined,
  signal: AbortSignal,
  work: AnalyzerWork<T>,
): Promise<T> {
  if (!listed?.resource?.trim())
    throw new BdacheckError('usage', "Give the analyzer's address under Site, Instruments.");
  const analyzer = await openAnalyzer(listed.resource, { driver: listed.driver, signal });
  return work(analyzer).finally(() => analyzer.close());
}

function withSiteAnalyzer<T>(
  { practice }: Services,
  { site, rules }: Workspace,
  signal: AbortSignal,
  work: AnalyzerWork<T>,
): Promise<T> {
  return practice.wired(site, rules, (wired) => withAnalyzer(instrumentIn(wired, 'analyzer'), signal, work));
}

/** On an amplifier's coupler, the live view is as careful of the analyzer as a test is. */
async function attachToPort({ site, rules }: Workspace, settings: LiveSettings, analyzer: Analyzer): Promise<void> {
  const amplifier = amplifierOf(site, settings.amplifier ?? '');
  const rating = amplifier.bands.find(({ band }) => band === settings.band);
  if (!rating) throw new BdacheckError('usage', `${amplifier.id} does not have that band.`);
  const band = bandOf(rules, rating.band);
  const hookup: Hookup = {
    kind: 'watch',
    amplifier: amplifier.id,
    link: band.link,
    inputPadDb: 0,
    outputPadDb: settings.offsetDb,
  };
  protectAnalyzer({ amplifier, band, rating }, hookup, analyzer, rules);
  await analyzer.simulation?.connect(hookup);
  await analyzer.simulation?.keyRadio(band.link === 'uplink' ? band.id : null);
}

async function beginLive(services: Services, settings: LiveSettings): Promise<void> {
  const { siteId, resource, startHz, stopHz, rbwHz } = settings;
  const workspace = siteId === undefined ? undefined : await workspaceOf(services, siteId);
  const options = portOptions(workspace, settings);
  services.station.begin({ kind: 'live', siteId }, (hands) => {
    const watch: AnalyzerWork<void> = async (analyzer) => {
      if (workspace && settings.amplifier) await attachToPort(workspace, settings, analyzer);
      await watchLive(analyzer, { startHz, stopHz, rbwHz }, options, { ...hands, feed: services.station.feed });
    };
    return workspace
      ? withSiteAnalyzer(services, workspace, hands.signal, watch)
      : withAnalyzer({ resource }, hands.signal, watch);
  });
  services.station.show({ liveSettings: settings });
}

/** A level from a simulated analyzer marks the inspection, like any other simulated reading. */
async function readLevel(services: Services, siteId: string, frequencyHz: number): Promise<number> {
  const workspace = await workspaceOf(services, siteId);
  return services.station.use({ kind: 'reading', siteId }, ({ signal }) =>
    withSiteAnalyzer(services, workspace, signal, async (analyzer) => {
      const levelDbm = await readChannelLevel(analyzer, frequencyHz, signal);
      if (analyzer.identity.simulated) {
        await services.drafts.use(siteId, (draft) =>
          draft.update((inspection) => {
            refuseSimulated(inspection, 'This analyzer is');
            return { ...inspection, simulated: true };
          }),
        );
      }
      return levelDbm;
    }),
  );
}

export const benchRoutes = (services: Services) => {
  const { station } = services;
  return new Hono()
    .get('/', valid('query', afterSchema), async (c) => c.json(await station.stateAfter(c.req.valid('query').after)))
    .get('/frame', valid('query', afterSchema), async (c) =>
      c.json(await station.feed.frameAfter(c.req.valid('query').after)),
    )
    .delete('/frame', (c) => {
      station.feed.clear();
      return c.json({});
    })
    .post('/reply', valid('json', replySchema), (c) => {
      const { id, ...reply } = c.req.valid('json');
      station.reply(id, reply);
      return c.json({});
    })
    .post('/stop', (c) => {
      station.stop();
      return c.json({});
    })
    .post('/rf-is-off', (c) => {
      station.confirmRfOff();
      return c.json({});
    })
    .post('/live', valid('json', liveSchema), async (c) => {
      await beginLive(services, c.req.valid('json'));
      return c.json({});
    })
    .post('/level', valid('json', z.object({ siteId: siteIdSchema, frequencyHz: hertzSchema })), async (c) => {
      const { siteId, frequencyHz } = c.req.valid('json');
      return c.json({ levelDbm: await readLevel(services, siteId, frequencyHz) });
    });
};
