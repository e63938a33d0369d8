import { Hono } from 'hono';
import { BdacheckError } from '../../../src/errors.ts';
import { listSites } from '../../../src/records/sites.ts';
import { type RuleSet, ruleSetSchema } from '../../../src/rules/rule-set.ts';
import { adoptRules, checkedRules, ruleLibrary, saveRules } from '../rule-library.ts';
import type { Services } from '../services.ts';
import { valid } from '../validate.ts';
import { checkedSite } from '../workspace.ts';

/** Changes one of the user's own sets, in the inspections under way too. Signed records keep the set that they had. */
async function changeRules({ home, drafts }: Services, changed: RuleSet): Promise<void> {
  const entry = (await ruleLibrary(home)).find(({ own, rules }) => own && rules.id === changed.id);
  if (!entry) throw new BdacheckError('usage', 'Only a rule set of your own can be changed.');
  const rules = checkedRules(changed);
  const users = (await listSites(home)).filter((site) => site.rules === entry.source);
  for (const site of users) {
    drafts.refuseWhileTesting(site.id);
    checkedSite(site, rules);
  }
  await saveRules(home, { ...entry, rules });
  for (const { id } of users)
    await drafts.maybe(id, (draft) => draft?.update((inspection) => ({ ...inspection, rules })));
}

export const ruleRoutes = (services: Services) =>
  new Hono()
    .get('/', async (c) =>
      c.json((await ruleLibrary(services.home)).map(({ source, rules }) => ({ source, title: rules.title }))),
    )
    .post('/', valid('json', ruleSetSchema), async (c) =>
      c.json({ source: (await adoptRules(services.home, c.req.valid('json'))).source }),
    )
    .put('/', valid('json', ruleSetSchema), async (c) => {
      await changeRules(services, c.req.valid('json'));
      return c.json({});
    });
