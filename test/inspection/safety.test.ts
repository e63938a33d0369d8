import { describe, expect, test } from 'vitest';
import { skipStep } from '../../src/procedures/entries.ts';
import { returnToService } from '../../src/procedures/service.ts';
import { Draft } from '../../src/records/draft.ts';
import { evaluate } from '../../src/records/evaluate.ts';
import { outOfService, pendingSteps } from '../../src/records/steps.ts';
import { onBench, scriptedOperator, smallSite, step } from '../support/inspection.ts';
import { openSession } from '../support/scripted-device.ts';

const withPads = (pads) => smallSite(['800-dl'], { ports: { donor: pads, service: pads } });
const refusing = (topic) => scriptedOperator((prompt) => (prompt.topic === topic ? { yes: false } : undefined));
const everOn = (operator) => operator.notices.some((notice) => notice.type === 'rf' && notice.state === 'on');

describe('a level that could do harm', () => {
  test.each([
    ['gain', /output pad of 3 dB is not enough: use \d+ dB/],
    ['watch', /coupler and its pad of 3 dB is not enough: use \d+ dB/],
  ])('to the analyzer in the %s is refused before a cable is moved', (kind, message) =>
    onBench({ site: withPads({ inputPadDb: 30, outputPadDb: 3, couplerDb: 3 }) }, async ({ run, operator }) => {
      await expect(run([step(kind)])).rejects.toThrow(message);
      expect(operator.prompts).toEqual([]);
      expect(everOn(operator)).toBe(false);
    }),
  );

  test('to the booster is refused, with the pad that is needed', () => {
    const site = withPads({ inputPadDb: 0, outputPadDb: 40, couplerDb: 30 });
    site.amplifiers[0].inputLimitDbm = -45;
    return onBench({ site }, async ({ run, bench, operator }) => {
      const generator = Object.create(bench.generator, { minLevelDbm: { value: -20 } });
      await expect(run([step('gain')], { bench: { ...bench, generator } })).rejects.toThrow(
        /input pad of 0 dB is not enough: use 40 dB/,
      );
      expect(everOn(operator)).toBe(false);
    });
  });

  test('is not reached while climbing past a squelch that never opens', () =>
    onBench(
      { site: smallSite(['800-dl'], { inputLimitDbm: -45 }), faults: { squelchDbm: -30 } },
      async ({ run, world, outcome }) => {
        await run([step('gain')]);
        expect(outcome(step('gain')).gain).toMatchObject({ verdict: 'inconclusive', gainDb: null });
        expect(world.highestBoosterInputDbm).toBeGreaterThan(-60);
        expect(world.highestBoosterInputDbm).toBeLessThan(-48);
      },
    ));

  test.each(['input', 'output'])(
    'from an %s pad left out is found while the booster is still on the air',
    (padLeftOut) =>
      onBench({ world: { padLeftOut } }, async ({ run, draft, world }) => {
        await expect(run(pendingSteps(draft.inspection))).rejects.toThrow(/pad of about \d+ dB is missing/);
        expect(draft.inspection.outages).toEqual([]);
        expect(world.rfOn).toBe(false);
      }),
  );
});

describe('RF is off', () => {
  test('whenever the operator is asked anything, and after the last step', () =>
    onBench({}, async ({ run, draft, world }) => {
      const rfAtPrompts = [];
      const operator = scriptedOperator(() => void rfAtPrompts.push(world.rfOn));
      await run(pendingSteps(draft.inspection), { operator });
      expect(everOn(operator)).toBe(true);
      expect(rfAtPrompts.length).toBeGreaterThan(6);
      expect([...rfAtPrompts, world.rfOn]).not.toContain(true);
    }));

  test('before a cable is moved, even if somebody switched it on at the panel', () =>
    onBench({}, async ({ run, bench, world }) => {
      await bench.generator.setTone({ frequencyHz: 860e6, levelDbm: -60 });
      await bench.generator.rfOn();
      const rfAtPrompts = [];
      const operator = scriptedOperator(() => void rfAtPrompts.push(world.rfOn));
      await run([step('reference')], { operator });
      expect(rfAtPrompts).toEqual([false]);
    }));

  const waysOut = {
    'a stop': ({ stop }) => stop.abort(),
    'an error in the screen': () => {
      throw new Error('broken screen');
    },
    'a failing analyzer': ({ analyzer }) => {
      analyzer.capture = () => Promise.reject(new Error('no trace'));
    },
    'a full disk': ({ draft }) => {
      draft.keep = () => Promise.reject(new Error('disk full'));
    },
  };
  const cases = ['reference', 'isolation', 'gain'].flatMap((kind) => Object.keys(waysOut).map((way) => [way, kind]));
  test.each(cases)('after %s in the %s', (way, kind) =>
    onBench({}, async ({ run, bench, draft, world, operator }) => {
      if (kind !== 'reference') await run([step('reference')]);
      const stop = new AbortController();
      let wasOn = false;
      operator.onNotice = (notice) => {
        if (notice.type !== 'sweep') return;
        wasOn = world.rfOn;
        waysOut[way]({ stop, analyzer: bench.analyzer, draft });
      };
      await expect(run([step(kind)], { signal: stop.signal })).rejects.toThrow();
      expect([wasOn, world.rfOn]).toEqual([true, false]);
      expect(draft.inspection.attempts.filter((attempt) => attempt.step.kind === kind)).toEqual([]);
    }),
  );

  test('or else the operator is told loudly, and asked to move nothing', () =>
    onBench({}, async ({ run, bench, operator }) => {
      const generator = Object.create(bench.generator, { rfOff: { value: async () => false } });
      await expect(run([step('gain')], { bench: { ...bench, generator } })).rejects.toMatchObject({ code: 'unsafe' });
      expect(operator.warnings()[0]).toMatch(/RF MAY STILL BE ON/);
      expect(operator.prompts).toEqual([]);
    }));
});

test('a reference that showed a pad missing may be skipped, and a good one may not', () =>
  onBench({}, async ({ run, bench, draft }) => {
    await run([step('reference')]);
    await expect(skipStep(draft, step('reference'), 'No pad')).rejects.toThrow(/not skipped/);
    const { simulation } = bench.analyzer;
    const connect = simulation.connect.bind(simulation);
    simulation.connect = (hookup) => connect({ ...hookup, outputPadDb: 0 });
    await expect(run([step('reference')])).rejects.toThrow(/is missing/);
    await skipStep(draft, step('reference'), 'No pad');
    await expect(run([step('gain')])).rejects.toThrow(/is missing/);
  }));

test('a generator that went off in mid-step does not pass for isolation', () =>
  onBench({}, async ({ run, bench, served, draft }) => {
    await run([step('reference')]);
    const frontPanel = await openSession(served.generatorResource);
    const capture = async (...asked) => {
      await frontPanel.query(':OUTP OFF;*OPC?');
      return bench.analyzer.capture(...asked);
    };
    const analyzer = { ...bench.analyzer, capture };
    await expect(run([step('isolation')], { bench: { ...bench, analyzer } })).rejects.toThrow(/RF went off/);
    expect(draft.inspection.attempts.filter((attempt) => attempt.step.kind === 'isolation')).toEqual([]);
  }));

test('nothing radiates without confirmation', () =>
  onBench({}, async ({ run }) => {
    await run([step('reference')]);
    const operator = refusing('radiate');
    await expect(run([step('isolation')], { operator })).rejects.toMatchObject({ code: 'stopped' });
    expect(everOn(operator)).toBe(false);
  }));

describe('a booster off the air', () => {
  test('is not asked for until the authority is notified', () =>
    onBench({ operator: refusing('notify') }, async ({ run, draft, operator }) => {
      await expect(run([step('ambient')])).rejects.toMatchObject({ code: 'stopped' });
      expect(operator.prompts.map((prompt) => prompt.topic)).toEqual(['notify']);
      expect(draft.inspection.outages).toEqual([]);
    }));

  test('is on the disk before the cable is pulled, and is warned of until it is back', () =>
    onBench({}, async ({ run, draft, home }) => {
      const operator = refusing('hookup');
      await expect(run([step('ambient')], { operator })).rejects.toMatchObject({ code: 'stopped' });
      expect(operator.warnings()).toEqual([expect.stringContaining('BDA-1 is OUT OF SERVICE')]);
      const reopened = await Draft.open(home, draft.inspection.id);
      expect(evaluate(reopened.inspection, reopened.files).open).toContainEqual(
        expect.objectContaining({ seen: 'The booster is still out of service.' }),
      );
      await returnToService(reopened, scriptedOperator());
      expect(outOfService(reopened.inspection)).toEqual([]);
    }));

  test('undoes an earlier watch and talk test', () =>
    onBench({}, async ({ run, draft, outcome }) => {
      await run(pendingSteps(draft.inspection));
      expect([outcome(step('watch')).verdict, pendingSteps(draft.inspection)]).toEqual(['pass', []]);
      await run([step('gain')], { reason: 'Setting changed' });
      await returnToService(draft, scriptedOperator());
      expect(pendingSteps(draft.inspection)).toEqual([step('watch'), step('talk-test')]);
      expect(evaluate(draft.inspection, draft.files).amplifiers[0]).toMatchObject({
        verdict: 'inconclusive',
        bands: [{ watch: { verdict: 'inconclusive' } }],
      });
    }));
});
