import type { Checklist } from '../../../src/checks/checklist-schema.ts';
import type { CoverageResult } from '../../../src/checks/coverage-schema.ts';
import { type Verdict, worst } from '../../../src/checks/verdict.ts';

/** The names of the floors where too few areas have enough signal. */
export function shortFloors({ floors }: CoverageResult): string[] {
  return floors.filter(({ signalShareMet }) => signalShareMet === false).map(({ name }) => name);
}

/** Such a floor can pass the grid rule, yet coverage stays open until the authority accepts it. */
export function coverageStanding(coverage: CoverageResult, { shareAcceptance }: Checklist): Verdict {
  const owed = shortFloors(coverage).length > 0 && !shareAcceptance;
  return worst([coverage.verdict, owed ? 'inconclusive' : 'pass']);
}
