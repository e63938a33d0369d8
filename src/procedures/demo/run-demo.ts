import { startBench } from '../../../instruments/simulator/bench.ts';
import type { Faults } from '../../../instruments/simulator/model/faults.ts';
import { siteWorld } from '../../../instruments/simulator/model/site-world.ts';
import type { Draft } from '../../records/draft.ts';
import { type Signer, throwAwaySigner } from '../../records/keys/signer.ts';
import { sampleSite } from '../../records/sample-site.ts';
import { type OpenedRecord, readRecord } from '../../records/seal/open.ts';
import type { Site } from '../../records/site.ts';
import { withInstrument } from '../../records/site-instruments.ts';
import { pendingSteps } from '../../records/steps.ts';
import { DEFAULT_RULES } from '../../rules/built-in.ts';
import { connectBench } from '../bench.ts';
import type { Operator } from '../operator.ts';
import { runSteps } from '../run.ts';
import { sealInspection } from '../seal.ts';
import { startInspection } from '../start.ts';
import { demoBuilding } from './building.ts';

const YEAR_MS = 365 * 24 * 3600e3;

/** What a year does to the model. The measurements are not told. */
const AFTER_A_YEAR: { amplifier: string; faults: Faults }[] = [
  { amplifier: 'BDA-1', faults: { gainLossDb: 0.4, bands: { '800-dl': { gainLossDb: 4.5 } } } },
  { amplifier: 'BDA-2', faults: { gainLossDb: 0.2, bands: { '800-ul': { oscillation: 'steady' } } } },
];

/** The tones that the imaginary licensee allows. Three a band keep the demo short. */
const TEST_FREQUENCIES_HZ: Record<string, number[]> = {
  '800-ul': [809.6e6, 814.5e6, 820.4e6],
  '800-dl': [854.6e6, 859.5e6, 865.4e6],
};

function demoSite(): Site {
  const site = sampleSite();
  const amplifiers = site.amplifiers.map((amplifier) => ({
    ...amplifier,
    bands: amplifier.bands.map((rating) => ({ ...rating, testFrequenciesHz: TEST_FREQUENCIES_HZ[rating.band] })),
  }));
  return { ...site, amplifiers };
}

export interface DemoRecord {
  path: string;
  opened: OpenedRecord;
}

/** Does as told, and vouches for nothing that was not measured. */
function obligingOperator(): Operator {
  return { ask: async ({ topic }) => ({ yes: topic !== 'identify' }), tell: () => undefined };
}

async function addBuilding(draft: Draft): Promise<void> {
  const { rules, kind, startedAt } = draft.inspection;
  const { floors, checklist, attachments } = demoBuilding(rules, kind, startedAt);
  const files = new Map<string, string>();
  for (const { file, name, mediaType, bytes } of attachments)
    files.set(file, await draft.attach(name, mediaType, bytes));
  const kept = (file: string): string => files.get(file) ?? file;
  const answers = Object.entries(checklist.answers).map(([id, answer]) => [
    id,
    { ...answer, files: answer.files?.map(kept) },
  ]);
  await draft.update((inspection) => ({
    ...inspection,
    floors: floors.map((floor) => ({ ...floor, plan: floor.plan && { ...floor.plan, file: kept(floor.plan.file) } })),
    checklist: { ...checklist, answers: Object.fromEntries(answers) },
  }));
}

interface Visit {
  home: string;
  site: Site;
  signer: Signer;
  agoMs: number;
  previous?: OpenedRecord;
  signal?: AbortSignal;
}

/** Does every step at a site on the simulated bench, and signs the record. */
export async function visit({ home, site, signer, agoMs, previous, signal }: Visit): Promise<DemoRecord> {
  const clock = (): Date => new Date(Date.now() - agoMs);
  const draft = await startInspection({ home, site, rules: DEFAULT_RULES, previous, clock });
  const operator = obligingOperator();
  const bench = await connectBench(site, operator, signal);
  try {
    await runSteps(draft, pendingSteps(draft.inspection), { bench, operator, signal });
  } finally {
    await bench.close();
  }
  await addBuilding(draft);
  const { path } = await sealInspection(draft, signer, home);
  return { path, opened: await readRecord(path, [signer]) };
}

/**
 * Commissions an imaginary building on the simulated bench a year ago, and inspects it again today. Both records are
 * signed with a key that is then thrown away, and filed under `home`.
 */
export async function runDemo(
  home: string,
  onStage: (stage: string) => void,
  signal?: AbortSignal,
): Promise<[DemoRecord, DemoRecord]> {
  const plan = demoSite();
  const world = siteWorld(plan, DEFAULT_RULES.bands, { traffic: 'quiet' });
  const served = await startBench({ world });
  try {
    const withAnalyzer = withInstrument(plan, 'analyzer', { resource: served.analyzerResource });
    const site = withInstrument(withAnalyzer, 'generator', { resource: served.generatorResource });
    const shared = { home, site, signer: throwAwaySigner(), signal };
    onStage(`Commissioning ${site.building.name}: ${site.amplifiers.length} amplifiers, four bands each`);
    const acceptance = await visit({ ...shared, agoMs: YEAR_MS });
    for (const { amplifier, faults } of AFTER_A_YEAR) world.setFaults(amplifier, faults);
    onStage('Inspecting it again, a year later');
    return [acceptance, await visit({ ...shared, agoMs: 0, previous: acceptance.opened })];
  } finally {
    await served.close();
  }
}
