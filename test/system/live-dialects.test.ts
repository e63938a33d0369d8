import { describe, expect, test } from 'vitest';
import { ANALYZER_DRIVERS } from '../../instruments/drivers/catalog.ts';
import { openAnalyzer } from '../../instruments/drivers/open.ts';
import { startBench } from '../../instruments/simulator/bench.ts';
import { captureToCsv } from '../../src/formats/capture-csv.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { objections, watchOn, worldOf } from '../support/watch.ts';

async function watchThrough(driver, band, faults) {
  const site = sampleSite();
  const bench = await startBench({ world: worldOf(site, faults, { seed: 3 }), analyzer: driver });
  const analyzer = await openAnalyzer(bench.analyzerResource, { driver });
  try {
    return await watchOn(analyzer, site, band);
  } finally {
    await analyzer.close();
    await bench.close();
  }
}

describe.each(ANALYZER_DRIVERS.map(({ id }) => id))('the live watch through the %s driver', (driver) => {
  test.each(['700-ul', '800-dl'])('passes a healthy %s, in captures of a sensible size', async (band) => {
    const { result, files } = await watchThrough(driver, band, {});
    expect(objections(result)).toEqual([]);
    expect(result.verdict).toBe('pass');
    expect([...files.values()].reduce((bytes, capture) => bytes + captureToCsv(capture).length, 0)).toBeLessThan(4e6);
  });

  test('fails an oscillation in bursts', async () => {
    const { result } = await watchThrough(driver, '700-dl', { oscillation: 'bursts' });
    expect(result.checks.oscillation).toBe('fail');
  });
});
