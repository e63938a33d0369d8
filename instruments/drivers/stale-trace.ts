import { STALE_NOTE } from '../../src/spectrum/doubts.ts';
import { isSameTrace } from '../../src/spectrum/traces.ts';
import type { Trace } from './sweeper.ts';

/** Real noise never gives this many points twice running. */
const TAIL_POINTS = 16;
const POLL_S = 0.2;

type Reading = Pick<Trace, 'levels' | 'overloaded' | 'note'>;

interface Waiting {
  wait(seconds: number): Promise<void>;
  /** How long to wait on a repeat that may be harmless, and on one that cannot be. */
  briefS: number;
  allowedS: number;
}

/**
 * A second guard, behind an analyzer's word that a sweep has ended. A sweep draws over the one before from the left,
 * so a trace that still ends as the last one did is not finished. A repeat cannot be harmless if it is what the last
 * user left on show, or once the analyzer has shown noise. Only a source of canned traces repeats them in earnest.
 */
export class StaleTraceGuard {
  private last: Float64Array | undefined;
  private lastIsLeftOver = false;
  private hasShownNoise = false;
  private waitingHelps = true;
  /** The longest that a trace has come after its sweep was said to have ended. */
  private lagS = 0;

  /** Takes the trace that is on show before our first sweep. */
  startFrom(levels: Float64Array | undefined): void {
    this.last = levels;
    this.lastIsLeftOver = levels !== undefined;
  }

  /** Undefined if the old trace stays. `overranS` is how long the sweep was seen to go on. */
  async fresh(
    read: () => Promise<Reading>,
    { wait, briefS, allowedS }: Waiting,
  ): Promise<{ reading: Reading; overranS: number } | undefined> {
    const mustChange = this.lastIsLeftOver || this.hasShownNoise;
    const mostS = mustChange ? allowedS : this.lagS + (this.waitingHelps ? briefS : 0);
    let reading = await read();
    let waitedS = 0;
    for (; this.endsAsLast(reading.levels) && waitedS < mostS; waitedS += POLL_S) {
      await wait(POLL_S);
      const next = await read();
      // Reading a status register can clear it.
      reading = { ...next, overloaded: reading.overloaded || next.overloaded };
    }
    if (mustChange && isSameTrace(reading.levels, this.last)) return undefined;

    const repeats = this.endsAsLast(reading.levels);
    this.waitingHelps = !repeats;
    this.remember(reading.levels);
    if (repeats) return { reading: { ...reading, note: STALE_NOTE }, overranS: 0 };
    if (waitedS > 0) this.lagS = Math.max(this.lagS, waitedS + POLL_S);
    return { reading, overranS: Math.max(0, waitedS - POLL_S) };
  }

  /** An end that lies flat on the bottom of the screen tells nothing, and then the whole trace is compared. */
  private endsAsLast(levels: Float64Array): boolean {
    const tail = tailOf(levels);
    return isFlat(tail) ? isSameTrace(levels, this.last) : isSameTrace(tail, this.last && tailOf(this.last));
  }

  private remember(levels: Float64Array): void {
    if (!this.hasShownNoise && this.last && !this.lastIsLeftOver) {
      const before = tailOf(this.last);
      const changes = tailOf(levels).map((level, point) => level - (before[point] as number));
      const isUneven = new Set(changes).size > TAIL_POINTS / 2;
      this.hasShownNoise = isUneven && !isFlat(before) && !isFlat(tailOf(levels));
    }
    // The caller blanks bad points in its own.
    this.last = levels.slice();
    this.lastIsLeftOver = false;
  }
}

function tailOf(levels: Float64Array): Float64Array {
  return levels.subarray(-TAIL_POINTS);
}

function isFlat(levels: Float64Array): boolean {
  return levels.every((level) => level === levels[0]);
}
