// Makes one of each file that users store, in the current format, for every later version to open:
//   node --import tsx scripts/make-kept-files.mjs
// Run it once for each format. It refuses to replace files that exist, since being old is their whole worth.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startBench } from '../instruments/simulator/bench.ts';
import { siteWorld } from '../instruments/simulator/model/site-world.ts';
import { rulesToYaml } from '../src/formats/rules-text.ts';
import { connectBench } from '../src/procedures/bench.ts';
import { visit } from '../src/procedures/demo/run-demo.ts';
import { runSteps } from '../src/procedures/run.ts';
import { startInspection } from '../src/procedures/start.ts';
import { createKey } from '../src/records/keys/key-file.ts';
import { publicKeyLine } from '../src/records/keys/public-key.ts';
import { throwAwaySigner } from '../src/records/keys/signer.ts';
import { FORMAT_VERSION } from '../src/records/results.ts';
import { sampleSite } from '../src/records/sample-site.ts';
import { siteToYaml } from '../src/records/site-file-writer.ts';
import { withInstrument } from '../src/records/site-instruments.ts';
import { saveSite } from '../src/records/sites.ts';
import { DEFAULT_RULES } from '../src/rules/built-in.ts';
import { writeWhole } from '../src/storage/files.ts';
import { packageFile } from '../src/storage/package-files.ts';

const YEAR_MS = 365 * 24 * 3600e3;

const folder = packageFile('test', 'fixtures', `format-${FORMAT_VERSION}`);
if (existsSync(folder)) {
  console.error(`${folder} exists. Remove it first, but only if this format has never been released.`);
  process.exit(2);
}

// One amplifier with one band, set to 80 dB, keeps the files small.
const sample = sampleSite();
const [amplifier] = sample.amplifiers;
const plan = {
  ...sample,
  amplifiers: [{ ...amplifier, bands: amplifier.bands.filter(({ band }) => band === '800-dl') }],
};

/** A home with a key, a trust list, a site, and a draft that was left with its booster off the air. */
async function keepHome(home, site) {
  await createKey(home, 'Test key', 'kept for the tests');
  await saveSite(home, plan);
  const draft = await startInspection({ home, site, rules: DEFAULT_RULES });
  await draft.attach('certificate.txt', 'text/plain', new TextEncoder().encode('SIMULATED\n'));
  const operator = { ask: async () => ({ yes: true }), tell: () => undefined };
  const bench = await connectBench(site, operator);
  await runSteps(draft, [{ kind: 'gain', amplifier: amplifier.id, band: '800-dl' }], { bench, operator });
  await bench.close();
}

const world = siteWorld(plan, DEFAULT_RULES.bands);
const bench = await startBench({ world });
const home = mkdtempSync(join(tmpdir(), 'bdacheck-kept-'));
try {
  const withAnalyzer = withInstrument(plan, 'analyzer', { resource: bench.analyzerResource });
  const site = withInstrument(withAnalyzer, 'generator', { resource: bench.generatorResource });
  await keepHome(join(folder, 'home'), site);
  const signer = throwAwaySigner();
  const acceptance = await visit({ home, site, signer, agoMs: YEAR_MS });
  world.setFaults(amplifier.id, { gainLossDb: 4 });
  const annual = await visit({ home, site, signer, agoMs: 0, previous: acceptance.opened });

  await writeWhole(join(folder, 'acceptance.bdacheck.zip'), readFileSync(acceptance.path));
  await writeWhole(join(folder, 'annual.bdacheck.zip'), readFileSync(annual.path));
  await writeWhole(join(folder, 'signer.pub'), publicKeyLine(signer));
  await writeWhole(join(folder, 'site.yaml'), siteToYaml(plan, 'An imaginary building.'));
  await writeWhole(join(folder, 'rules.yaml'), rulesToYaml(DEFAULT_RULES));
  console.log(`Wrote ${folder}`);
} finally {
  await bench.close();
  rmSync(home, { recursive: true, force: true });
}
