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
  if (!note) return analysis;
  return { ...analysis, remarks: [...analysis.remarks, { check: 'emissions', verdict: 'note', seen: note }] };
}
