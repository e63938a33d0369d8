import { openAnalyzer } from '../../instruments/drivers/open.ts';
import type { SweepProgress } from '../../instruments/instrument.ts';
import { simulatedAnalyzer } from '../../instruments/simulator/bench.ts';
import { type LinkFaults, type ServedLink, serveDevice } from '../../instruments/simulator/servers/serve.ts';
import type { World } from '../../instruments/simulator/world.ts';
import { BdacheckError } from '../../src/errors.ts';

export interface FaultyRun {
  driver: string;
  link: ServedLink;
  sweeps: number;
  seed: number;
  /** Between two captures. */
  afterSweeps?(done: number): void;
}

export interface Tally {
  right: number;
  wrong: number;
  /** Captures that ended in an error, because one step met fault after fault. */
  gaveUp: number;
  drop: number;
  stall: number;
  split: number;
}

const SWEEPS_PER_CAPTURE = 10;
/** The driver tries a step at least this often. To give up on fewer faults is a failure of the run. */
const FAULTS_TO_GIVE_UP = 3;
const TIMEOUT_MS = 600;
/** A stall outlasts the time-out, so its reply comes late, while the next step is under way. */
const FAULTS = { dropRate: 0.002, stallRate: 0.0008, stallMs: 1500, splitRate: 0.03 };

/** Every point depends on its frequency and on the sweep's number, so an old, shifted or mistuned trace shows. */
function levelDbm(sweepNumber: number, frequencyHz: number): number {
  return -20 - ((sweepNumber * 37 + Math.round(frequencyHz / 1000) * 11) % 701) / 8;
}

function isSweep(frequenciesHz: Float64Array, levels: Float64Array, sweepNumber: number): boolean {
  return frequenciesHz.every((hz, point) => Math.abs((levels[point] as number) - levelDbm(sweepNumber, hz)) < 0.002);
}

/** Sweeps through the real driver over a link that drops, stalls and splits replies, and checks every point. */
export async function sweepUnderFaults({ driver, link, sweeps, seed, afterSweeps }: FaultyRun): Promise<Tally> {
  const tally: Tally = { right: 0, wrong: 0, gaveUp: 0, drop: 0, stall: 0, split: 0 };
  let newest = 0;
  const world: World = {
    sweep({ frequenciesHz }) {
      newest++;
      return { levelsDbm: frequenciesHz.map((hz) => levelDbm(newest, hz)), overloaded: false };
    },
    drive: () => undefined,
    connect: () => undefined,
    keyRadio: () => undefined,
  };
  let faultsInStep = 0;
  const faults: LinkFaults = {
    ...FAULTS,
    seed,
    onFault(fault) {
      tally[fault]++;
      if (fault !== 'split') faultsInStep++;
    },
  };
  const served = await serveDevice(simulatedAnalyzer(driver, world, { link }), { link, faults });
  try {
    const analyzer = await openAnalyzer(served.resource, { timeoutMs: TIMEOUT_MS });
    while (tally.right + tally.wrong < sweeps) {
      const startHz = 851e6 + (newest % 16) * 1e6;
      const request = { startHz, stopHz: startHz + 1.65e6, rbwHz: 10e3, sweeps: SWEEPS_PER_CAPTURE };
      const numbers: number[] = [];
      const onProgress = ({ latest }: SweepProgress): void => {
        if (latest) numbers.push(newest);
        faultsInStep = 0;
      };
      try {
        const { frequenciesHz, sweeps: made } = await analyzer.capture(request, { onProgress });
        for (const [index, levels] of made.entries()) {
          const isRight = frequenciesHz[0] === startHz && isSweep(frequenciesHz, levels, numbers[index] ?? 0);
          tally[isRight ? 'right' : 'wrong']++;
        }
        afterSweeps?.(tally.right + tally.wrong);
      } catch (error) {
        if (!(error instanceof BdacheckError) || faultsInStep < FAULTS_TO_GIVE_UP) throw error;
        faultsInStep = 0;
        tally.gaveUp++;
      }
    }
    await analyzer.close();
    return tally;
  } finally {
    await served.close();
  }
}
