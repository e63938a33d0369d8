import { BdacheckError } from '../../src/errors.ts';

/** Node runs a timer that is set for longer than this at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Gives the whole milliseconds that are left. */
export type Deadline = () => number;

/** One time limit for several steps, so that a trickle of bytes cannot keep a reply open for ever. */
export function deadlineIn(timeoutMs: number): Deadline {
  const endsAt = performance.now() + timeoutMs;
  return () => Math.min(LONGEST_TIMER_MS, Math.max(0, Math.ceil(endsAt - performance.now())));
}

export const NO_DEADLINE: Deadline = () => LONGEST_TIMER_MS;

/** Gives up waiting for `work` after a time. The work itself goes on. */
export function withinTime<T>(work: Promise<T>, timeoutMs: number, late: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    // Timers run before sockets are polled. On a busy machine the answer may have come already, so poll once more.
    const expire = (): unknown => setImmediate(() => reject(late()));
    const timer = setTimeout(expire, Math.min(timeoutMs, LONGEST_TIMER_MS));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Gives up waiting for `work` when the signal aborts. The work itself goes on. */
export function unlessStopped<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(new BdacheckError('stopped', 'Stopped before the end.'));
    signal.addEventListener('abort', stop);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', stop));
    if (signal.aborted) stop();
  });
}
