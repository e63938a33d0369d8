import { judgeChecklist } from '../checks/checklist.ts';
import type { ChecklistResult } from '../checks/checklist-schema.ts';
import type { Comparison } from '../checks/comparison-schema.ts';
import { inspectedCoverage } from '../checks/coverage/share.ts';
import type { CoverageResult } from '../checks/coverage-schema.ts';
import { compareToHistory } from '../checks/drift/compare.ts';
import { type Remark, type Verdict, worst } from '../checks/verdict.ts';
import { bandOf } from '../rules/bands.ts';
import { doubtRemarks } from './evaluate/doubts.ts';
import { type StepOutcome, stepOutcomes } from './evaluate/outcomes.ts';
import { unlistedRemarks } from './evaluate/unlisted.ts';
import { historyBefore, summarize } from './history.ts';
import { checklistRules, type Inspection, type InspectionFiles, type Step } from './inspection.ts';
import type { AmplifierResult, Results, SiteRemark } from './results.ts';
import type { Amplifier } from './site.ts';
import { outOfService } from './steps.ts';

/** Places remarks. A verdict short of a pass always comes with one, so that it cannot be lost on the way to the whole. */
function placed(where: string, verdict: Verdict, remarks: Remark[]): SiteRemark[] {
  const explained = verdict === 'pass' || remarks.some((remark) => remark.verdict === verdict);
  const all: Remark[] = explained ? remarks : [{ verdict, seen: 'This has not passed.' }, ...remarks];
  return all
    .filter((remark) => remark.verdict !== 'pass')
    .map(({ verdict, seen, clause, next }) => ({ where, verdict, seen, clause, next }));
}

/** A step that the rules do not require counts only if it failed. */
function countedVerdict({ required, verdict }: StepOutcome): Verdict {
  return required || verdict === 'fail' ? (verdict ?? 'inconclusive') : 'pass';
}

function stepRemarks(outcome: StepOutcome): SiteRemark[] {
  if (outcome.step.kind === 'reference' || outcome.step.kind === 'ambient') return [];
  const verdict = countedVerdict(outcome);
  const remarks = outcome.remarks.map(
    (remark): Remark =>
      verdict === 'pass' && remark.verdict === 'inconclusive' && !outcome.required
        ? { ...remark, verdict: 'note' }
        : remark,
  );
  return placed(outcome.title, verdict, remarks);
}

function serviceRemarks(inspection: Inspection): SiteRemark[] {
  const offAir = outOfService(inspection).map(
    (where): SiteRemark => ({
      where,
      verdict: 'inconclusive',
      seen: 'The booster is still out of service.',
      next: 'Reconnect both antennas, switch it on, then do the oscillation watch and the talk test.',
    }),
  );
  const none: SiteRemark = {
    where: 'Site',
    verdict: 'inconclusive',
    seen: 'The site lists no amplifier.',
    next: 'Add every amplifier in the building.',
  };
  return inspection.site.amplifiers.length === 0 ? [none] : offAir;
}

function amplifierResult(inspection: Inspection, amplifier: Amplifier, outcomes: StepOutcome[]): AmplifierResult {
  const own = outcomes.filter((outcome) => outcome.step.amplifier === amplifier.id);
  const outcomeOf = (kind: Step['kind'], band?: string): StepOutcome | undefined =>
    own.find(({ step }) => step.kind === kind && step.band === band);
  const offAir = outOfService(inspection).includes(amplifier.id);
  return {
    id: amplifier.id,
    verdict: worst([...own.map(countedVerdict), offAir ? 'inconclusive' : 'pass']),
    bands: amplifier.bands.map((rating) => {
      const band = bandOf(inspection.rules, rating.band).id;
      return {
        band,
        gain: outcomeOf('gain', band)?.gain ?? null,
        isolation: outcomeOf('isolation', band)?.isolation ?? null,
        watch: outcomeOf('watch', band)?.watch ?? null,
      };
    }),
    talkTest: outcomeOf('talk-test')?.verdict ?? null,
  };
}

function coverageRemarks({ rules }: Inspection, coverage: CoverageResult): SiteRemark[] {
  if (coverage.floors.length === 0) {
    return [
      {
        where: 'Coverage',
        verdict: 'inconclusive',
        seen: 'No floor has been tested.',
        clause: rules.coverage.clause,
        next: 'Test every floor on its grid.',
      },
    ];
  }
  return coverage.floors.flatMap((floor) => placed(`Coverage: ${floor.name}`, floor.verdict, floor.remarks));
}

function checklistRemarks(checklist: ChecklistResult): SiteRemark[] {
  const remarks = checklist.items.flatMap((item) =>
    placed(`Checklist: ${item.text}`, 'pass', [{ clause: item.clause, ...item.remark }]),
  );
  return remarks.length > 0 ? remarks : placed('Checklist', checklist.verdict, []);
}

function comparisonRemarks(
  { rules }: Inspection,
  comparison: Comparison | null,
  outcomes: StepOutcome[],
): SiteRemark[] {
  if (!comparison) return [];
  const nameOf = (id: string): string => rules.bands.find((band) => band.id === id)?.name ?? id;
  const drifts = comparison.gains.flatMap((drift) =>
    placed(`${drift.amplifier}, ${nameOf(drift.band)}, drift`, drift.verdict, drift.remarks),
  );
  // An emission that is new since last year is open already, under its own watch.
  const ofWatches = worst(['pass', ...outcomes.flatMap(({ watch }) => watch?.verdict ?? [])]);
  const changes = comparison.remarks.map(
    (remark): Remark => (worst([remark.verdict, ofWatches]) === ofWatches ? { ...remark, verdict: 'note' } : remark),
  );
  return [...drifts, ...placed('Comparison', 'pass', changes)];
}

/** The results of an inspection, from what it stores and nothing else. Signing and replay both call this. */
export function evaluate(inspection: Inspection, files: InspectionFiles): Results {
  const { site, rules, kind } = inspection;
  const outcomes = stepOutcomes(inspection, files);
  const amplifiers = site.amplifiers.map((amplifier) => amplifierResult(inspection, amplifier, outcomes));
  const coverage = inspectedCoverage(inspection, rules);
  const checklist = checklistOf(inspection);
  const tested = { amplifiers, verdict: worst(amplifiers.map((amplifier) => amplifier.verdict)) };
  const comparison =
    kind === 'annual' ? compareToHistory(historyBefore(inspection), summarize(inspection, tested, null), rules) : null;

  const remarks = [
    ...serviceRemarks(inspection),
    ...outcomes.flatMap(stepRemarks),
    ...unlistedRemarks(inspection),
    ...doubtRemarks(inspection, files),
    ...comparisonRemarks(inspection, comparison, outcomes),
    ...coverageRemarks(inspection, coverage),
    ...checklistRemarks(checklist),
  ];
  const having = (verdict: Remark['verdict']): SiteRemark[] => remarks.filter((remark) => remark.verdict === verdict);
  const open = [...having('fail'), ...having('inconclusive')];
  const verdict = worst(['pass', ...open.map((remark) => remark.verdict)]);
  return { verdict, amplifiers, coverage, checklist, comparison, open, notes: having('note') };
}

export function checklistOf(inspection: Inspection): ChecklistResult {
  const rules = checklistRules(inspection);
  return judgeChecklist({ ...inspection.site, ...inspection, rules, date: lastDayOf(inspection) });
}

/** A calibration must hold to the end of the work, which may be days after its start. */
function lastDayOf(inspection: Inspection): string {
  return inspection.attempts.at(-1)?.at ?? inspection.startedAt;
}
