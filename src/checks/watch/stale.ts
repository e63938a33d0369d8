import type { Capture } from '../../spectrum/capture.ts';

/** Even in steps of 0.1 dB, noise does not repeat at so many points in a row. The shortest segment is longer. */
const SAME_POINTS = 80;

function repeats(before: Float64Array, levels: Float64Array): boolean {
  let run = 0;
  for (let i = 1; i < levels.length && run < SAME_POINTS; i++) {
    if (levels[i] !== before[i]) run = 0;
    // A level stretch is the bottom of the screen, which does repeat.
    else if (levels[i] !== levels[i - 1]) run++;
  }
  return run >= SAME_POINTS;
}

/** Whether the analyzer sent the same trace twice, in any segment, and so was not sweeping. */
export function isStale({ sweeps, traceMode = 'write' }: Capture): boolean {
  return traceMode === 'write' && sweeps.slice(1).some((levels, at) => repeats(sweeps[at] as Float64Array, levels));
}
