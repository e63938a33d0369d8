import { startBench } from '../../../instruments/simulator/bench.ts';
import { namedFaults } from '../../../instruments/simulator/model/faults.ts';
import { type SiteWorld, siteWorld } from '../../../instruments/simulator/model/site-world.ts';
import { sampleSite } from '../../../src/records/sample-site.ts';
import type { Site } from '../../../src/records/site.ts';
import { withInstrument } from '../../../src/records/site-instruments.ts';
import type { RuleSet } from '../../../src/rules/rule-set.ts';

export const PRACTICE_ID = 'bdacheck-practice';

export function practiceSite(): Site {
  return { ...sampleSite(), id: PRACTICE_ID, building: { name: 'Practice site', address: 'On the simulated bench' } };
}

/** The simulated bench of the practice site, and the faults that are switched on in it. */
export class Practice {
  readonly #faults = new Map<string, string[]>();
  #running: { world: SiteWorld; site: Site } | undefined;

  /** The ids of each amplifier's faults. */
  get faults(): [amplifier: string, faults: string[]][] {
    return [...this.#faults];
  }

  /** It takes effect at once, so the live view shows it. */
  setFaults(amplifier: string, ids: string[]): void {
    namedFaults(ids);
    this.#faults.set(amplifier, ids);
    this.#apply();
  }

  /** Gives `work` the site with its instruments' addresses. For the practice site they are a simulator's, started for it. */
  async wired<T>(site: Site, rules: RuleSet, work: (site: Site) => Promise<T>): Promise<T> {
    if (site.id !== PRACTICE_ID) return work(site);
    const world = siteWorld(site, rules.bands);
    const bench = await startBench({ world });
    this.#running = { world, site };
    try {
      this.#apply();
      const withAnalyzer = withInstrument(site, 'analyzer', { resource: bench.analyzerResource, driver: undefined });
      return await work(
        withInstrument(withAnalyzer, 'generator', { resource: bench.generatorResource, driver: undefined }),
      );
    } finally {
      this.#running = undefined;
      await bench.close();
    }
  }

  #apply(): void {
    for (const { id } of this.#running?.site.amplifiers ?? []) {
      this.#running?.world.setFaults(id, namedFaults(this.#faults.get(id) ?? []));
    }
  }
}
