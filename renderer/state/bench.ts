import { signal } from '@preact/signals';
import type { BenchState } from '../../main/server/bench/station.ts';
import { api, call } from './api.ts';

const RETRY_MS = 2000;

/** What the instruments are doing. The server holds it, so a reload carries on where the test is. */
export const bench = signal<BenchState | null>(null);

/** True while the server does not answer, when nothing is known of RF either. */
export const outOfTouch = signal(false);

export function isTesting(siteId: string): boolean {
  const activity = bench.value?.activity;
  return !outOfTouch.value && activity?.kind === 'test' && activity.siteId === siteId;
}

export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** The request waits at the server until there is something newer than `known`. */
function benchAfter(known?: BenchState | null): Promise<BenchState> {
  return call(api.bench.$get({ query: { after: String(known?.version ?? -1) } }));
}

export async function followBench(): Promise<never> {
  for (;;) {
    try {
      // The browser may drop its requests when a network cable is pulled, so one failure is no alarm yet.
      bench.value = await benchAfter(outOfTouch.value ? undefined : bench.value).catch(() => benchAfter());
      outOfTouch.value = false;
    } catch {
      outOfTouch.value = true;
      await pause(RETRY_MS);
    }
  }
}

export async function stopBench(): Promise<void> {
  await call(api.bench.stop.$post());
}

/** The live view records nothing, so it gives way to whatever else needs the analyzer. */
export async function leaveLiveView(): Promise<void> {
  if (bench.value?.activity?.kind !== 'live') return;
  await stopBench();
  let state = await benchAfter();
  while (state.activity) state = await benchAfter(state);
}
