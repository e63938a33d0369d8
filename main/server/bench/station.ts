import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BdacheckError, messageOf } from '../../../src/errors.ts';
import type { Notice, Operator, Prompt, Reply, RfState } from '../../../src/procedures/operator.ts';
import type { Step } from '../../../src/records/inspection.ts';
import type { Progress } from '../jobs/job-runner.ts';
import type { LiveSettings } from '../routes/bench.ts';
import { Changes } from './changes.ts';
import { SweepFeed } from './sweep-feed.ts';

/** A driver tells its progress at every segment of every sweep, which is more often than anyone can read it. */
const PROGRESS_EVERY_MS = 250;

interface Activity {
  /** A test holds its site's inspection. The others only use the instruments. */
  kind: 'test' | 'live' | 'reading';
  siteId?: string;
  /** Only an activity that has the generator on the line can vouch that RF is off. */
  hasGenerator?: boolean;
}

export interface BenchState {
  version: number;
  /** Goes up when a test has changed its inspection. */
  revision: number;
  activity: Activity | null;
  step: Step | null;
  question: { id: number; prompt: Prompt } | null;
  progress: { doing: string; fraction: number; secondsLeft?: number } | null;
  /** A long job that needs no instrument, such as reading a recording. */
  job: { doing: string; fraction?: number } | null;
  rf: RfState;
  warnings: string[];
  /** Why the last activity ended early. */
  ending: (Activity & { stopped: boolean; message: string }) | null;
  /** Those of the live view that runs, or ran last. */
  liveSettings?: LiveSettings;
  outOfService: { siteId: string; building: string; amplifier: string }[];
}

export interface Hands {
  operator: Operator;
  signal: AbortSignal;
}

/** The instruments do one thing at a time. This holds what that is, and plays the operator's part through the screens. */
export class Station {
  readonly feed = new SweepFeed();
  readonly #changes = new Changes();
  /** It exists while RF may be on, so that the next start knows it after a crash or a flat battery. */
  readonly #rfMarker: string;
  #state: Omit<BenchState, 'version'>;
  #stopper = new AbortController();
  #finished: Promise<unknown> = Promise.resolve();
  #answer: ((reply: Reply) => void) | undefined;
  #closing = false;
  #progressShownAt = 0;

  constructor(home: string) {
    this.#rfMarker = join(home, 'rf-may-be-on');
    const rf = existsSync(this.#rfMarker) ? 'unconfirmed' : 'off';
    const idle = { activity: null, step: null, question: null, progress: null, job: null, ending: null };
    this.#state = { ...idle, revision: 0, rf, warnings: [], outOfService: [] };
  }

  get state(): BenchState {
    return { ...this.#state, version: this.#changes.version };
  }

  async stateAfter(version: number): Promise<BenchState> {
    await this.#changes.after(version);
    return this.state;
  }

  show(change: Partial<BenchState>): void {
    this.#state = { ...this.#state, ...change };
    this.#changes.announce();
  }

  /** Takes the instruments, or throws at once if they are busy. */
  use<T>(activity: Activity, work: (hands: Hands) => Promise<T>): Promise<T> {
    if (this.#state.activity || this.#closing) {
      throw new BdacheckError('usage', 'The instruments are busy with a test or the live view. Stop that first.');
    }
    if (activity.kind !== 'reading') this.feed.clear();
    this.show({ activity, ending: null, warnings: [] });
    const operator: Operator = {
      ask: (prompt, signal) => this.#ask(prompt, signal),
      tell: (notice) => this.#tell(notice),
    };
    const done = work({ operator, signal: this.#stopper.signal }).finally(() => {
      if (this.#state.rf === 'on') this.#setRf('unconfirmed');
      this.show({ activity: null, step: null, question: null, progress: null, revision: this.#state.revision + 1 });
    });
    this.#finished = done.catch(() => undefined);
    return done;
  }

  /** As `use`, for work that outlasts its request. How it ended shows in the state. */
  begin(activity: Activity, work: (hands: Hands) => Promise<void>): void {
    this.use(activity, (hands) =>
      work(hands).catch((error) => {
        const stopped = error instanceof BdacheckError && error.code === 'stopped';
        this.show({ ending: { ...activity, stopped, message: messageOf(error) } });
      }),
    );
  }

  /** Shows a long job's progress, and lets the stop button end it. */
  async job<T>(
    doing: string,
    work: (control: { signal: AbortSignal; onProgress: Progress }) => Promise<T>,
  ): Promise<T> {
    this.show({ job: { doing } });
    try {
      return await work({
        signal: this.#stopper.signal,
        onProgress: (fraction) => this.show({ job: { doing, fraction } }),
      });
    } finally {
      this.show({ job: null });
    }
  }

  /** An answer to a question that is no longer asked is dropped, so that a second press never answers the next. */
  reply(id: number, reply: Reply): void {
    if (this.#state.question?.id === id) this.#answer?.(reply);
  }

  stop(): void {
    const asked = this.#state.question;
    this.#stopper.abort();
    this.#stopper = new AbortController();
    // A generator that is set by hand asks with no signal.
    if (asked) this.reply(asked.id, { yes: false });
  }

  /** Once the user has moved on, how the last activity ended is old news. */
  forgetEnding(): void {
    if (!this.#state.activity) this.show({ ending: null, warnings: [] });
  }

  /** The user's word that they switched the generator off on its own panel. */
  confirmRfOff(): void {
    if (this.#state.rf === 'unconfirmed') this.#setRf('off');
    this.show({ warnings: [] });
  }

  /** Nobody is left to answer, so every question from now on gets a no. */
  async close(): Promise<void> {
    this.#closing = true;
    this.stop();
    await this.#finished;
  }

  #ask(prompt: Prompt, signal?: AbortSignal): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const stop = (): void => settle(() => reject(new BdacheckError('stopped', 'Stopped before the end.')));
      const settle = (outcome: () => void): void => {
        signal?.removeEventListener('abort', stop);
        this.show({ question: null });
        outcome();
      };
      if (signal?.aborted) return stop();
      if (this.#closing) return resolve({ yes: false });
      signal?.addEventListener('abort', stop);
      this.#answer = (reply) => settle(() => resolve(reply));
      this.show({ question: { id: this.#changes.version, prompt } });
    });
  }

  #tell(notice: Notice): void {
    const { revision, warnings, activity } = this.#state;
    switch (notice.type) {
      case 'sweep':
        this.feed.add(notice.capture, notice.offsetDb);
        break;
      case 'progress':
        this.#showProgress(notice);
        break;
      case 'step':
        if (notice.state === 'begun') this.feed.clear();
        this.show({ step: notice.step, progress: null, revision: revision + (notice.state === 'saved' ? 1 : 0) });
        break;
      case 'warning':
        this.show({ warnings: [...new Set([...warnings, notice.text])] });
        break;
      case 'rf':
        if (activity?.hasGenerator) this.#setRf(notice.state);
    }
  }

  #showProgress(progress: NonNullable<BenchState['progress']>): void {
    const soon = performance.now() - this.#progressShownAt < PROGRESS_EVERY_MS;
    if (soon && progress.doing === this.#state.progress?.doing) return;
    this.#progressShownAt = performance.now();
    this.show({ progress });
  }

  #setRf(rf: RfState): void {
    try {
      if (rf === 'off') rmSync(this.#rfMarker, { force: true });
      else writeFileSync(this.#rfMarker, '');
    } catch {
      // A full disk must not come between a procedure and switching RF off.
    }
    this.show({ rf });
  }
}
