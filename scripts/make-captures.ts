// Makes the sample captures in captures/ with the simulator: `npx tsx scripts/make-captures.ts`.
import type { Faults } from '../instruments/simulator/model/faults.ts';
import { siteWorld } from '../instruments/simulator/model/site-world.ts';
import { captureToCsv } from '../src/formats/capture-csv.ts';
import { toCsv } from '../src/formats/csv-writer.ts';
import { sampleSite } from '../src/records/sample-site.ts';
import { PUBLIC_SAFETY_BANDS } from '../src/rules/federal.ts';
import { type Capture, contains } from '../src/spectrum/capture.ts';
import { writeWhole } from '../src/storage/files.ts';
import { packageFile } from '../src/storage/package-files.ts';

const SPAN = { startHz: 767.5e6, stopHz: 777.5e6 };
const STEP_HZ = 8e3;
const SWEEPS = 10;
const SWEEP_S = 3;

const SCENES: Record<string, { faults: Faults; note: string }> = {
  healthy: { faults: {}, note: 'a healthy booster' },
  ringing: { faults: { marginDb: 10 }, note: 'a booster whose isolation is only 10 dB above its gain' },
  oscillating: { faults: { oscillation: 'steady' }, note: 'a booster that oscillates' },
  spurious: {
    faults: { spurs: [{ frequencyHz: 776.9e6, levelDbm: -6 }] },
    note: 'a booster with a spur of -6 dBm at 776.9 MHz',
  },
};

const site = sampleSite();

function captureOf(faults: Faults, note: string): Capture {
  const world = siteWorld(site, PUBLIC_SAFETY_BANDS, { traffic: 'quiet' });
  world.setFaults('BDA-1', faults);
  const length = (SPAN.stopHz - SPAN.startHz) / STEP_HZ + 1;
  const frequenciesHz = Float64Array.from({ length }, (_, i) => SPAN.startHz + i * STEP_HZ);
  const settings = { frequenciesHz, rbwHz: 10e3, detector: 'rms', attenuationDb: 16, preamp: false } as const;
  const taken = Array.from({ length: SWEEPS }, () => world.sweep({ ...settings, durationS: SWEEP_S }));
  return {
    ...settings,
    unit: 'dBm',
    sweeps: taken.map((sweep) => sweep.levelsDbm),
    overloaded: taken.some((sweep) => sweep.overloaded),
    watchedS: SWEEPS * SWEEP_S,
    simulated: true,
    notes: [`SIMULATED: the 700 MHz downlink of ${note}, through a 30 dB coupler.`],
  };
}

for (const [name, { faults, note }] of Object.entries(SCENES)) {
  await writeWhole(packageFile('captures', `${name}.csv`), captureToCsv(captureOf(faults, note)));
}
const channels = site.channels
  .filter((channel) => contains(SPAN, channel.frequencyHz))
  .map((channel) => [channel.frequencyHz / 1e6, channel.name ?? '']);
await writeWhole(packageFile('captures', 'channels.csv'), toCsv([['frequency_mhz', 'name'], ...channels]));
