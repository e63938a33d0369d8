// In an inspection, a floor that misses the share of areas with enough signal needs the authority's acceptance.
import type { RuleSet } from '../../rules/rule-set.ts';
import type { Checklist } from '../checklist-schema.ts';
import { judgeCoverage } from '../coverage.ts';
import type { CoverageResult, Floor, FloorResult } from '../coverage-schema.ts';
import { type Remark, worst } from '../verdict.ts';

/** The names of the floors where too few areas have enough signal. */
export function shortFloors({ floors }: Pick<CoverageResult, 'floors'>): string[] {
  return floors.filter(({ signalShareMet }) => signalShareMet === false).map(({ name }) => name);
}

export function isAccepted({ shareAcceptance }: Checklist, floor: string): boolean {
  return shareAcceptance !== undefined && (shareAcceptance.floors?.includes(floor) ?? true);
}

/** Whether the floor passes its grid, and lacks only the acceptance. */
export function owesAcceptance({ name, verdict, signalShareMet }: FloorResult, checklist: Checklist): boolean {
  return verdict === 'pass' && signalShareMet === false && !isAccepted(checklist, name);
}

/** As the grid rule has it, but a floor whose acceptance is owed stays open. */
export function inspectedCoverage({ floors, checklist }: Inspected, rules: RuleSet): CoverageResult {
  const share = rules.coverage.signalShare;
  const results = judgeCoverage(floors, rules).floors.map((floor): FloorResult => {
    if (!share || !owesAcceptance(floor, checklist)) return floor;
    const owed: Remark = {
      verdict: 'inconclusive',
      seen: `Fewer than ${share.percent} % of the areas have enough signal, and the authority has not accepted that.`,
      clause: share.clause,
      next: "Improve the coverage, or record the authority's acceptance.",
    };
    return { ...floor, verdict: 'inconclusive', remarks: [...floor.remarks, owed] };
  });
  return { verdict: worst(results.map(({ verdict }) => verdict)), floors: results };
}

interface Inspected {
  floors: readonly Floor[];
  checklist: Checklist;
}
