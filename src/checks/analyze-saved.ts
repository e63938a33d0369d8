import type { Capture } from '../spectrum/capture.ts';
import { offsetToAdd } from '../spectrum/offset.ts';
import { shifted } from '../spectrum/traces.ts';
import type { AnalysisOptions } from './analysis-options.ts';
import type { Analysis } from './analysis-schema.ts';
import { analyze } from './analyze.ts';

/** `analyze` for captures from files, whose instrument may have added the stated offset to the levels already. */
export function analyzeSaved(capture: Capture, options: AnalysisOptions): Analysis {
  const { offsetDb, note } = offsetToAdd(capture, options.offsetDb);
  const searches = options.searches?.map((search) =>
    shifted(search, offsetToAdd(search, options.offsetDb).offsetDb - offsetDb),
  );
  const analysis = analyze(capture, { ...options, offsetDb, searches });
  const notes = [note, offsetDb < 0 && negativeOffset(offsetDb)].flatMap((seen) =>
    seen ? { check: 'emissions' as const, verdict: 'note' as const, seen } : [],
  );
  return { ...analysis, remarks: [...analysis.remarks, ...notes] };
}

/** A coupler's label gives its loss with a minus sign, and copying that would hide an emission twice over. */
function negativeOffset(offsetDb: number): string {
  return `The offset of ${offsetDb} dB lowers every level, which is right only behind an amplifier. For a pad or a coupler, give ${-offsetDb}.`;
}
