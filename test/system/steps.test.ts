import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { captureToCsv } from '../../src/formats/capture-csv.ts';
import { enterTalkTest, skipStep, typeStep } from '../../src/procedures/entries.ts';
import { importStep } from '../../src/procedures/import-step.ts';
import { identifyPeak } from '../../src/procedures/peaks.ts';
import { startInspection } from '../../src/procedures/start.ts';
import { Draft, listDrafts } from '../../src/records/draft.ts';
import { captureReader } from '../../src/records/evaluate/captures.ts';
import { stepOutcome } from '../../src/records/evaluate/outcomes.ts';
import { evaluate } from '../../src/records/evaluate.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { isOffAir, pendingSteps, stepsOf, stepTrace } from '../../src/records/steps.ts';
import { builtInRules, DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { onBench, smallSite, step } from '../support/inspection.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';

const begin = (rules = DEFAULT_RULES, home = scratchFolder()) => startInspection({ home, site: smallSite(), rules });
const outcome = (draft, which) => stepOutcome(draft.inspection, draft.files, which);
const amplifierVerdict = (draft) => evaluate(draft.inspection, draft.files).amplifiers[0].verdict;

test('each amplifier is off the air once, and for no step that could be done on the air', () => {
  const steps = stepsOf(sampleSite(), DEFAULT_RULES);
  const perAmplifier = `${'.'.repeat(4)}${'x'.repeat(12)}${'.'.repeat(5)}`;
  expect(steps.map((each) => (isOffAir(each) ? 'x' : '.')).join('')).toBe(perAmplifier.repeat(2));
});

test('an inspection with nothing done, or no amplifier, is no pass', async () => {
  const { inspection } = await begin();
  expect(evaluate(inspection, new Map())).toMatchObject({
    verdict: 'inconclusive',
    amplifiers: [{ verdict: 'inconclusive' }],
  });
  const empty = evaluate({ ...inspection, site: { ...inspection.site, amplifiers: [] } }, new Map());
  expect(empty.open[0].seen).toBe('The site lists no amplifier.');
});

describe('a skipped step', () => {
  const allBut = (kind, rules) =>
    onBench({ rules }, async ({ draft, run }) => {
      await skipStep(draft, step(kind), 'No access');
      await run(pendingSteps(draft.inspection));
      return amplifierVerdict(draft);
    });

  test.each(['gain', 'watch', 'talk-test'])('is never a pass if it is the %s', async (kind) => {
    expect(await allBut(kind)).toBe('inconclusive');
  });

  test('counts only where the rules require it', async () => {
    expect([await allBut('isolation'), await allBut('isolation', builtInRules('ifc-2021'))]).toEqual([
      'pass',
      'inconclusive',
    ]);
  });

  test('needs a reason, and cannot hide a result', async () => {
    const draft = await begin();
    await expect(skipStep(draft, step('gain'), ' ')).rejects.toThrow(/why/);
    await typeStep(draft, step('isolation'), 82, 'Service monitor');
    await expect(skipStep(draft, step('isolation'), 'Not required here')).rejects.toThrow(/not skipped/);
    expect(amplifierVerdict(draft)).toBe('fail');
  });
});

describe('a repeated step', () => {
  test('needs a reason, and the record keeps the try that failed', () =>
    onBench({ faults: { oscillation: 'steady' } }, async ({ run, world, draft }) => {
      await run([step('watch')]);
      const { frequencyHz } = outcome(draft, step('watch')).watch.findings.find(
        (finding) => finding.kind === 'oscillation',
      );
      await expect(identifyPeak(draft, step('watch'), frequencyHz, 'Only a beacon')).rejects.toThrow(
        /cannot be explained away/,
      );
      world.setFaults('BDA-1', {});
      await expect(run([step('watch')])).rejects.toThrow(/reason/);
      await run([step('watch')], { reason: 'Donor antenna turned' });
      expect(outcome(draft, step('watch'))).toMatchObject({ verdict: 'pass', tries: 2 });
      expect(evaluate(draft.inspection, draft.files).notes.map((note) => note.seen)).toContain(
        'Try 1 failed (oscillating). The reason for repeating it: Donor antenna turned',
      );
    }));

  test('gets a new reference when work is resumed days later, and only then', () => {
    let now = Date.now();
    return onBench({ clock: () => new Date(now) }, async ({ run, draft }) => {
      await run([step('isolation')]);
      await run([step('gain')]);
      now += 3 * 86_400e3;
      await run([step('gain')], { reason: 'Check' });
      expect(draft.inspection.attempts.map((attempt) => attempt.step.kind)).toEqual([
        'reference',
        'isolation',
        'gain',
        'reference',
        'gain',
      ]);
    });
  });
});

test('a gain is not accepted against a reference from other instruments', () =>
  onBench({}, async ({ run, draft }) => {
    await run([step('gain')]);
    await draft.update((inspection) => ({
      ...inspection,
      attempts: inspection.attempts.with(0, { ...inspection.attempts[0], instruments: ['another'] }),
    }));
    expect(outcome(draft, step('gain')).gain).toMatchObject({ verdict: 'inconclusive', gainDb: null });
  }));

test('typed values are marked, and a failed talk test fails', async () => {
  const draft = await begin();
  await expect(typeStep(draft, step('gain'), 800, 'Front panel')).rejects.toThrow(/up to 130/);
  await typeStep(draft, step('gain'), 79.5, 'Service monitor');
  expect(outcome(draft, step('gain')).gain).toMatchObject({ method: 'typed', gainDb: 79.5, uncertaintyDb: null });
  await enterTalkTest(draft, 'BDA-1', false);
  expect(amplifierVerdict(draft)).toBe('fail');
});

describe('an imported step', () => {
  const TOUCHSTONE = '! Bench 2\r\n# MHz S DB R 50\r\n845 -20 0 20 0 -90 0 -20 0\r\n875 -20 0 20 0 -90 0 -20 0\r\n';

  test('is marked, and keeps its file as it came', async () => {
    const draft = await begin();
    await importStep(draft, step('gain'), { path: scratchFile('Süd gain.s2p', TOUCHSTONE), offsetDb: 60 });
    const { attempt, gain } = outcome(draft, step('gain'));
    expect([attempt.how, gain.gainDb]).toEqual(['imported', 80]);
    expect(Buffer.from(draft.files.get(attempt.originals[0])).toString()).toBe(TOUCHSTONE);
  });

  test('from the wrong kind of file changes nothing', async () => {
    const draft = await begin();
    const before = draft.inspection;
    await expect(
      importStep(draft, step('watch'), { path: scratchFile('a.s2p', TOUCHSTONE), loopClosed: true }),
    ).rejects.toThrow(/not a spectrum/);
    await expect(
      importStep(draft, step('gain'), { path: scratchFile('a.csv', '851000000,-80\n869000000,-80\n'), rbwHz: 1e4 }),
    ).rejects.toThrow(/not a response/);
    expect(draft.inspection).toBe(before);
  });

  test('gets the same analysis as a live watch, once the closed loop is confirmed', async () => {
    const { watch, offsetDb } = await onBench({ faults: { oscillation: 'steady' } }, async ({ run, draft }) => {
      await run([step('watch')]);
      const trace = stepTrace(draft.inspection, step('watch'));
      return { watch: captureReader(draft.files)(trace.file), offsetDb: trace.offsetDb };
    });
    const draft = await begin();
    const request = { path: scratchFile('watch.csv', captureToCsv(watch)), offsetDb };
    await expect(importStep(draft, step('watch'), request)).rejects.toThrow(/both antennas/);
    await importStep(draft, step('watch'), { ...request, loopClosed: true });
    expect(outcome(draft, step('watch'))).toMatchObject({ verdict: 'fail', figure: 'oscillating' });
    expect(draft.inspection.simulated).toBe(true);
  });
});

describe('a draft', () => {
  test('opens as it was left, with changes that were made at the same time', async () => {
    const home = scratchFolder();
    const draft = await begin(DEFAULT_RULES, home);
    const [file] = await Promise.all([
      draft.attach('../../plan: é.PNG', 'image/png', Uint8Array.of(1, 2)),
      typeStep(draft, step('gain'), 80, 'Label'),
    ]);
    expect(file).toMatch(/^attachments\/plan-e-[0-9a-f]{10}\.png$/);
    const reopened = await Draft.open(home, draft.inspection.id);
    expect(reopened.inspection).toEqual(draft.inspection);
    expect([reopened.inspection.attempts.length, [...reopened.files.get(file)]]).toEqual([1, [1, 2]]);
  });

  test('is not overwritten by a second program that has it open', async () => {
    const home = scratchFolder();
    const first = await begin(DEFAULT_RULES, home);
    const second = await Draft.open(home, first.inspection.id);
    await typeStep(first, step('gain'), 80, 'Label');
    await expect(skipStep(second, step('watch'), 'Later')).rejects.toThrow(/Another bdacheck/);
    expect((await Draft.open(home, first.inspection.id)).inspection.attempts).toHaveLength(1);
  });

  test('that is damaged, or newer than this program, is named and hides no other', async () => {
    const home = scratchFolder();
    for (let count = 0; count < 3; count++) await begin(DEFAULT_RULES, home);
    const [cut, newer] = readdirSync(join(home, 'drafts')).map((id) => join(home, 'drafts', id, 'draft.json'));
    writeFileSync(cut, readFileSync(cut).subarray(0, 100));
    writeFileSync(newer, '{"formatVersion": 2}');
    const { drafts, problems } = await listDrafts(home);
    expect([drafts.length, problems]).toEqual([
      1,
      [expect.stringContaining('damaged'), expect.stringContaining('newer bdacheck')],
    ]);
  });
});
