import type { Finding } from '../checks/analysis-schema.ts';
import { isOpen } from '../checks/watch/settle.ts';
import { BdacheckError } from '../errors.ts';
import type { Draft } from '../records/draft.ts';
import { stepOutcome } from '../records/evaluate/outcomes.ts';
import { type Attempt, lastAttempt, type Step } from '../records/inspection.ts';
import { formatFrequency } from '../spectrum/units.ts';
import { requireReason } from './entries.ts';
import type { Operator } from './operator.ts';

/** The peaks of a watch that neither the measurements nor the technician have explained. */
function unexplainedPeaks(draft: Draft, step: Step): Finding[] {
  const findings = stepOutcome(draft.inspection, draft.files, step).watch?.findings ?? [];
  return findings.filter((finding) => isOpen(finding) && !finding.statement);
}

/** Records the technician's word on what an unexplained peak is. */
export async function identifyPeak(draft: Draft, step: Step, frequencyHz: number, reason: string): Promise<void> {
  if (!unexplainedPeaks(draft, step).some((peak) => Math.abs(peak.frequencyHz - frequencyHz) < 1)) {
    throw new BdacheckError(
      'usage',
      `There is no unexplained peak at ${formatFrequency(frequencyHz)}. A measured fault cannot be explained away.`,
    );
  }
  const statement = { frequencyHz, reason: requireReason(reason, 'what the signal is, and how you know') };
  await draft.update((inspection) => {
    const last = lastAttempt(inspection, step);
    const stated = (attempt: Attempt): Attempt => ({
      ...attempt,
      statements: [...(attempt.statements ?? []), statement],
    });
    return {
      ...inspection,
      attempts: inspection.attempts.map((attempt) => (attempt === last ? stated(attempt) : attempt)),
    };
  });
}

/** Offers each peak that a watch left unexplained to the technician, unless the band has failed anyway. */
export async function askAboutPeaks(draft: Draft, step: Step, operator: Operator, signal?: AbortSignal): Promise<void> {
  if (stepOutcome(draft.inspection, draft.files, step).verdict === 'fail') return;
  for (const peak of unexplainedPeaks(draft, step)) {
    const { yes, text } = await operator.ask(
      {
        topic: 'identify',
        title: `Unexplained signal at ${formatFrequency(peak.frequencyHz)}, ${peak.level.toFixed(1)} dBm`,
        lines: [peak.reason, 'Your answer goes in the record and the report as your own statement.'],
        question: 'Do you know what it is?',
        textLabel: 'What it is, and how you know',
      },
      signal,
    );
    if (yes && text?.trim()) await identifyPeak(draft, step, peak.frequencyHz, text);
  }
}
