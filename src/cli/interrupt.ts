/** Ctrl-C, a request to end, a closed terminal, Ctrl-\ and, on Windows, Ctrl-Break. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGBREAK'] as const;

/**
 * Runs `work` with a signal that aborts on Ctrl-C, a request to end or an error that nothing else caught, so that it
 * can finish tidily and, above all, switch RF off.
 */
export async function untilInterrupted<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const uncaught: unknown[] = [];
  const stop = (): void => controller.abort();
  const crash = (error: unknown): void => {
    uncaught.push(error);
    stop();
  };
  for (const name of SIGNALS) process.on(name, stop);
  process.on('uncaughtException', crash);
  const [outcome] = await Promise.allSettled([(async () => work(controller.signal))()]);
  for (const name of SIGNALS) process.off(name, stop);
  process.off('uncaughtException', crash);
  if (uncaught.length > 0) throw uncaught[0];
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}
