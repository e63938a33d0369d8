// Makes the two records of the current format that every later version must open:
//   node --import tsx scripts/make-kept-records.mjs
// Run it once for each format. It refuses to replace records that exist, since being old is their whole worth.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startBench } from '../instruments/simulator/bench.ts';
import { siteWorld } from '../instruments/simulator/model/site-world.ts';
import { visit } from '../src/procedures/demo/run-demo.ts';
import { publicKeyLine } from '../src/records/keys/public-key.ts';
import { throwAwaySigner } from '../src/records/keys/signer.ts';
import { FORMAT_VERSION } from '../src/records/results.ts';
import { sampleSite } from '../src/records/sample-site.ts';
import { withInstrument } from '../src/records/site-instruments.ts';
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

const world = siteWorld(plan, DEFAULT_RULES.bands);
const bench = await startBench({ world });
const home = mkdtempSync(join(tmpdir(), 'bdacheck-kept-'));
try {
  const withAnalyzer = withInstrument(plan, 'analyzer', { resource: bench.analyzerResource });
  const site = withInstrument(withAnalyzer, 'generator', { resource: bench.generatorResource });
  const signer = throwAwaySigner();
  const acceptance = await visit({ home, site, signer, agoMs: YEAR_MS });
  world.setFaults(amplifier.id, { gainLossDb: 4 });
  const annual = await visit({ home, site, signer, agoMs: 0, previous: acceptance.opened });

  await writeWhole(join(folder, 'acceptance.bdacheck.zip'), readFileSync(acceptance.path));
  await writeWhole(join(folder, 'annual.bdacheck.zip'), readFileSync(annual.path));
  await writeWhole(join(folder, 'signer.pub'), publicKeyLine(signer));
  console.log(`Wrote ${folder}`);
} finally {
  await bench.close();
  rmSync(home, { recursive: true, force: true });
}
