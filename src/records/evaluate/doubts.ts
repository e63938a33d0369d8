import { isDoubt } from '../../spectrum/doubts.ts';
import { capturesIn, type Inspection, type InspectionFiles, lastAttempt } from '../inspection.ts';
import type { SiteRemark } from '../results.ts';
import { stepsOf } from '../steps.ts';
import { captureReader } from './captures.ts';

/**
 * What the analyzer left in doubt in the tries that count, each said once. These are notes, since some models can
 * never confirm a setting that they did take.
 */
export function doubtRemarks(inspection: Inspection, files: InspectionFiles): SiteRemark[] {
  const captureOf = captureReader(files);
  const notes = stepsOf(inspection.site, inspection.rules)
    .flatMap((step) => capturesIn(lastAttempt(inspection, step)?.evidence))
    .flatMap((file) => captureOf(file).notes ?? []);
  return [...new Set(notes)].filter(isDoubt).map((seen) => ({ where: 'Instruments', verdict: 'note', seen }));
}
