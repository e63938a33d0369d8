import { useEffect, useState } from 'preact/hooks';
import { api, call } from '../state/api.ts';
import { pause } from '../state/bench.ts';
import { type Spectra, unpackSpectra } from './spectra.ts';

/** The height of the live waterfall. */
export const LIVE_SWEEPS = 100;
const RETRY_MS = 1000;

/** A hidden window gets no animation frames, and so asks for no sweeps. */
function painted(): Promise<unknown> {
  return new Promise((resolve) => requestAnimationFrame(resolve));
}

async function follow(signal: AbortSignal, restMs: number, show: (spectra: Spectra | null) => void): Promise<void> {
  let seen = { version: -1, run: -1, sweeps: [] as readonly Float64Array[] };
  // Each request has a signal of its own, since one that is shared holds on to them all.
  let asking = new AbortController();
  signal.addEventListener('abort', () => asking.abort());
  while (!signal.aborted) {
    asking = new AbortController();
    const request = api.bench.frame.$get(
      { query: { after: String(seen.version) } },
      { init: { signal: asking.signal } },
    );
    const frame = await call(request).catch(() => pause(RETRY_MS));
    if (!frame || frame.version === seen.version) continue;
    const spectra = frame.latest && unpackSpectra({ ...frame.latest, analysis: frame.analysis });
    const earlier = frame.run === seen.run ? seen.sweeps.slice(1 - LIVE_SWEEPS) : [];
    seen = { version: frame.version, run: frame.run, sweeps: [...earlier, ...(spectra?.sweeps ?? [])] };
    show(spectra && { ...spectra, sweeps: seen.sweeps });
    await Promise.all([painted(), pause(restMs)]);
  }
}

/** The analyzer's sweeps as they come, or one in each `restMs`, while the component is shown. Null before the first. */
export function useLive(restMs = 0): Spectra | null {
  const [spectra, setSpectra] = useState<Spectra | null>(null);
  useEffect(() => {
    const leaving = new AbortController();
    follow(leaving.signal, restMs, setSpectra);
    return () => leaving.abort();
  }, []);
  return spectra;
}
