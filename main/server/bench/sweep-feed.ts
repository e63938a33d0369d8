import type { Analysis } from '../../../src/checks/analysis-schema.ts';
import type { Capture } from '../../../src/spectrum/capture.ts';
import { maxHoldTrace } from '../../../src/spectrum/traces.ts';
import { fromDb, toDb } from '../../../src/spectrum/units.ts';
import { type PackedCapture, packCapture, packLevels } from '../packed-capture.ts';
import { Changes } from './changes.ts';

const SWEEPS_KEPT = 100;
/** The live average forgets with this time constant, in sweeps, so that it follows an antenna being turned. */
const AVERAGED_SWEEPS = 12;

export interface Frame {
  version: number;
  /** Goes up whenever the frequencies change or the holds are cleared. */
  run: number;
  /** Null before the first sweep. */
  latest: { capture: PackedCapture; average: string; maxHold: string; offsetDb: number } | null;
  analysis: Analysis | null;
}

interface Run {
  captures: Capture[];
  averageMw: Float64Array;
  maxHold: Float64Array;
  offsetDb: number;
  analysis: Analysis | null;
}

function sameAxis(a: Capture, b: Capture): boolean {
  const ends = ({ frequenciesHz: hz }: Capture): string => [hz.length, hz[0], hz.at(-1)].join();
  return ends(a) === ends(b);
}

/** The newest sweeps, for the screens. The holds are kept here, so a frame that a screen skips still counts in them. */
export class SweepFeed {
  readonly #changes = new Changes();
  #run: Run | undefined;
  #runs = 0;

  clear(): void {
    this.#run = undefined;
    this.#runs++;
    this.#changes.announce();
  }

  add(capture: Capture, offsetDb: number): void {
    const levels = capture.sweeps.at(-1);
    if (!levels) return;
    if (this.#run && !sameAxis(this.#run.captures[0] as Capture, capture)) this.clear();
    this.#run ??= { captures: [], averageMw: levels.map(fromDb), maxHold: levels, offsetDb, analysis: null };
    const run = this.#run;
    run.captures = [...run.captures.slice(1 - SWEEPS_KEPT), { ...capture, sweeps: [levels] }];
    run.maxHold = maxHoldTrace({ ...capture, sweeps: [run.maxHold, levels] });
    const weight = 1 / Math.min(run.captures.length, AVERAGED_SWEEPS);
    run.averageMw = run.averageMw.map((mw, index) => {
      const now = fromDb(levels[index] as number);
      return mw + weight * (now - mw) || now || mw;
    });
    this.#changes.announce();
  }

  /** Shown with the next sweep. */
  judged(analysis: Analysis | null): void {
    if (this.#run) this.#run.analysis = analysis;
  }

  /** The last sweeps as one capture. */
  recent(count = SWEEPS_KEPT): Capture | undefined {
    const captures = this.#run?.captures.slice(-count) ?? [];
    const last = captures.at(-1);
    if (!last) return undefined;
    const overloaded = captures.some((capture) => capture.overloaded) || last.overloaded;
    return { ...last, overloaded, watchedS: undefined, sweeps: captures.flatMap((capture) => capture.sweeps) };
  }

  async frameAfter(version: number): Promise<Frame> {
    await this.#changes.after(version);
    const run = this.#run;
    const latest = run && {
      capture: packCapture(run.captures.at(-1) as Capture),
      average: packLevels(run.averageMw.map(toDb)),
      maxHold: packLevels(run.maxHold),
      offsetDb: run.offsetDb,
    };
    return { version: this.#changes.version, run: this.#runs, latest: latest ?? null, analysis: run?.analysis ?? null };
  }
}
