// What one inspection must not borrow from the one before it, nor forget of it.
import { describe, expect, onTestFinished, test } from 'vitest';
import { typeStep } from '../../src/procedures/entries.ts';
import { importStep } from '../../src/procedures/import-step.ts';
import { setNewBaseline, startCorrection, startInspection } from '../../src/procedures/start.ts';
import { evaluate } from '../../src/records/evaluate.ts';
import { RECORD_LIMITS } from '../../src/records/seal/limits.ts';
import { withInstrument } from '../../src/records/site-instruments.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { floorOf } from '../support/grids.ts';
import { smallSite, step } from '../support/inspection.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { typedRecord } from '../support/sealed.ts';

const GOOD = '..... ..... ..... .....';
const floor = (name, picture = GOOD) => ({ ...floorOf(picture), name });
const begin = (more = {}) =>
  startInspection({ home: scratchFolder(), site: smallSite(), rules: DEFAULT_RULES, ...more });
const results = (draft) => evaluate(draft.inspection, draft.files);
const change = (draft, fields) => draft.update((inspection) => ({ ...inspection, ...fields }));
const signed = (draft, digit = 'a') => ({
  record: { ...draft.inspection, results: results(draft) },
  files: draft.files,
  digest: digit.repeat(64),
});
const openQuestion = (draft, words) =>
  results(draft).checklist.items.find(({ text, remark }) => words.test(text) && remark.verdict !== 'pass');
const confirm = (draft, words) =>
  change(draft, { checklist: { answers: { [openQuestion(draft, words).id]: { answer: 'yes' } } } });
const response = (db, name = 'gain.s2p') => ({
  path: scratchFile(name, `# MHz S DB R 50\n845 -20 0 ${db} 0 -90 0 -20 0\n875 -20 0 ${db} 0 -90 0 -20 0\n`),
  reason: 'Again',
});

test("a file of any earlier inspection is refused under any name, but not in that inspection's correction", async () => {
  const first = await begin();
  await importStep(first, step('gain'), response(80));
  const second = await begin({ previous: signed(first) });
  await importStep(second, step('gain'), response(79.9));
  const third = await begin({ previous: signed(second, 'b') });
  for (const db of [80, 79.9])
    await expect(importStep(third, step('gain'), response(db, 'new.s2p'))).rejects.toThrow(/inspection of \d{4}-/);
  expect(third.inspection.attempts).toEqual([]);

  const correction = await startCorrection(scratchFolder(), signed(second, 'b'), 'Wrong pad');
  await importStep(correction, step('gain'), response(79.9));
  expect(correction.inspection.attempts).toHaveLength(2);
});

describe('a floor that is taken out', () => {
  const GONE = /no longer listed.*Garage/;
  const lastYear = () => typedRecord({ site: smallSite(), floors: [floor('Garage'), floor('Level 1')] });

  test('is asked about if the last record had it, year after year until it is answered', async () => {
    const draft = await begin({ previous: lastYear() });
    expect(openQuestion(draft, GONE)).toBeUndefined();
    await change(draft, { floors: [floor('Level 1')] });
    expect(openQuestion(await begin({ previous: signed(draft) }), GONE)).toBeDefined();
    await confirm(draft, GONE);
    expect(openQuestion(draft, GONE)).toBeUndefined();
    expect(openQuestion(await begin({ previous: signed(draft) }), GONE)).toBeUndefined();
  });

  test('is asked about if an area of it failed, until it is tested afresh', async () => {
    const draft = await begin();
    await change(draft, { floors: [floor('Level 1'), floor('Garage', 'xx... ..... ..... .....'), floor('Typo')] });
    await change(draft, { floors: [floor('Level 1')] });
    expect(openQuestion(draft, GONE).text).not.toMatch(/Typo/);
    await change(draft, { floors: [floor('Level 1'), floor('garage')] });
    expect(openQuestion(draft, GONE)).toBeUndefined();
  });

  test('is not one that was renamed', async () => {
    const draft = await begin({ previous: lastYear() });
    await change(draft, { floors: [floor('P1'), floor('Level 1')] });
    expect(openQuestion(draft, /no longer listed/)).toBeUndefined();
    await change(draft, { floors: [floor('Level 1')] });
    expect(openQuestion(draft, /no longer listed.*P1/)).toBeDefined();
  });
});

test("a grid with an earlier inspection's very levels is asked about, and one with only talk tests is not", async () => {
  const walked = (name, levelAt) => {
    const { first } = floor(name);
    return { name, first: { ...first, areas: first.areas.map((area, at) => ({ ...area, downlinkDbm: levelAt(at) })) } };
  };
  const floors = [walked('Garage', (at) => -60 - at), walked('Roof', () => undefined), walked('Lobby', () => -50)];
  const draft = await begin({ previous: typedRecord({ site: smallSite(), floors }) });
  await change(draft, { floors });
  expect(openQuestion(draft, /walked again/).text).toMatch(/: Garage$/);
  await change(draft, {
    floors: floors.with(
      0,
      walked('Garage', (at) => -61 - at),
    ),
  });
  expect(openQuestion(draft, /walked again/)).toBeUndefined();
});

test("the authority's acceptance of one weak floor is none of another, and coverage is no pass without it", async () => {
  const weak = (name) => floor(name, 'd.... ..... ..d.. .....');
  const verdicts = ({ coverage }) => [coverage.verdict, ...coverage.floors.map(({ verdict }) => verdict)];
  const draft = await begin();
  await change(draft, { floors: [weak('Garage')] });
  expect(verdicts(results(draft))).toEqual(['inconclusive', 'inconclusive']);
  const shareAcceptance = { by: 'The fire marshal', date: '2020-01-01', floors: ['Garage'] };
  await change(draft, { checklist: { answers: {}, shareAcceptance } });
  expect(verdicts(results(draft))).toEqual(['pass', 'pass']);
  await change(draft, { floors: [weak('Garage'), weak('Level 1')] });
  expect(verdicts(results(draft))).toEqual(['inconclusive', 'pass', 'inconclusive']);
  expect(results(draft).open.map(({ where }) => where)).toContain('Coverage: Level 1');
});

describe('an amplifier with a new name and its old serial', () => {
  const named = (id, serial = 'A-1') => smallSite(['800-dl'], { id, serial });
  const accepted = () => typedRecord({ site: named('BDA-1') });

  test('keeps its baseline, so that signing the new name excuses no loss', async () => {
    const draft = await begin({ site: named('Roof'), previous: accepted() });
    await typeStep(draft, { ...step('gain'), amplifier: 'Roof' }, 77.5, 'Service monitor');
    for (const id of ['Roof', 'BDA-1']) await setNewBaseline(draft, id, 'Renamed');
    expect(results(draft).comparison.gains).toMatchObject([{ amplifier: 'Roof', driftDb: -2.5, verdict: 'fail' }]);
  });

  test('passes with no signature, and its old name does not come back when the unit is replaced', () => {
    const renamed = typedRecord({ year: 2021, site: named('Roof'), after: accepted() });
    const replaced = typedRecord({ year: 2022, site: named('Roof', 'B-2'), after: renamed });
    for (const { record } of [renamed, replaced])
      expect(record.results.comparison).toMatchObject({ verdict: 'pass', gains: [{ amplifier: 'Roof' }] });
  });
});

test('a clock that is behind the last record is asked about, since it would let an expired calibration pass', async () => {
  const previous = typedRecord({ site: smallSite() });
  const on = (day) => begin({ previous, clock: () => new Date(day) });
  expect(openQuestion(await on('2001-01-02'), /date.*2020-03-09/)).toBeDefined();
  expect(openQuestion(await on('2021-03-09'), /date.*2020-03-09/)).toBeUndefined();
});

test('a calibration does not reach back to steps that were measured before it', () => {
  const openWith = (calibratedOn) => {
    const site = withInstrument(smallSite(), 'analyzer', { serial: 'MY1', calibratedOn, calibrationDue: '2021-03-01' });
    const { record, files } = typedRecord({ site });
    const [gain] = record.attempts;
    const talk = { step: step('talk-test'), at: '2020-03-30T10:00:00Z', how: 'skipped', reason: 'No radio' };
    const attempts = [{ ...gain, serials: { analyzer: 'MY1' } }, talk];
    return evaluate({ ...record, attempts }, files).open.filter(({ where }) => where === 'Instruments');
  };
  expect(openWith('2020-03-20')).toMatchObject([{ seen: expect.stringMatching(/2020-03-09.*2020-03-20/) }]);
  expect(openWith('2020-03-09')).toEqual([]);
});

test('an inspection never takes in more files than a record can hold, which would leave it unsignable', async () => {
  const { zipBytes } = RECORD_LIMITS;
  onTestFinished(() => {
    RECORD_LIMITS.zipBytes = zipBytes;
  });
  RECORD_LIMITS.zipBytes = 40_000;
  const draft = await begin();
  await draft.attach('a.pdf', 'application/pdf', new Uint8Array(25_000));
  await expect(draft.attach('b.pdf', 'application/pdf', new Uint8Array(25_000))).rejects.toThrow(/no room/);
  await importStep(draft, step('gain'), response(80));
  expect(draft.inspection.attachments.map(({ name }) => name)).toEqual(['a.pdf', 'gain.s2p.sha256']);
});

test('an isolation that failed is required at later inspections until it passes, although the rules only advise it', async () => {
  const isOpen = (draft) => results(draft).open.some(({ where }) => /isolation$/.test(where));
  const first = await begin();
  await typeStep(first, step('isolation'), 82, 'Service monitor');
  const second = await begin({ previous: signed(first) });
  const third = await begin({ previous: signed(second, 'b') });
  await change(third, { site: smallSite(['800-dl'], { id: 'Roof' }) });
  expect([second, third].map(isOpen)).toEqual([true, true]);
  await typeStep(third, { ...step('isolation'), amplifier: 'Roof' }, 110, 'Service monitor');
  const fourth = await begin({ site: third.inspection.site, previous: signed(third, 'c') });
  expect([third, fourth].map(isOpen)).toEqual([false, false]);
});
