import { expect, onTestFinished, test } from 'vitest';
import { startBench } from '../../instruments/simulator/bench.ts';
import { siteWorld } from '../../instruments/simulator/model/site-world.ts';
import { demoBuilding } from '../../src/procedures/demo/building.ts';
import { Draft } from '../../src/records/draft.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { withInstrument } from '../../src/records/site-instruments.ts';
import { saveSite } from '../../src/records/sites.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { appServer } from '../support/app-server.ts';

async function practising() {
  const app = await appServer();
  const site = `sites/${(await app.ask('POST', 'practice')).id}`;
  await app.ask('POST', `${site}/inspection`, {});
  const outcome = async () => (await app.ask('GET', `${site}/inspection/outcome`)).outcome;
  return { ...app, site, outcome };
}

test('two buildings of one name are two sites', async () => {
  const { ask } = await appServer();
  const [first, second] = [
    await ask('POST', 'sites', { name: 'Tour Élan' }),
    await ask('POST', 'sites', { name: 'Tour Élan' }),
  ];
  expect(first.id).toMatch(/^tour-elan-/);
  expect(second.id).not.toBe(first.id);
});

test('practice is marked as simulated even if nothing is measured, and its sample answers pass', async () => {
  const { ask, outcome } = await practising();
  await ask('POST', 'practice/paperwork');
  expect(await outcome()).toMatchObject({
    simulated: true,
    results: { verdict: 'inconclusive', coverage: { verdict: 'pass' }, checklist: { verdict: 'pass' } },
  });
});

test("a change to one's own rule set reaches the inspection under way, and a built-in cannot be changed or passed off", async () => {
  const { ask, site } = await practising();
  const lax = { ...DEFAULT_RULES, gain: { ...DEFAULT_RULES.gain, driftDb: 9 } };
  await expect(ask('PUT', 'rules', lax)).rejects.toThrow('Only a rule set of your own');
  await ask('PUT', `${site}/rules`, await ask('POST', 'rules', lax));
  const { rules } = await ask('GET', site);
  expect(rules).toMatchObject({ id: 'san-diego-2017-2', gain: { driftDb: 9 } });

  await ask('PUT', 'rules', { ...rules, standbyHours: 48 });
  expect((await ask('GET', site)).rules.standbyHours).toBe(48);
  await expect(
    ask('PUT', 'rules', { ...rules, bands: rules.bands.filter(({ id }) => id !== '800-dl') }),
  ).rejects.toThrow('800-dl');
  await expect(ask('PUT', `${site}/rules`, { source: '../app.json' })).rejects.toThrow('missing');
});

test('what the command line does to an open inspection shows at once', async () => {
  const { ask, site, home } = await practising();
  const elsewhere = await Draft.open(home, (await ask('GET', site)).entries.id);
  const floors = [{ name: 'Garage', first: { rows: 1, columns: 1, areas: [] } }];
  await elsewhere.update((inspection) => ({ ...inspection, floors }));
  expect((await ask('GET', site)).entries.floors).toEqual(floors);
  await elsewhere.discard();
  expect((await ask('GET', site)).entries).toBeNull();
});

test('a plan that is taken off its floor leaves the record, and a stale window writes nothing', async () => {
  const { ask, site, upload, outcome } = await practising();
  const { entries } = await ask('GET', site);
  const picture = await upload('plan.png', demoBuilding(DEFAULT_RULES, 'annual', '2026-01-01').attachments[0].bytes);
  const { file } = await ask('POST', `${site}/inspection/attachments`, { upload: picture, pictureOnly: true });
  const floor = { name: '1', first: { rows: 1, columns: 1, areas: [] } };
  const plan = { file, left: 0, top: 0, right: 1, bottom: 1 };
  await ask('PUT', `${site}/inspection/entries`, { ...entries, floors: [{ ...floor, plan }] });
  expect((await outcome()).attachments).toHaveLength(1);
  await ask('PUT', `${site}/inspection/entries`, { ...entries, floors: [floor] });
  expect((await outcome()).attachments).toEqual([]);

  await expect(ask('PUT', `${site}/inspection/entries`, { ...entries, id: 'earlier' })).rejects.toThrow(
    'earlier inspection',
  );
  const page = await upload('plan.png', '<script></script>');
  await expect(ask('POST', `${site}/inspection/attachments`, { upload: page, pictureOnly: false })).rejects.toThrow(
    'plan.png',
  );
});

test('a site whose rule set is lost opens, and is tested only once another is chosen', async () => {
  const { ask, home } = await appServer();
  await saveSite(home, { ...sampleSite(), id: 'lost', rules: 'rules/gone.json' });
  expect((await ask('GET', 'sites/lost')).rulesLost).toBe(true);
  await expect(ask('POST', 'sites/lost/inspection', {})).rejects.toThrow(/gone.json is missing/);
  await ask('PUT', 'sites/lost/rules', { source: 'ifc-2021' });
  await ask('POST', 'sites/lost/inspection', {});
  expect(await ask('GET', 'sites/lost')).toMatchObject({ rulesLost: false, rules: { id: 'ifc-2021' } });
});

test('a level from a simulator does not make real work SIMULATED', async () => {
  const { ask, home } = await appServer();
  const site = { ...sampleSite(), id: 'real' };
  const bench = await startBench({ world: siteWorld(site, DEFAULT_RULES.bands) });
  onTestFinished(() => bench.close());
  await saveSite(home, withInstrument(site, 'analyzer', { resource: bench.analyzerResource }));
  await ask('POST', 'sites/real/inspection', {});
  const draft = await Draft.open(home, (await ask('GET', 'sites/real')).entries.id);
  const step = { kind: 'ambient', amplifier: 'BDA-1', band: '800-dl' };
  const attempts = [{ step, at: draft.now(), how: 'measured', instruments: ['An analyzer'] }];
  await draft.update((inspection) => ({ ...inspection, attempts }));
  const level = { siteId: 'real', frequencyHz: site.channels[0].frequencyHz };
  await expect(ask('POST', 'bench/level', level)).rejects.toThrow(/holds real measurements/);
});
