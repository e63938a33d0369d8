import { manualGenerator } from '../../instruments/drivers/manual-generator.ts';
import { openAnalyzer, openGenerator } from '../../instruments/drivers/open.ts';
import type { Analyzer, Generator, Identity } from '../../instruments/instrument.ts';
import { BdacheckError } from '../errors.ts';
import type { Draft } from '../records/draft.ts';
import type { Attempt } from '../records/inspection.ts';
import type { Site } from '../records/site.ts';
import { asConnected, instrumentIn } from '../records/site-instruments.ts';
import { isDoubt } from '../spectrum/doubts.ts';
import { refuseSimulated } from './entries.ts';
import type { Operator } from './operator.ts';
import { switchOff } from './rf.ts';

/** The instruments of a test. */
export interface Bench {
  analyzer: Analyzer;
  generator?: Generator;
  /** Switches RF off, and gives both instruments back to their front panels. It never throws. */
  close(): Promise<void>;
}

interface BenchOptions {
  signal?: AbortSignal;
  traceIo?: (line: string) => void;
}

async function connectGenerator(
  site: Site,
  analyzer: Analyzer,
  operator: Operator,
  options: BenchOptions,
): Promise<Generator | undefined> {
  const { resource, driver } = instrumentIn(site, 'generator') ?? {};
  switch (resource?.trim().toLowerCase() ?? '') {
    case '':
      return undefined;
    case 'manual':
      // It is asked without the stop signal, since "switch RF off" must still be asked after a stop.
      return manualGenerator(async (instruction) => {
        const prompt = {
          topic: 'set-generator' as const,
          title: 'Set the generator',
          lines: [instruction],
          question: 'Is that done?',
        };
        return (await operator.ask(prompt)).yes;
      });
    case 'analyzer':
      if (analyzer.source) return analyzer.source();
      throw new BdacheckError(
        'usage',
        `bdacheck cannot use the ${analyzer.identity.model} as a source. Connect a generator, or set one by hand ("manual").`,
      );
    default:
      return openGenerator(resource ?? '', { ...options, driver });
  }
}

/** The record will note an offset that could not be confirmed as off, but only someone at the analyzer can look. */
function tellingDoubts(analyzer: Analyzer, operator: Operator): Analyzer {
  const told = new Set<string>();
  return {
    ...analyzer,
    async capture(request, control) {
      const capture = await analyzer.capture(request, control);
      for (const text of capture.notes?.filter((note) => isDoubt(note) && !told.has(note)) ?? []) {
        told.add(text);
        operator.tell({ type: 'warning', text });
      }
      return capture;
    },
  };
}

/** Connects to the analyzer and the generator that the site lists. */
export async function connectBench(
  site: Site,
  operator: Operator,
  signal?: AbortSignal,
  traceIo?: BenchOptions['traceIo'],
): Promise<Bench> {
  const { resource, driver } = instrumentIn(site, 'analyzer') ?? {};
  if (!resource)
    throw new BdacheckError('usage', "The site gives no address for the analyzer. Add it to the site's instruments.");
  const analyzer = tellingDoubts(await openAnalyzer(resource, { driver, signal, traceIo }), operator);
  try {
    const generator = await connectGenerator(site, analyzer, operator, { signal, traceIo });
    const close = async (): Promise<void> => {
      await switchOff(generator, operator);
      await generator?.close();
      await analyzer.close();
    };
    return { analyzer, generator, close };
  } catch (error) {
    await analyzer.close();
    throw error;
  }
}

export function identitiesOf({ analyzer, generator }: Bench, withGenerator: boolean): string[] {
  return withGenerator && generator ? [analyzer.identity.text, generator.identity.text] : [analyzer.identity.text];
}

/** The serial numbers that a try keeps, to hold against the site's list of calibrated instruments. */
export function serialsOf({ analyzer, generator }: Bench, withGenerator: boolean): Attempt['serials'] {
  const serialOf = (identity?: Identity): string | undefined => (!identity?.simulated && identity?.serial) || undefined;
  const [ofAnalyzer, ofGenerator] = [serialOf(analyzer.identity), serialOf(generator?.identity)];
  // An analyzer's own source is calibrated with the analyzer.
  const serials = {
    analyzer: ofAnalyzer,
    generator: withGenerator && ofGenerator !== ofAnalyzer ? ofGenerator : undefined,
  };
  return serials.analyzer || serials.generator ? serials : undefined;
}

/** Brings the inspection in line with the instruments that answered. */
export async function noteInstruments(draft: Draft, { analyzer, generator }: Bench, operator: Operator): Promise<void> {
  const simulated = analyzer.identity.simulated || generator?.identity.simulated === true;
  if (simulated) refuseSimulated(draft.inspection, 'These instruments are');
  if (!simulated && draft.inspection.history.some((summary) => summary.simulated)) {
    throw new BdacheckError(
      'record',
      'This inspection was started from a SIMULATED record, which is no baseline for real instruments. Start a new one.',
    );
  }
  if (!simulated && draft.inspection.simulated) {
    operator.tell({
      type: 'warning',
      text: 'This inspection holds simulated data, so its record will say SIMULATED. Start a new one for a real test.',
    });
  }
  await draft.update((inspection) => {
    const { site } = inspection;
    const identities = new Map([
      [instrumentIn(site, 'analyzer'), analyzer.identity],
      [instrumentIn(site, 'generator'), generator?.identity],
    ]);
    const instruments = site.instruments.map((entry) => {
      const identity = identities.get(entry);
      const found = identity ? asConnected(entry, identity) : entry;
      if (entry.serial && found.serial !== entry.serial) {
        const text = `The ${entry.role} that answered has the serial number ${found.serial}, not ${entry.serial}. Enter its own calibration dates.`;
        operator.tell({ type: 'warning', text });
      }
      return found;
    });
    return { ...inspection, simulated: inspection.simulated || simulated, site: { ...site, instruments } };
  });
}
