import { setTimeout as sleep } from 'node:timers/promises';

/** A simulated instrument's time. Unless it is real, it moves only when someone waits, and then at once. */
export class DeviceClock {
  readonly realTime: boolean;
  private skippedToS = 0;
  private waits = new AbortController();

  constructor(realTime: boolean) {
    this.realTime = realTime;
  }

  nowS(): number {
    return this.realTime ? performance.now() / 1000 : this.skippedToS;
  }

  /** False if `interrupt` cut the wait short. */
  async waitUntil(timeS: number): Promise<boolean> {
    this.skippedToS = Math.max(this.skippedToS, timeS);
    const { signal } = this.waits;
    while (this.nowS() < timeS && !signal.aborted) {
      await sleep((timeS - this.nowS()) * 1000, undefined, { signal, ref: false }).catch(() => undefined);
    }
    return !signal.aborted;
  }

  interrupt(): void {
    this.waits.abort();
    this.waits = new AbortController();
  }
}
