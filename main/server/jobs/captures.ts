import type { Analysis } from '../../../src/checks/analysis-schema.ts';
import { type AnalysisOptions, analyze } from '../../../src/checks/analyze.ts';
import { BdacheckError } from '../../../src/errors.ts';
import { type OpenOptions, openCapture } from '../../../src/formats/open.ts';
import { captureReader } from '../../../src/records/evaluate/captures.ts';
import type { Inspection, InspectionFiles, Step } from '../../../src/records/inspection.ts';
import { stepTitle, stepTrace, subjectOf } from '../../../src/records/steps.ts';
import { watchSetting } from '../../../src/records/watch-result.ts';
import type { RuleSet } from '../../../src/rules/rule-set.ts';
import type { Capture } from '../../../src/spectrum/capture.ts';
import { offsetToAdd } from '../../../src/spectrum/offset.ts';
import { averageTrace, maxHoldTrace } from '../../../src/spectrum/traces.ts';
import { type PackedCapture, packCapture, packLevels } from '../packed-capture.ts';
import type { Progress } from './job-runner.ts';

/** The most levels that are sent to a screen. The analysis always has them all. */
const MOST_LEVELS = 4_000_000;

/** A capture, ready to draw. Its levels are as the instrument read them; `offsetDb` refers them to the port. */
export interface CaptureView {
  name: string;
  capture: PackedCapture;
  average: string;
  maxHold: string;
  offsetDb: number;
  rules: RuleSet;
  passedBands?: readonly string[];
  analysis: Analysis | null;
  /** Why a capture that could be drawn could not be judged. */
  unjudged?: string;
}

/** Joins neighbouring sweeps by their maximum, so that no burst is lost. */
function folded(capture: Capture): Capture {
  const group = Math.ceil((capture.sweeps.length * capture.frequenciesHz.length) / MOST_LEVELS);
  if (group <= 1) return capture;
  const sweeps = Array.from({ length: Math.ceil(capture.sweeps.length / group) }, (_, index) =>
    maxHoldTrace({ ...capture, otherTraces: [], sweeps: capture.sweeps.slice(index * group, (index + 1) * group) }),
  );
  const notes = [...(capture.notes ?? []), `Each sweep here is the max hold of ${group} in the file.`];
  return { ...capture, sweeps, traceMode: 'max-hold', notes };
}

function drawable(name: string, capture: Capture, { rules, offsetDb = 0, passedBands }: AnalysisOptions): CaptureView {
  const [average, maxHold] = [packLevels(averageTrace(capture)), packLevels(maxHoldTrace(capture))];
  return {
    name,
    capture: packCapture(folded(capture)),
    average,
    maxHold,
    offsetDb,
    rules,
    passedBands,
    analysis: null,
  };
}

export function analyzeSweeps({ capture, options }: { capture: Capture; options: AnalysisOptions }): Analysis {
  return analyze(capture, options);
}

export function viewSweeps(input: { name: string; capture: Capture; options: AnalysisOptions }): CaptureView {
  const view = drawable(input.name, input.capture, input.options);
  try {
    return { ...view, analysis: analyzeSweeps(input) };
  } catch (error) {
    if (!(error instanceof BdacheckError)) throw error;
    return { ...view, unjudged: error.message };
  }
}

interface FileInput {
  name: string;
  path: string;
  ambientPath?: string;
  open: OpenOptions;
  options: AnalysisOptions;
}

export async function viewFile(input: FileInput, onProgress: Progress): Promise<CaptureView> {
  const { capture } = await openCapture(input.path, { ...input.open, onProgress });
  const ambient = input.ambientPath
    ? (await openCapture(input.ambientPath, { ...input.open, onlyWhereMissing: true })).capture
    : undefined;
  const { offsetDb, note } = offsetToAdd(capture, input.options.offsetDb);
  const view = viewSweeps({ name: input.name, capture, options: { ...input.options, offsetDb, ambient } });
  if (note) view.analysis?.remarks.push({ check: 'emissions', verdict: 'note', seen: note });
  return view;
}

export interface TraceChoice {
  step: Step;
  /** In place of this inspection's trace, the baseline's for the same band. */
  baseline?: boolean;
}

/** A trace of an inspection, with the analysis that its verdict rests on. Null if it has none. */
export function viewTrace(
  inspection: Inspection,
  files: InspectionFiles,
  { step, baseline }: TraceChoice,
  analysis: Analysis | null,
): CaptureView | null {
  const held = inspection.baselineTraces.find(
    ({ amplifier, band }) => amplifier === step.amplifier && band === step.band,
  );
  const trace = baseline ? held && { file: held.capture, offsetDb: 0 } : stepTrace(inspection, step);
  if (!trace) return null;
  const { options } = watchSetting({ ...inspection, ...subjectOf(inspection, step) }, trace.offsetDb);
  const name = baseline ? 'Baseline' : stepTitle(step, inspection.rules);
  const view = drawable(name, captureReader(files)(trace.file), options);
  return step.kind === 'watch' && !baseline ? { ...view, analysis } : { ...view, passedBands: undefined };
}
