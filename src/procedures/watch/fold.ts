import { isStale } from '../../checks/watch/stale.ts';
import type { Capture } from '../../spectrum/capture.ts';
import { averageTrace, maxHoldTrace } from '../../spectrum/traces.ts';

/**
 * Averages runs of sweeps into `count`, as an analyzer's own power averaging would, and keeps their max hold beside
 * them. Slower sweeps would save the same room, but could step over a burst.
 */
export function folded(capture: Capture, count: number): Capture {
  const { sweeps, notes = [] } = capture;
  // An average would hide that the analyzer had stopped sweeping.
  if (sweeps.length < 2 * count || isStale(capture)) return capture;
  const edge = (run: number): number => Math.round((run * sweeps.length) / count);
  return {
    ...capture,
    sweeps: Array.from({ length: count }, (_, run) =>
      averageTrace({ ...capture, sweeps: sweeps.slice(edge(run), edge(run + 1)) }),
    ),
    otherTraces: [{ mode: 'max-hold', levels: maxHoldTrace(capture) }],
    notes: [...notes, `These ${count} sweeps are the mean power of ${sweeps.length}, and the max hold is of them all.`],
  };
}
