import type { Draft } from '../../../src/records/draft.ts';
import type { CaptureView, TraceChoice } from './captures.ts';
import { JobRunner } from './job-runner.ts';
import type { DraftInput, Outcome } from './outcome.ts';

/** Judges the open inspection after every entry, on a thread that keeps its captures so that each is analysed once. */
export class Judge {
  readonly #runner = new JobRunner();
  #sent = new Set<string>();

  outcome(draft: Draft): Promise<Outcome> {
    return this.#ask(draft, (input) => this.#runner.run('outcomeOf', input));
  }

  trace(draft: Draft, choice: TraceChoice): Promise<CaptureView | null> {
    return this.#ask(draft, (input) => this.#runner.run('viewDraftTrace', { ...input, ...choice }));
  }

  stop(): Promise<void> {
    return this.#runner.stop();
  }

  async #ask<T>({ inspection, files }: Draft, run: (input: DraftInput) => Promise<T>): Promise<T> {
    const newFiles = new Map([...files].filter(([file]) => !this.#sent.has(file)));
    this.#sent = new Set(files.keys());
    try {
      return await run({ inspection, newFiles });
    } catch (error) {
      // The thread may be a new one next time.
      this.#sent.clear();
      throw error;
    }
  }
}
