import type { Hookup } from '../../../src/checks/hookup.ts';
import { BdacheckError } from '../../../src/errors.ts';
import type { Band } from '../../../src/rules/rule-set.ts';
import { toDb } from '../../../src/spectrum/units.ts';
import type { Tone } from '../../instrument.ts';
import type { World, WorldSweep } from '../world.ts';
import type { Traffic } from './air.ts';
import { type Booster, boosterOf, gainDbAt, isolationDbAt } from './booster.ts';
import { type BenchFaults, type Faults, faultsInBand } from './faults.ts';
import type { PlannedAmplifier, SitePlan } from './plan.ts';
import { Random, seedFor, undulation } from './random.ts';
import { receive } from './receiver.ts';
import { powerOf, type Spectrum, totalMw } from './spectrum.ts';
import { analyzerInput, nearestBooster, toneAfterPad, type Wiring } from './wiring.ts';

export interface SiteWorldOptions extends BenchFaults {
  /** Decides the boosters, the antennas and the city. */
  seed?: number;
  /** Decides the instruments' errors and the noise, so that another visit can bring other instruments. */
  benchSeed?: number;
  /** `city` if left out. */
  traffic?: Traffic;
}

/** A building's boosters and a test bench, with the truth that measurements can be held against. */
export interface SiteWorld extends World {
  /** Replaces the amplifier's faults; `{}` mends it. */
  setFaults(amplifierId: string, faults: Faults): void;
  /** For a small signal, with the squelch open and the loop open. */
  trueGainDb(amplifierId: string, frequencyHz: number): number;
  trueIsolationDb(amplifierId: string, frequencyHz: number): number;
  readonly rfOn: boolean;
  /** The most that the generator ever put into a booster; -Infinity if nothing. */
  readonly highestBoosterInputDbm: number;
  /** The most that ever reached the analyzer. */
  readonly highestAnalyzerInputDbm: number;
}

const USUAL_BENCH = { leadLossDb: 1, generatorErrorDb: 0.5, analyzerErrorDb: 0.5 };
/** An instrument's level error turns over in some tens of megahertz. */
const ERROR_PERIOD_HZ = 60e6;
const ERROR_STEP_HZ = 50e3;
/** The world goes on while cables are moved. */
const HOOKUP_S = 20;

/** Evaluates a slow curve once in each step of frequency, since a sweep asks for thousands of close points. */
function stepwise(curve: (hz: number) => number): (hz: number) => number {
  let step = Number.NaN;
  let value = 0;
  return (hz) => {
    const wanted = Math.round(hz / ERROR_STEP_HZ);
    if (wanted !== step) [step, value] = [wanted, curve(wanted * ERROR_STEP_HZ)];
    return value;
  };
}

class Building implements SiteWorld {
  highestBoosterInputDbm = -Infinity;
  highestAnalyzerInputDbm = -Infinity;
  private timeS = 0;
  private readonly faults = new Map<string, Faults>();
  private readonly boosters = new Map<string, Booster[]>();
  private readonly wiring: Wiring;
  private readonly noise: Random;
  private readonly generatorErrorDb: (hz: number) => number;
  private readonly analyzerErrorDb: (hz: number) => number;

  constructor(
    private readonly plan: SitePlan,
    private readonly bands: Band[],
    private readonly options: SiteWorldOptions,
  ) {
    const bench = new Random(seedFor(options.benchSeed ?? options.seed ?? 1, 'bench'));
    const errorOf = (sizeDb: number): ((hz: number) => number) => stepwise(undulation(bench, sizeDb, ERROR_PERIOD_HZ));
    this.generatorErrorDb = errorOf(options.generatorErrorDb ?? USUAL_BENCH.generatorErrorDb);
    this.analyzerErrorDb = errorOf(options.analyzerErrorDb ?? USUAL_BENCH.analyzerErrorDb);
    this.noise = new Random(bench.seed());

    const first = plan.amplifiers[0];
    const hookup: Hookup = {
      kind: first ? 'watch' : 'in-service',
      amplifier: first?.id ?? '',
      link: 'downlink',
      inputPadDb: 0,
      outputPadDb: first?.ports.service.couplerDb ?? 0,
    };
    // A cable's loss grows with the square root of frequency.
    const leadLossDb = (hz: number): number => (options.leadLossDb ?? USUAL_BENCH.leadLossDb) * Math.sqrt(hz / 800e6);
    this.wiring = { hookup, boosters: first ? this.linkOf(hookup) : [], tone: null, keyedBand: null, leadLossDb };
  }

  get rfOn(): boolean {
    return this.wiring.tone !== null;
  }

  sweep(sweep: WorldSweep): { levelsDbm: Float64Array; overloaded: boolean } {
    const startS = this.timeS;
    this.timeS += sweep.durationS;
    return receive(sweep, (sinceS) => this.inputAt(startS + sinceS), this.analyzerErrorDb, this.noise);
  }

  drive(tone: Tone | null): void {
    this.wiring.tone = tone && { ...tone, levelDbm: tone.levelDbm + this.generatorErrorDb(tone.frequencyHz) };
    this.noteLevels();
  }

  connect(hookup: Hookup): void {
    const { padLeftOut } = this.options;
    this.wiring.boosters = this.linkOf(hookup);
    this.wiring.hookup = {
      ...hookup,
      inputPadDb: padLeftOut === 'input' ? 0 : hookup.inputPadDb,
      outputPadDb: padLeftOut === 'output' ? 0 : hookup.outputPadDb,
    };
    this.timeS += HOOKUP_S;
    this.noteLevels();
  }

  keyRadio(band: string | null): void {
    this.wiring.keyedBand = band;
  }

  setFaults(amplifierId: string, faults: Faults): void {
    this.faults.set(this.amplifier(amplifierId).id, structuredClone(faults));
    this.boosters.delete(amplifierId);
    this.wiring.boosters = this.linkOf(this.wiring.hookup);
  }

  trueGainDb(amplifierId: string, frequencyHz: number): number {
    const booster = nearestBooster(this.boostersOf(amplifierId), frequencyHz);
    return booster && !booster.faults.shutdown ? gainDbAt(booster, frequencyHz) : -Infinity;
  }

  trueIsolationDb(amplifierId: string, frequencyHz: number): number {
    const booster = nearestBooster(this.boostersOf(amplifierId), frequencyHz);
    return booster ? isolationDbAt(booster, frequencyHz) : Infinity;
  }

  private inputAt(timeS: number): Spectrum {
    const input = analyzerInput(this.wiring, timeS);
    this.highestAnalyzerInputDbm = Math.max(this.highestAnalyzerInputDbm, toDb(totalMw(input)));
    return input;
  }

  /** Harm is done when RF arrives, whether or not anyone sweeps. */
  private noteLevels(): void {
    this.inputAt(this.timeS);
    if (this.wiring.hookup.kind !== 'gain') return;
    this.highestBoosterInputDbm = Math.max(this.highestBoosterInputDbm, toDb(powerOf(toneAfterPad(this.wiring))));
  }

  private amplifier(id: string): PlannedAmplifier {
    const found = this.plan.amplifiers.find((amplifier) => amplifier.id === id);
    if (found) return found;
    const known = this.plan.amplifiers.map((amplifier) => amplifier.id).join(', ');
    throw new BdacheckError('usage', `The simulated site has no amplifier "${id}". It has ${known || 'none'}.`);
  }

  private linkOf(hookup: Hookup): Booster[] {
    return this.boostersOf(hookup.amplifier).filter((booster) => booster.band.link === hookup.link);
  }

  private boostersOf(id: string): Booster[] {
    const known = this.boosters.get(id);
    if (known) return known;
    const amplifier = this.amplifier(id);
    const { seed = 1, traffic = 'city' } = this.options;
    const boosters = amplifier.bands.flatMap((planned) => {
      const band = this.bands.find((candidate) => candidate.id === planned.band);
      const faults = faultsInBand(this.faults.get(id) ?? {}, planned.band);
      return band ? [boosterOf({ site: this.plan, amplifier, planned, band, faults, traffic, seed })] : [];
    });
    this.boosters.set(id, boosters);
    return boosters;
  }
}

/** Until the first hook-up, the analyzer watches the first amplifier's downlink. */
export function siteWorld(plan: SitePlan, bands: Band[], options: SiteWorldOptions = {}): SiteWorld {
  return new Building(plan, bands, options);
}
