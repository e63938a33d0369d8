// Scores analyze on the simulator's boosters, whose truth is known. `npx tsx bench/accuracy.bench.ts 5` takes 5 seeds a row.
import type { BandFaults } from '../instruments/simulator/model/faults.ts';
import { type SiteWorld, siteWorld } from '../instruments/simulator/model/site-world.ts';
import type { Analysis } from '../src/checks/analysis-schema.ts';
import { analyze } from '../src/checks/analyze.ts';
import type { Hookup } from '../src/checks/hookup.ts';
import { sampleSite } from '../src/records/sample-site.ts';
import type { Amplifier } from '../src/records/site.ts';
import { DEFAULT_RULES } from '../src/rules/built-in.ts';
import type { Band } from '../src/rules/rule-set.ts';
import type { Capture, Detector } from '../src/spectrum/capture.ts';
import { quantile } from '../src/spectrum/statistics.ts';

const SEEDS = Number(process.argv[2] ?? 12);
const SWEEPS = 30;
const RBW_HZ = 10e3;
const BESIDE_BAND_HZ = 4e6;
const COUPLER_DB = 30;
const DETECTORS: Detector[] = ['rms', 'peak', 'sample'];
const MARGIN_TOLERANCE_DB = 3;

interface Row {
  name: string;
  healthy?: boolean;
  boosterClass?: 'A';
  city?: boolean;
  faults(band: Band, seed: number): BandFaults;
}

const spurAt = (band: Band, levelDbm: number, widthHz?: number): BandFaults => ({
  spurs: [{ frequencyHz: band.id === '800-ul' ? band.stopHz + 3e6 : band.startHz - 3e6, levelDbm, widthHz }],
});
const OSCILLATIONS = ['steady', 'drifting', 'modes', 'hopping', 'bursts', 'band-edge', 'on-channel'] as const;
const ROWS: Row[] = [
  { name: 'Healthy', healthy: true, faults: () => ({}) },
  { name: 'Healthy, in a busy city', healthy: true, city: true, faults: () => ({}) },
  { name: 'Healthy, Class A', healthy: true, boosterClass: 'A', faults: () => ({}) },
  { name: 'Spur 4 dB under the limit', healthy: true, faults: (band) => spurAt(band, -17) },
  { name: 'Spur 3 dB over the limit', faults: (band) => spurAt(band, -10) },
  { name: 'Noise over the limit', faults: (band) => spurAt(band, -2, 400e3) },
  { name: 'Margin of 3 to 14 dB', faults: (_, seed) => ({ marginDb: 3 + ((5 * seed) % 12) }) },
  ...OSCILLATIONS.map((oscillation) => ({ name: `Oscillation: ${oscillation}`, faults: () => ({ oscillation }) })),
  { name: 'Oscillation, in a busy city', city: true, faults: () => ({ oscillation: 'steady' }) },
  { name: 'Shut down', faults: () => ({ shutdown: true }) },
];

function captureOf(world: SiteWorld, band: Band, detector: Detector, sweeps: number, ambient: boolean): Capture {
  const points = (band.stopHz - band.startHz + 2 * BESIDE_BAND_HZ) / RBW_HZ + 1;
  const frequenciesHz = Float64Array.from({ length: points }, (_, i) => band.startHz - BESIDE_BAND_HZ + i * RBW_HZ);
  const settings = { rbwHz: RBW_HZ, detector, attenuationDb: ambient ? 0 : 20, preamp: ambient };
  const taken = Array.from({ length: sweeps }, () => world.sweep({ ...settings, frequenciesHz, durationS: 1 }));
  const overloaded = taken.some((sweep) => sweep.overloaded);
  return { ...settings, unit: 'dBm', overloaded, frequenciesHz, sweeps: taken.map(({ levelsDbm }) => levelsDbm) };
}

/** Each seed is another booster and another neighbourhood; the bands and the detectors take turns. */
function trial(row: Row, seed: number): { analysis: Analysis; marginDb: number | undefined } {
  const site = sampleSite();
  const amplifier: Amplifier = { ...(site.amplifiers[0] as Amplifier), class: row.boosterClass ?? 'B' };
  const band = DEFAULT_RULES.bands[seed % DEFAULT_RULES.bands.length] as Band;
  const detector = DETECTORS[seed % DETECTORS.length] as Detector;
  const traffic = row.city ? 'city' : 'quiet';
  const world = siteWorld({ ...site, amplifiers: [amplifier] }, DEFAULT_RULES.bands, { seed, traffic });
  const faults = row.faults(band, seed);
  world.setFaults(amplifier.id, { bands: { [band.id]: faults } });

  const hookup: Hookup = { kind: 'ambient', amplifier: amplifier.id, link: band.link, inputPadDb: 0, outputPadDb: 0 };
  world.connect(hookup);
  const ambient = captureOf(world, band, detector, 8, true);
  world.connect({ ...hookup, kind: 'watch', outputPadDb: COUPLER_DB });
  if (band.link === 'uplink') world.keyRadio(band.id);
  const analysis = analyze(captureOf(world, band, detector, SWEEPS, false), {
    rules: DEFAULT_RULES,
    bands: [band.id],
    offsetDb: COUPLER_DB,
    channelsHz: site.channels.map(({ frequencyHz }) => frequencyHz),
    ambient,
    boosterClass: row.boosterClass,
  });
  return { analysis, marginDb: faults.marginDb };
}

const marginErrorsDb: number[] = [];
let wrong = 0;
console.log('| Booster | Pass | Inconclusive | Fail |\n|---|---|---|---|');
for (const row of ROWS) {
  const tally = { pass: 0, inconclusive: 0, fail: 0 };
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { analysis, marginDb } = trial(row, seed);
    tally[analysis.verdict]++;
    if (marginDb !== undefined) marginErrorsDb.push((analysis.stability?.marginDb ?? Infinity) - marginDb);
  }
  wrong += row.healthy ? tally.fail : tally.pass;
  console.log(`| ${row.name} | ${tally.pass} | ${tally.inconclusive} | ${tally.fail} |`);
}

const [least, middle, most] = [0, 0.5, 1].map((share) => quantile(marginErrorsDb, share).toFixed(1));
const missed = marginErrorsDb.filter((errorDb) => Math.abs(errorDb) > MARGIN_TOLERANCE_DB).length;
console.log(
  `\nEstimated less true margin: ${least} to ${most} dB, median ${middle} dB; ${missed} off by over ${MARGIN_TOLERANCE_DB} dB.`,
);
console.log(`False passes and false fails: ${wrong} (target 0).`);
process.exitCode = wrong === 0 ? 0 : 1;
