import type { Capture } from '../../spectrum/capture.ts';
import type { AnalysisOptions } from '../analysis-options.ts';
import type { Analysis } from '../analysis-schema.ts';
import { analyze } from '../analyze.ts';

interface Remembered {
  settings: string;
  captures: (Capture | undefined)[];
  analysis: Analysis;
}

const remembered = new WeakMap<Capture, Remembered>();

/** A watch before any peak is settled. The live test needs this to plan its zooms, and each verdict needs it again. */
export function asMeasured(watch: Capture, options: AnalysisOptions): Analysis {
  const { ambient, searches = [], ...rest } = options;
  const settings = JSON.stringify(rest);
  const captures = [ambient, ...searches];
  const known = remembered.get(watch);
  const same = known?.captures.length === captures.length && captures.every((each, at) => each === known.captures[at]);
  if (same && known.settings === settings) return known.analysis;
  const analysis = analyze(watch, options);
  remembered.set(watch, { settings, captures, analysis });
  return analysis;
}
