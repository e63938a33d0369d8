import { randomBytes } from 'node:crypto';
import { Hono } from 'hono';
import { z } from 'zod';
import { rulesToYaml } from '../../../src/formats/rules-text.ts';
import type { ArchivedSite } from '../../../src/records/archive/site-history.ts';
import { listDrafts } from '../../../src/records/draft.ts';
import { type Site, siteSchema } from '../../../src/records/site.ts';
import { listSites, removeSite, saveSite } from '../../../src/records/sites.ts';
import { DEFAULT_RULES } from '../../../src/rules/built-in.ts';
import { asDownload } from '../download.ts';
import { slugOf } from '../names.ts';
import { libraryEntry } from '../rule-library.ts';
import { type Services, showOutages, workspaceOf } from '../services.ts';
import { ofSite, valid, wordsSchema } from '../validate.ts';
import { openWorkspace, storeSite } from '../workspace.ts';
import { discardInspection } from './inspection.ts';

export interface SiteRow {
  id: string;
  building: Site['building'];
  underWay: boolean;
  archived: Omit<ArchivedSite, 'records'> | null;
}

async function siteRows({ home, archivist }: Services): Promise<{ sites: SiteRow[]; problems: string[] }> {
  const [archive, { drafts, problems }] = await Promise.all([archivist.run('readArchive', { home }), listDrafts(home)]);
  const rows = new Map<string, SiteRow>();
  for (const { records: _, ...archived } of archive.sites) {
    const building = { name: archived.last.building, address: archived.last.address ?? undefined };
    rows.set(archived.id, { id: archived.id, building, underWay: false, archived });
  }
  const saved = await listSites(home, (problem) => problems.push(problem));
  for (const { id, building } of [...saved, ...drafts.map(({ site }) => site)]) {
    const underWay = drafts.some(({ site }) => site.id === id);
    rows.set(id, { id, building, underWay, archived: rows.get(id)?.archived ?? null });
  }
  const { compare } = new Intl.Collator('en', { numeric: true });
  const sites = [...rows.values()].sort((a, b) => compare(a.building.name, b.building.name));
  return { sites, problems: [...problems, ...archive.damaged.map(({ problem }) => problem)] };
}

/** The id ties the years' records together, so two buildings of one name must not share it, on any computer. */
function newSite(building: Site['building']): Site {
  return {
    id: `${slugOf(building.name, 'site')}-${randomBytes(3).toString('hex')}`,
    building,
    rules: DEFAULT_RULES.id,
    channels: [],
    technician: { name: '' },
    instruments: [{ role: 'analyzer' }, { role: 'generator' }, { role: 'radio' }],
    amplifiers: [],
  };
}

export const siteRoutes = (services: Services) => {
  const { home, drafts, archivist } = services;
  return new Hono()
    .get('/', async (c) => {
      await showOutages(services);
      return c.json(await siteRows(services));
    })
    .post('/', valid('json', siteSchema.shape.building), async (c) => {
      const site = newSite(c.req.valid('json'));
      await saveSite(home, site);
      return c.json({ id: site.id });
    })
    .get('/:id', ofSite, async (c) => c.json(await workspaceOf(services, c.req.valid('param').id)))
    .put('/:id', ofSite, valid('json', siteSchema), async (c) => {
      const { id } = c.req.valid('param');
      await drafts.maybe(id, async (draft) => {
        drafts.refuseWhileTesting(id);
        const { site, rules } = await openWorkspace(home, id, draft);
        await storeSite(home, { ...c.req.valid('json'), id, rules: site.rules }, rules, draft);
      });
      return c.json({});
    })
    .delete('/:id', ofSite, async (c) => {
      const { id } = c.req.valid('param');
      if (await drafts.maybe(id, Boolean)) await discardInspection(services, id);
      await removeSite(home, id);
      return c.json({});
    })
    .get('/:id/rules', ofSite, async (c) => {
      const { rules } = await workspaceOf(services, c.req.valid('param').id);
      return asDownload(`${slugOf(rules.id, 'rules')}.yaml`, rulesToYaml(rules));
    })
    .put('/:id/rules', ofSite, valid('json', z.object({ source: wordsSchema })), async (c) => {
      const { id } = c.req.valid('param');
      const { source, rules } = await libraryEntry(home, c.req.valid('json').source);
      await drafts.maybe(id, async (draft) => {
        drafts.refuseWhileTesting(id);
        await storeSite(home, { ...(await openWorkspace(home, id, draft)).site, rules: source }, rules, draft);
      });
      return c.json({});
    })
    .get('/:id/records', ofSite, async (c) => {
      const { sites } = await archivist.run('readArchive', { home });
      return c.json({ archived: sites.find(({ id }) => id === c.req.valid('param').id) ?? null });
    });
};
