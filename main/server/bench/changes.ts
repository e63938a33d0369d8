/** A request that waits longer than this is answered anyway, so that a dead server is noticed. */
const LONGEST_WAIT_MS = 20_000;

/** Counts the changes of something, for screens that ask "tell me when it is past version N". */
export class Changes {
  readonly #waiting = new Set<() => void>();
  #version = 0;

  get version(): number {
    return this.#version;
  }

  announce(): void {
    this.#version++;
    for (const wake of this.#waiting) wake();
  }

  /** A screen asks again only when it has drawn the last answer, so a slow one skips versions and nothing piles up. */
  async after(version: number): Promise<void> {
    if (version !== this.#version) return;
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, LONGEST_WAIT_MS).unref();
      this.#waiting.add(wake);
    });
  }
}
