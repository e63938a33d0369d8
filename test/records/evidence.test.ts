// Evidence that is sound in itself, but does not show what it is offered for.
import { describe, expect, test } from 'vitest';
import { typeStep } from '../../src/procedures/entries.ts';
import { importStep } from '../../src/procedures/import-step.ts';
import { startInspection } from '../../src/procedures/start.ts';
import { storeRecord } from '../../src/records/archive/archive.ts';
import { evaluate } from '../../src/records/evaluate.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { watchFile } from '../support/report-input.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { typedRecord } from '../support/sealed.ts';

const begin = () => startInspection({ home: scratchFolder(), site: sampleSite(), rules: DEFAULT_RULES });
const step = (kind, amplifier, band = '700-dl') => ({ kind, amplifier, band });

describe('one saved file', () => {
  const response = (name, db) => ({
    path: scratchFile(name, `# MHz S DB R 50\n760 -20 0 ${db} 0 -90 0 -20 0\n875 -20 0 ${db} 0 -90 0 -20 0\n`),
    reason: 'Wrong file',
  });

  test("stands for one amplifier's bands, but under no name for another's, until the first lets go of it", async () => {
    const draft = await begin();
    await importStep(draft, step('gain', 'BDA-1'), response('a.s2p', 77));
    const before = draft.inspection;
    const copy = () => importStep(draft, step('gain', 'BDA-2'), response('b.s2p', 77));
    await expect(copy()).rejects.toThrow(/already stands for BDA-1, 700 MHz downlink, gain/);
    expect(draft.inspection).toBe(before);

    for (const band of ['700-dl', '800-dl'])
      await importStep(draft, step('gain', 'BDA-1', band), response('c.s2p', 80));
    await copy();
    expect(draft.inspection.attempts).toHaveLength(4);
  });

  test("is refused at a second building, until the first one's inspection or record lets go of it", async () => {
    const home = scratchFolder();
    const at = (id) => startInspection({ home, site: { ...sampleSite(), id }, rules: DEFAULT_RULES });
    const [elm, oak] = [await at('elm'), await at('oak')];
    const take = (draft, db) => importStep(draft, step('gain', 'BDA-1'), response('trace.s2p', db));
    await take(elm, 77);
    await expect(take(oak, 77)).rejects.toThrow(/Sample Tower \(elm\)/);
    await take(elm, 78);
    await take(oak, 77);

    const site = { ...sampleSite(), id: 'elm' };
    const withTries = (record) => ({
      ...record,
      attempts: elm.inspection.attempts.map(({ evidence: _, ...rest }) => rest),
    });
    const signed = typedRecord({ site, edit: withTries });
    await storeRecord(home, signed.zip);
    await elm.discard();
    await expect(take(oak, 78)).rejects.toThrow(/\(elm\)/);
    await storeRecord(home, typedRecord({ site, previous: signed.digest, correction: { reason: 'Wrong file' } }).zip);
    await take(oak, 78);
    expect(oak.inspection.attempts).toHaveLength(2);
  });

  test('may be the ambient signals of two amplifiers, but not also a watch', async () => {
    const draft = await begin();
    const request = { path: scratchFile('air.csv', watchFile(DEFAULT_RULES.bands[0], [772e6], 1)), loopClosed: true };
    for (const amplifier of ['BDA-1', 'BDA-2']) await importStep(draft, step('ambient', amplifier), request);
    await expect(importStep(draft, step('watch', 'BDA-1'), request)).rejects.toThrow(/ambient signals/);
  });
});

test('coverage is open after an amplifier is turned down, until it is confirmed for that very setting', async () => {
  const draft = await begin();
  const edit = (change) =>
    draft.update((inspection) => {
      const copy = structuredClone(inspection);
      change(copy);
      return copy;
    });
  const setGain = (setGainDb) => edit(({ site }) => Object.assign(site.amplifiers[0].bands[0], { setGainDb }));
  const results = () => evaluate(draft.inspection, draft.files);
  const open = () => results().open.filter(({ where }) => where.includes('lowered gain'));

  await typeStep(draft, step('gain', 'BDA-1'), 80, 'Service monitor');
  await setGain(82);
  expect(open()).toEqual([]);
  await setGain(74);
  expect(open()).toMatchObject([{ verdict: 'inconclusive', where: expect.stringMatching(/BDA-1 .* 74 dB in 700-dl/) }]);
  const { id } = results().checklist.items.find(({ text }) => text.includes('lowered gain'));
  await edit(({ checklist }) => Object.assign(checklist.answers, { [id]: { answer: 'yes' } }));
  expect(open()).toEqual([]);
  await setGain(70);
  expect(open()).toHaveLength(1);
});
