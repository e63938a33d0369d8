import { signal } from '@preact/signals';
import type { BenchState } from '../../main/server/bench/station.ts';
import { api, call } from './api.ts';

const RETRY_MS = 2000;

/** What the instruments are doing. The server holds it, so a reload carries on where the test is. */
export const bench = signal<BenchState | null>(null);

/** True while the server does not answer, when nothing is known of RF either. */
export const outOfTouch = signal(false);

export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Each request waits at the server until there is something new. */
export async function followBench(): Promise<never> {
  for (;;) {
    try {
      const after = outOfTouch.value ? -1 : (bench.value?.version ?? -1);
      bench.value = await call(api.bench.$get({ query: { after: String(after) } }));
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
  let state = await call(api.bench.$get({ query: { after: '-1' } }));
  while (state.activity) state = await call(api.bench.$get({ query: { after: String(state.version) } }));
}
