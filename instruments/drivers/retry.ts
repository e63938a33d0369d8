import { setTimeout as sleep } from 'node:timers/promises';
import { BdacheckError, type ErrorCode, throwIfStopped } from '../../src/errors.ts';
import type { ScpiSession } from '../scpi/session.ts';

/** The instrument has answered clearly, and asking again would change nothing. */
export class FinalError extends BdacheckError {}

export interface Attempt {
  signal: AbortSignal | undefined;
  /** After a failure nothing is known of the instrument's settings: it may even have been switched off and on. */
  isRepeat: boolean;
  /** How many times the usual time to allow for a sweep. */
  patience: number;
}

/** How often each kind of failure may come in one step. Time-outs are slow, so they get the fewest. */
const MOST_FAILURES: Partial<Record<ErrorCode, number>> = { timeout: 3, disconnected: 6, instrument: 4, limit: 2 };
/** In link time-outs. They add up to two, about as long as a plug and a network port take to come back. */
const PAUSES_AFTER_DROP = [0, 0.1, 0.3, 0.6, 1];

/** Runs a step, and runs it again on a fresh link if it fails in a way that can pass. */
export async function withRetries<T>(
  session: ScpiSession,
  signal: AbortSignal | undefined,
  step: (attempt: Attempt) => Promise<T>,
): Promise<T> {
  const failures: ErrorCode[] = [];
  const count = (code: ErrorCode): number => failures.filter((failure) => failure === code).length;
  for (;;) {
    throwIfStopped(signal);
    try {
      const isRepeat = failures.length > 0;
      if (isRepeat) await session.recover(signal);
      return await step({ signal, isRepeat, patience: Math.max(1, count('timeout')) });
    } catch (error) {
      if (!(error instanceof BdacheckError) || error instanceof FinalError) throw error;
      const most = MOST_FAILURES[error.code];
      if (most === undefined) throw error;
      failures.push(error.code);
      if (count(error.code) >= most) {
        throw new FinalError(error.code, `${error.message} It was tried ${failures.length} times.`, { cause: error });
      }
      const pause = error.code === 'disconnected' ? (PAUSES_AFTER_DROP[count('disconnected') - 1] ?? 0) : 0;
      await pauseFor((pause * session.timeoutMs) / 1000, signal);
    }
  }
}

export async function pauseFor(seconds: number, signal: AbortSignal | undefined): Promise<void> {
  if (seconds > 0) await sleep(Math.ceil(seconds * 1000), undefined, { signal }).catch(() => throwIfStopped(signal));
}
