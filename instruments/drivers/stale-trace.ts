import type { Trace } from './sweeper.ts';

/** Real noise never gives this many points twice running. */
const TAIL_POINTS = 16;
const POLL_S = 0.2;
const STALE_NOTE = 'Two sweeps ended in the very same levels, so the analyzer may not have swept afresh.';

type Reading = Pick<Trace, 'levels' | 'overloaded' | 'note'>;

/**
 * A second guard for analyzers whose word that a sweep has ended cannot be trusted. A sweep draws over the one
 * before from the left, so a trace that still ends as the last one did is not finished.
 */
export class StaleTraceGuard {
  private lastTail: Float64Array | undefined;
  private waitingHelps = true;

  async fresh(read: () => Promise<Reading>, wait: (seconds: number) => Promise<void>, mostS: number): Promise<Reading> {
    let reading = await read();
    for (let waitedS = 0; this.waitingHelps && this.repeats(reading) && waitedS < mostS; waitedS += POLL_S) {
      await wait(POLL_S);
      reading = await read();
    }
    const isStale = this.repeats(reading);
    this.waitingHelps = !isStale;
    this.lastTail = reading.levels.slice(-TAIL_POINTS);
    return isStale ? { ...reading, note: STALE_NOTE } : reading;
  }

  private repeats({ levels }: Reading): boolean {
    return levels.subarray(-TAIL_POINTS).every((level, point) => level === this.lastTail?.[point]);
  }
}
