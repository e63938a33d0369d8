import { BdacheckError } from '../../errors.ts';
import { OWN_DEFAULT } from '../../rules/federal.ts';
import { rounded } from '../../spectrum/units.ts';
import type { Grid, GridResult } from '../coverage-schema.ts';
import { type Remark, worst } from '../verdict.ts';
import { type AreaResult, type CoverageRules, hasSignal, judgeArea, labelOf, placeOf } from './area.ts';

/** More names than this make a sentence unreadable; the grid shows them all. */
const MOST_NAMED = 6;

/** One test of one floor, with what the floor's verdict needs to know beyond the stored result. */
export interface JudgedGrid {
  result: GridResult;
  remarks: Remark[];
  /** Areas known to lack signal. */
  weak: number;
  marksCritical: boolean;
  criticalFailed: boolean;
}

export function judgeGrid(grid: Grid, rules: CoverageRules, leastAreas: number): JudgedGrid {
  refuseSecondSpots(grid);
  const areas = grid.areas.map((area) => judgeArea(area, rules));
  const failed = areas.filter((area) => area.verdict === 'fail');
  const untested = areas.filter((area) => area.verdict === 'inconclusive');
  const critical = areas.filter((_, index) => grid.areas[index]?.critical);
  const criticalRemarks = judgeCritical(critical, rules);
  const faults = [
    ...judgeCount(failed, areas.length, rules),
    ...judgeAdjacency(failed, rules),
    ...criticalRemarks,
    ...judgeCompleteness(untested, areas.length, leastAreas, rules),
  ];
  const passed = faults.every((remark) => remark.verdict === 'note');
  const remarks = passed ? [passRemark(failed, areas.length, rules), ...faults] : faults;

  const signals = grid.areas.map((area) => hasSignal(area, rules)).filter((signal) => signal !== undefined);
  const weak = signals.filter((signal) => !signal).length;
  return {
    result: {
      verdict: worst(remarks.map((remark) => remark.verdict)),
      areas,
      failed: failed.length,
      untested: untested.length,
      signalPercent: signals.length > 0 ? rounded(100 - (100 * weak) / signals.length, 1) : null,
    },
    remarks,
    weak,
    marksCritical: critical.length > 0,
    criticalFailed: criticalRemarks.some((remark) => remark.verdict === 'fail'),
  };
}

/** The rule of the finest grid whose number of areas is reached. */
function gridRuleFor(areas: number, rules: CoverageRules): CoverageRules['first'] {
  return areas >= rules.retest.areas ? rules.retest : rules.first;
}

function refuseSecondSpots(grid: Grid): void {
  const seen = new Set<string>();
  for (const area of grid.areas) {
    const place = placeOf(area);
    if (seen.has(place)) {
      throw new BdacheckError('format', `The area at ${place} is given twice. The rules allow one spot an area.`);
    }
    seen.add(place);
  }
}

function judgeCount(failed: AreaResult[], areas: number, rules: CoverageRules): Remark[] {
  const rule = gridRuleFor(areas, rules);
  if (failed.length <= rule.mayFail) return [];
  const seen = `${failed.length} of ${areas} areas failed (${named(failed)}); ${rule.mayFail} of ${rule.areas} may.`;
  const withinShare = failed.length * rule.areas <= rule.mayFail * areas;
  if (!withinShare) return [{ verdict: 'fail', seen, clause: rules.clause }];
  return [
    {
      verdict: 'inconclusive',
      seen: `${seen} That is no larger a share, but the rules give no allowance for a grid of this size.`,
      clause: rules.clause,
      next: `Test the floor, or each part of it, in ${rules.first.areas} or ${rules.retest.areas} areas.`,
    },
  ];
}

function judgeAdjacency(failed: AreaResult[], rules: CoverageRules): Remark[] {
  const byLabel = new Set(failed.map(labelOf));
  const pairs = (steps: [number, number][]): string[] =>
    failed.flatMap((area) =>
      steps
        .map(([down, right]) => labelOf({ row: area.row + down, column: area.column + right }))
        .filter((neighbour) => byLabel.has(neighbour))
        .map((neighbour) => `${labelOf(area)} and ${neighbour}`),
    );
  const edges = pairs([
    [0, 1],
    [1, 0],
  ]);
  if (edges.length > 0) {
    return [{ verdict: 'fail', seen: `Adjacent areas failed: ${shortList(edges)}.`, clause: rules.clause }];
  }
  const corners = pairs([
    [1, -1],
    [1, 1],
  ]);
  if (corners.length === 0) return [];
  return [
    {
      verdict: 'note',
      seen: `Failed areas touch at a corner: ${shortList(corners)}. Only a shared edge is counted as adjacent.`,
      clause: OWN_DEFAULT,
      next: 'Ask whether your authority counts a corner.',
    },
  ];
}

function judgeCritical(critical: AreaResult[], rules: CoverageRules): Remark[] {
  const failed = critical.filter((area) => area.verdict === 'fail');
  if (failed.length === 0) return [];
  const seen = `${failed.length} of ${critical.length} critical areas failed (${named(failed)})`;
  const { criticalPercent, clause } = rules;
  if (criticalPercent === undefined) {
    return [{ verdict: 'note', seen: `${seen}. These rules count them like any other area.` }];
  }
  const met = 100 * (critical.length - failed.length) >= criticalPercent * critical.length;
  return [{ verdict: met ? 'note' : 'fail', seen: `${seen}; ${criticalPercent} % must pass.`, clause }];
}

function judgeCompleteness(untested: AreaResult[], areas: number, leastAreas: number, rules: CoverageRules): Remark[] {
  const remarks: Remark[] = [];
  const open = (seen: string, next: string): void => {
    remarks.push({ verdict: 'inconclusive', seen, clause: rules.clause, next });
  };
  if (areas < leastAreas) {
    open(
      `The grid has ${areas} areas; the rules ask for ${leastAreas}.`,
      `Divide the floor into ${leastAreas} equal areas.`,
    );
  }
  for (const why of new Set(untested.map((area) => area.why))) {
    const alike = untested.filter((area) => area.why === why);
    open(`${alike.length} of ${areas} areas (${named(alike)}): ${why}.`, 'Test each at its centre.');
  }
  return remarks;
}

function passRemark(failed: AreaResult[], areas: number, rules: CoverageRules): Remark {
  const allowed = gridRuleFor(areas, rules).mayFail;
  const apart = failed.length > 1 ? ', and none is adjacent to another' : '';
  const seen =
    failed.length === 0
      ? `All ${areas} areas passed.`
      : `${failed.length} of ${areas} areas failed (${named(failed)}); ${allowed} may${apart}.`;
  return { verdict: 'pass', seen, clause: rules.clause };
}

function named(areas: AreaResult[]): string {
  return shortList(areas.map(labelOf));
}

function shortList(names: string[]): string {
  const more = names.length - MOST_NAMED;
  return more > 0 ? `${names.slice(0, MOST_NAMED).join(', ')} and ${more} more` : names.join(', ');
}
