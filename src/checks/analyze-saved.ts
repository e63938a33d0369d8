import type { Capture } from '../spectrum/capture.ts';
import { offsetToAdd } from '../spectrum/offset.ts';
import { shifted } from '../spectrum/traces.ts';
import type { AnalysisOptions } from './analysis-options.ts';
import type { Analysis } from './analysis-schema.ts';
import { analyze } from './analyze.ts';

/** A pad that is forgotten hides an emission by its whole loss. */
const NO_OFFSET =
  "No offset was given, so the levels are taken for those at the booster's port. Give the loss of any pad or coupler.";

/** A coupler's label gives its loss with a minus sign, and copying that would hide an emission twice over. */
function negativeOffset(offsetDb: number): string {
  return `The offset of ${offsetDb} dB lowers every level, which is right only behind a preamplifier. For a pad or a coupler, give ${-offsetDb}.`;
}

/** `analyze` for captures from files, whose instrument may have added the stated offset to the levels already. */
export function analyzeSaved(capture: Capture, options: AnalysisOptions): Analysis {
  const { offsetDb, note } = offsetToAdd(capture, options.offsetDb);
  const searches = options.searches?.map((search) =>
    shifted(search, offsetToAdd(search, options.offsetDb).offsetDb - offsetDb),
  );
  const analysis = analyze(capture, { ...options, offsetDb, searches });
  const isUnstated = options.offsetDb === undefined && !capture.appliedOffsetDb && capture.unit === 'dBm';
  const notes = [note, isUnstated && NO_OFFSET, offsetDb < 0 && negativeOffset(offsetDb)].flatMap((seen) =>
    seen ? { check: 'emissions' as const, verdict: 'note' as const, seen } : [],
  );
  return { ...analysis, remarks: [...analysis.remarks, ...notes] };
}
