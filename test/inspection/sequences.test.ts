// Ordinary turns of an inspection, each of which could end in a pass that nothing supports, or in lost work.
import { describe, expect, test } from 'vitest';
import { enterTalkTest, typeStep } from '../../src/procedures/entries.ts';
import { importStep } from '../../src/procedures/import-step.ts';
import { sealInspection } from '../../src/procedures/seal.ts';
import { returnToService } from '../../src/procedures/service.ts';
import { startCorrection, startInspection } from '../../src/procedures/start.ts';
import { Draft } from '../../src/records/draft.ts';
import { stepOutcome } from '../../src/records/evaluate/outcomes.ts';
import { evaluate } from '../../src/records/evaluate.ts';
import { withInstrument } from '../../src/records/site-instruments.ts';
import { outOfService, pendingSteps } from '../../src/records/steps.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { onBench, scriptedOperator, smallSite, step } from '../support/inspection.ts';
import { watchFile } from '../support/report-input.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { SIGNER, typedRecord } from '../support/sealed.ts';

const begin = (more = {}) =>
  startInspection({ home: scratchFolder(), site: smallSite(), rules: DEFAULT_RULES, ...more });
const results = (draft) => evaluate(draft.inspection, draft.files);
const verdictOf = (draft) => results(draft).amplifiers[0].verdict;
const said = (remarks) => remarks.map(({ where, seen }) => `${where}: ${seen}`).join('\n');
const refusing = (topic) => scriptedOperator((prompt) => (prompt.topic === topic ? { yes: false } : undefined));
const response = (db, stopMhz = 875) => ({
  path: scratchFile('a.s2p', `# MHz S DB R 50\n845 -20 0 ${db} 0 -90 0 -20 0\n${stopMhz} -20 0 ${db} 0 -90 0 -20 0\n`),
  reason: 'Again',
});

function editSite(draft, change) {
  const site = structuredClone(draft.inspection.site);
  change(site.amplifiers[0], site);
  return draft.update((inspection) => ({ ...inspection, site }));
}

function importWatch(draft) {
  const band = DEFAULT_RULES.bands.find(({ id }) => id === '800-dl');
  const path = scratchFile('watch.csv', watchFile(band, [], 1));
  return importStep(draft, step('watch'), { path, loopClosed: true, reason: 'Again' });
}

/** An amplifier that passes, entered at a desk with the gain last. */
async function entered(more) {
  const draft = await begin(more);
  await importWatch(draft);
  await enterTalkTest(draft, 'BDA-1', true);
  await typeStep(draft, step('gain'), 80, 'Service monitor');
  expect(verdictOf(draft)).toBe('pass');
  return draft;
}

describe('the site is edited after a step', () => {
  test.each([
    ['another serial', (amplifier) => Object.assign(amplifier, { serial: 'SPARE-7' })],
    ['another gain setting', (amplifier) => Object.assign(amplifier.bands[0], { setGainDb: 82 })],
  ])('%s undoes the gain and the watch, until it is put back', async (_, change) => {
    const draft = await entered();
    const { site } = draft.inspection;
    await editSite(draft, change);
    expect(results(draft).amplifiers[0]).toMatchObject({ verdict: 'inconclusive', bands: [{ gain: null }] });
    expect(pendingSteps(draft.inspection)).toEqual(expect.arrayContaining([step('gain'), step('watch')]));
    await draft.update((inspection) => ({ ...inspection, site }));
    expect(verdictOf(draft)).toBe('pass');
  });

  test('a serial that is filled in later undoes nothing', async () => {
    const draft = await entered({ site: smallSite(['800-dl'], { serial: undefined }) });
    await editSite(draft, (amplifier) => Object.assign(amplifier, { serial: 'A-1' }));
    expect(verdictOf(draft)).toBe('pass');
  });

  test('a correction may mend a serial, but not bring in a new unit with half its tests', async () => {
    const { inspection, files } = await entered();
    const signed = { record: inspection, files, digest: 'a'.repeat(64) };
    const draft = await startCorrection(scratchFolder(), signed, 'Serial misread');
    await editSite(draft, (amplifier) => Object.assign(amplifier, { serial: 'SPARE-7' }));
    expect(verdictOf(draft)).toBe('pass');
    await importWatch(draft);
    expect(pendingSteps(draft.inspection)).toContainEqual(step('gain'));
  });

  test('an amplifier that is only renamed keeps its results', async () => {
    const draft = await entered();
    await editSite(draft, (amplifier) => Object.assign(amplifier, { id: 'Roof' }));
    expect(results(draft).amplifiers).toMatchObject([{ id: 'Roof', verdict: 'pass' }]);
  });

  test('another amplifier in its place does not get them, and the record says that one was taken off', async () => {
    const draft = await entered();
    await editSite(draft, (amplifier) => Object.assign(amplifier, { id: 'BDA-9', place: 'Garage' }));
    expect(verdictOf(draft)).toBe('inconclusive');
    expect(said(results(draft).notes)).toMatch(/BDA-1, 800 MHz downlink: .*no longer lists it/);
  });

  test.each([
    ['amplifier', (_, site) => site.amplifiers.pop()],
    ['band', (amplifier) => amplifier.bands.splice(0, 1, { ...amplifier.bands[0], band: '700-dl' })],
  ])('the %s that failed cannot be taken off the site', async (_, change) => {
    const draft = await begin();
    await typeStep(draft, step('isolation'), 82, 'Service monitor');
    await expect(editSite(draft, change)).rejects.toThrow(/isolation has failed/);
    expect(verdictOf(draft)).toBe('fail');
  });

  test('a band in capitals is refused before any work', async () => {
    const site = smallSite();
    site.amplifiers[0].bands = [{ ...site.amplifiers[0].bands[0], band: '800-DL' }];
    await expect(begin({ site })).rejects.toThrow(/"800-DL" is not a band/);
  });

  test('a channel that is added to a Class A booster has no gain yet', () =>
    onBench({ site: smallSite(['800-dl'], { class: 'A' }) }, async ({ run, draft, outcome }) => {
      await run([step('gain')]);
      expect(outcome(step('gain')).verdict).toBe('pass');
      await editSite(draft, (_, site) => site.channels.push({ frequencyHz: 868.9875e6 }));
      expect(outcome(step('gain')).gain).toMatchObject({ verdict: 'inconclusive', gainDb: null });
    }));
});

describe('a result is replaced', () => {
  test('never by a typed value, once it was measured', async () => {
    const draft = await begin();
    await importStep(draft, step('gain'), response(76));
    await importStep(draft, step('isolation'), response(-82));
    await expect(typeStep(draft, step('gain'), 80, 'Display')).rejects.toThrow(/cannot take its place/);
    await expect(typeStep(draft, step('isolation'), 105, 'Drawings')).rejects.toThrow(/cannot take its place/);
  });

  test('a failed isolation stays open until a try passes, although the rules only advise the step', async () => {
    const draft = await entered();
    await importStep(draft, step('isolation'), response(-82));
    await importStep(draft, step('isolation'), response(-105, 860));
    expect(said(results(draft).open)).toMatch(/isolation: The sweep/);
    await importStep(draft, step('isolation'), response(-105));
    const open = results(draft).open.filter(({ where }) => where.startsWith('BDA-1'));
    // The cables were moved again for it, so what is left is to show the system as it now is.
    expect(open.map(({ where }) => where)).toEqual([
      'BDA-1, 800 MHz downlink, oscillation and emissions',
      'BDA-1, talk test',
    ]);
  });

  test('another gain undoes the watch and the talk test, and the first gain is told', async () => {
    const draft = await entered();
    await importStep(draft, step('gain'), response(82.5));
    expect(pendingSteps(draft.inspection)).toEqual(expect.arrayContaining([step('watch'), step('talk-test')]));
    expect(said(results(draft).notes)).toMatch(/Try 1 gave 80.0 dB.*Again/);
  });

  test('a failed talk test needs a reason to be entered again', async () => {
    const draft = await begin();
    await enterTalkTest(draft, 'BDA-1', false);
    await expect(enterTalkTest(draft, 'BDA-1', true)).rejects.toThrow(/why/);
  });
});

test('a loss with a minus sign is refused, since it would make a leak look like isolation', async () => {
  const draft = await begin();
  await expect(importStep(draft, step('isolation'), { ...response(-82), offsetDb: -30 })).rejects.toThrow(/positive/);
});

test('a live watch is undone by a gain typed after it, or by another coupler, but not by the next hook-up', () =>
  onBench({}, async ({ run, draft, outcome }) => {
    await run([step('watch'), step('talk-test')]);
    expect([outcome(step('watch')).verdict, outcome(step('talk-test')).verdict]).toEqual(['pass', 'pass']);
    const { site } = draft.inspection;
    await editSite(draft, ({ ports }) => Object.assign(ports.service, { couplerDb: ports.service.couplerDb + 10 }));
    expect(outcome(step('watch')).verdict).toBe('inconclusive');
    await draft.update((inspection) => ({ ...inspection, site }));
    await typeStep(draft, step('gain'), 80, 'Service monitor');
    expect(outcome(step('watch')).verdict).toBe('inconclusive');
  }));

describe('a booster that is switched off for the coupler', () => {
  test('is announced, and is out of service until the operator says that it is on', () =>
    onBench({ operator: refusing('hookup') }, async ({ run, draft, operator }) => {
      await expect(run([step('watch')])).rejects.toMatchObject({ code: 'stopped' });
      expect(operator.prompts.map(({ topic }) => topic)).toEqual(['notify', 'hookup']);
      expect(operator.warnings()).toEqual([expect.stringContaining('OUT OF SERVICE')]);
      await expect(importWatch(draft)).rejects.toThrow(/out of service/);
      const other = scriptedOperator();
      await returnToService(draft, other);
      expect(other.prompts[0].lines[0]).toMatch(/RF output is off/);
      expect(outOfService(draft.inspection)).toEqual([]);
    }));

  test('undoes the talk test, and the watch too once its antenna lines are asked for', () =>
    onBench({}, async ({ run, draft }) => {
      await importWatch(draft);
      await enterTalkTest(draft, 'BDA-1', true);
      const undone = () =>
        ['watch', 'talk-test'].map((kind) => stepOutcome(draft.inspection, draft.files, step(kind)).outdated);
      const operator = refusing('hookup');
      await expect(run([step('watch')], { operator, reason: 'Check' })).rejects.toThrow();
      expect(undone()).toEqual([false, true]);
      await expect(run([step('ambient')], { operator })).rejects.toThrow();
      expect(undone()).toEqual([true, true]);
    }));
});

test.each(['outputPadDb', 'couplerDb'])(
  'too small an %s is refused at the reference, with the booster on the air',
  (pad) => {
    const pads = { inputPadDb: 30, outputPadDb: 40, couplerDb: 30, [pad]: 3 };
    return onBench(
      { site: smallSite(['800-dl'], { ports: { donor: pads, service: pads } }) },
      async ({ run, operator }) => {
        await expect(run([step('reference')])).rejects.toThrow(/of 3 dB is not enough/);
        expect(operator.prompts).toEqual([]);
      },
    );
  },
);

test('what leaks through a closed squelch is no gain, and so no drift', () => {
  const site = smallSite(['800-dl'], { inputLimitDbm: -20 });
  return onBench({ site, faults: { squelchDbm: -10 } }, async ({ run, outcome }) => {
    await run([step('gain')]);
    expect(outcome(step('gain')).gain).toMatchObject({ verdict: 'inconclusive', gainDb: null });
  });
});

test('a squelched booster that was left in the reference is found before the level is raised past its limit', () => {
  const site = smallSite(['800-dl'], { inputLimitDbm: -45 });
  site.amplifiers[0].bands = [{ ...site.amplifiers[0].bands[0], setGainDb: 70, outputPowerDbm: 15 }];
  return onBench({ site, faults: { squelchDbm: -60 } }, async ({ run, bench, world }) => {
    const { simulation } = bench.analyzer;
    const connect = simulation.connect.bind(simulation);
    simulation.connect = (hookup) => connect({ ...hookup, kind: 'gain' });
    await expect(run([step('reference')])).rejects.toMatchObject({ code: 'unsafe' });
    expect(world.highestBoosterInputDbm).toBeLessThan(-45);
  });
});

describe('real instruments', () => {
  const real = (bench, serial) => {
    const identity = { ...bench.analyzer.identity, serial, simulated: false };
    return { analyzer: Object.assign(bench.analyzer, { identity }), close: bench.close };
  };

  test("do not borrow another unit's calibration when the site file is read again", () =>
    onBench({ site: withInstrument(smallSite(), 'analyzer', { serial: 'MY1' }) }, async ({ run, draft, bench }) => {
      const { site } = draft.inspection;
      await run([step('ambient')], { bench: real(bench, 'MY2') });
      expect(said(results(draft).open)).not.toMatch(/does not list/);
      await draft.update((inspection) => ({ ...inspection, site }));
      expect(said(results(draft).open)).toMatch(/analyzer with the serial number MY2.*does not list/);
    }));

  test('do not lose their work to a simulator that is connected by mistake', () =>
    onBench({}, async ({ run, draft, bench }) => {
      const { identity } = bench.analyzer;
      await run([step('ambient')], { bench: real(bench, 'MY2') });
      Object.assign(bench.analyzer, { identity });
      await expect(run([step('watch')])).rejects.toThrow(/SIMULATED/);
      expect(draft.inspection.simulated).toBe(false);
    }));
});

test('an inspection that another program has changed since is neither signed nor thrown away', async () => {
  const home = scratchFolder();
  const terminal = await begin({ home });
  await enterTalkTest(await Draft.open(home, terminal.inspection.id), 'BDA-1', false);
  await expect(sealInspection(terminal, SIGNER, home)).rejects.toThrow(/Another bdacheck/);
  await expect(terminal.discard()).rejects.toThrow(/Another bdacheck/);
  expect(verdictOf(await Draft.open(home, terminal.inspection.id))).toBe('fail');
});

test('what an acceptance test left open on its checklist is still asked at the next inspection', async () => {
  const previous = typedRecord({ site: smallSite() });
  const once = DEFAULT_RULES.checklist.filter(({ when }) => when === 'acceptance').map(({ id }) => id);
  const asked = async (last) => results(await begin({ previous: last })).checklist.items.map(({ id }) => id);
  expect(once.length).toBeGreaterThan(1);
  expect(await asked(previous)).toEqual(expect.arrayContaining(once));
  previous.record.results.checklist.items.find(({ id }) => id === once[0]).remark.verdict = 'pass';
  expect(await asked(previous)).not.toContain(once[0]);
});
