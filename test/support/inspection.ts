import { startBench } from '../../instruments/simulator/bench.ts';
import { siteWorld } from '../../instruments/simulator/model/site-world.ts';
import { connectBench } from '../../src/procedures/bench.ts';
import { runSteps } from '../../src/procedures/run.ts';
import { startInspection } from '../../src/procedures/start.ts';
import { stepOutcome } from '../../src/records/evaluate/outcomes.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { withInstrument } from '../../src/records/site-instruments.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { scratchFolder } from './scratch.ts';

export const step = (kind, band = '800-dl') => ({ kind, amplifier: 'BDA-1', ...(kind !== 'talk-test' && { band }) });

/** The sample building with one amplifier in the given bands. */
export function smallSite(bands = ['800-dl'], changes = {}) {
  const site = sampleSite();
  const [first] = site.amplifiers;
  return {
    ...site,
    amplifiers: [{ ...first, bands: first.bands.filter(({ band }) => bands.includes(band)), ...changes }],
  };
}

/** An operator who agrees to everything unless `answer` says otherwise, and remembers it all. */
export function scriptedOperator(answer = () => undefined) {
  const operator = {
    prompts: [],
    notices: [],
    warnings: () => operator.notices.filter(({ type }) => type === 'warning').map(({ text }) => text),
    async ask(prompt) {
      operator.prompts.push(prompt);
      return (await answer(prompt)) ?? { yes: prompt.topic !== 'identify' };
    },
    tell(notice) {
      operator.notices.push(notice);
      operator.onNotice?.(notice);
    },
  };
  return operator;
}

/** Runs `work` on a new inspection of a simulated site, whose instruments are reached over loopback. */
export async function onBench(options, work) {
  const { site: plan = smallSite(), rules = DEFAULT_RULES, faults = {}, operator = scriptedOperator() } = options;
  const { home = scratchFolder(), previous, clock } = options;
  const world = siteWorld(plan, rules.bands, options.world);
  world.setFaults('BDA-1', faults);
  const served = await startBench({ world, ...options.instruments });
  const withAnalyzer = withInstrument(plan, 'analyzer', { resource: served.analyzerResource });
  const site = withInstrument(withAnalyzer, 'generator', { resource: options.generator ?? served.generatorResource });
  const draft = await startInspection({ home, site, rules, previous, clock });
  const bench = await connectBench(site, operator);
  try {
    const run = (steps, more = {}) => runSteps(draft, steps, { bench, operator, ...more });
    const outcome = (which) => stepOutcome(draft.inspection, draft.files, which);
    return await work({ world, served, home, draft, bench, operator, run, outcome });
  } finally {
    await bench.close();
    await served.close();
  }
}
