import type { Finding } from '../../../src/checks/analysis-schema.ts';
import { isOpen } from '../../../src/checks/watch/settle.ts';
import { hookupPrompt } from '../../../src/procedures/hookups.ts';
import type { Prompt } from '../../../src/procedures/operator.ts';
import { amplifiersKnown } from '../../../src/procedures/start.ts';
import { type StepOutcome, stepOutcome, stepOutcomes, withDrift } from '../../../src/records/evaluate/outcomes.ts';
import { evaluate } from '../../../src/records/evaluate.ts';
import {
  checklistRules,
  filesNamedIn,
  type Inspection,
  type InspectionFiles,
  type Step,
} from '../../../src/records/inspection.ts';
import type { Results } from '../../../src/records/results.ts';
import { pendingSteps } from '../../../src/records/steps.ts';
import type { ChecklistItem } from '../../../src/rules/rule-set.ts';
import { type CaptureView, type TraceChoice, viewTrace } from './captures.ts';

export interface StepView extends StepOutcome {
  /** What to connect for it. */
  prompt: Prompt;
  unexplained: Finding[];
}

/** Where an inspection stands. */
export interface Outcome
  extends Pick<Inspection, 'id' | 'kind' | 'startedAt' | 'simulated' | 'correction' | 'newBaselines' | 'attachments'> {
  steps: StepView[];
  pending: Step[];
  results: Results;
  amplifiersKnown: string[];
  /** The checklist's items that a person answers. */
  questions: ChecklistItem[];
}

/** An inspection, with those of its files that the worker does not hold yet. */
export interface DraftInput {
  inspection: Inspection;
  newFiles: InspectionFiles;
}

// Files are named by their content, and the analysis of each watch is remembered for as long as its bytes are held.
const held = new Map<string, Uint8Array>();

function filesOf({ inspection, newFiles }: DraftInput): InspectionFiles {
  const named = filesNamedIn(inspection);
  for (const file of held.keys()) if (!named.has(file)) held.delete(file);
  for (const [file, bytes] of newFiles) held.set(file, bytes);
  return held;
}

export function outcomeOf(input: DraftInput): Outcome {
  const { inspection } = input;
  const { id, kind, startedAt, simulated, correction, newBaselines, attachments } = inspection;
  const files = filesOf(input);
  const results = evaluate(inspection, files);
  const steps = stepOutcomes(inspection, files).map((outcome) => ({
    ...withDrift(outcome, results.comparison?.gains),
    prompt: hookupPrompt(inspection, outcome.step),
    unexplained: outcome.watch?.findings.filter((finding) => isOpen(finding) && !finding.statement) ?? [],
  }));
  return {
    ...{ id, kind, startedAt, simulated, correction, newBaselines, attachments },
    steps,
    pending: pendingSteps(inspection),
    results,
    amplifiersKnown: amplifiersKnown(inspection),
    questions: checklistRules(inspection).checklist,
  };
}

export function viewDraftTrace(input: DraftInput & TraceChoice): CaptureView | null {
  const files = filesOf(input);
  return viewTrace(input.inspection, files, input, stepOutcome(input.inspection, files, input.step).watch ?? null);
}
