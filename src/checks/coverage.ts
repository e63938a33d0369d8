import type { RuleSet } from '../rules/rule-set.ts';
import type { CoverageRules } from './coverage/area.ts';
import { type JudgedGrid, judgeGrid } from './coverage/grid.ts';
import type { CoverageResult, Floor, FloorResult } from './coverage-schema.ts';
import { type Remark, worst } from './verdict.ts';

const IMPROVE = 'Improve the coverage there, then test the whole floor afresh.';

/** What a floor's tests come to, and the test whose areas count toward the share with enough signal. */
interface Outcome {
  remarks: Remark[];
  deciding: JudgedGrid;
}

/** With no floors nothing was shown, which is inconclusive. */
export function judgeCoverage(floors: readonly Floor[], rules: RuleSet): CoverageResult {
  const results = floors.map((floor) => judgeFloor(floor, rules));
  return { verdict: worst(results.map((floor) => floor.verdict)), floors: results };
}

export function judgeFloor(floor: Floor, { coverage: rules }: RuleSet): FloorResult {
  const first = judgeGrid(floor.first, rules, rules.first.areas);
  const retest = floor.retest && judgeGrid(floor.retest, rules, rules.retest.areas);
  const { remarks, deciding } = retest ? afterRetest(first, retest, rules) : afterFirstTest(first, rules);
  const share = judgeSignalShare(deciding, rules);
  return {
    name: floor.name,
    verdict: worst(remarks.map((remark) => remark.verdict)),
    first: first.result,
    retest: retest?.result ?? null,
    mayRetest: allowsRetest(first, rules) && first.result.untested === 0,
    signalShareMet: rules.signalShare ? share.length === 0 : null,
    remarks: [...remarks, ...share],
  };
}

/** The finer grid is for a near miss in number. It does not excuse two adjacent areas, or a critical one. */
function allowsRetest({ result, criticalFailed }: JudgedGrid, rules: CoverageRules): boolean {
  const coarse = result.areas.length >= rules.first.areas && result.areas.length < rules.retest.areas;
  const nearMiss = result.failed > rules.first.mayFail && result.failed <= rules.retest.afterFailed;
  return coarse && nearMiss && !criticalFailed;
}

function afterFirstTest(first: JudgedGrid, rules: CoverageRules): Outcome {
  const { areas, mayFail } = rules.retest;
  const provided = first.result.untested > 0 ? 'If no other area fails, the' : 'The';
  const next = allowsRetest(first, rules)
    ? `${provided} floor may be tested again in ${areas} areas, of which ${mayFail} may fail if not adjacent.`
    : `The rules allow no retest. ${IMPROVE}`;
  return { remarks: withNext(first.remarks, next), deciding: first };
}

function afterRetest(first: JudgedGrid, retest: JudgedGrid, rules: CoverageRules): Outcome {
  const firstRemarks = titled('First test', first.remarks);
  const retestRemarks = withNext(titled('Retest', retest.remarks), `The rules allow no further retest. ${IMPROVE}`);
  const isFineEnough = retest.result.areas.length >= rules.retest.areas;

  if (allowsRetest(first, rules) && isFineEnough) {
    // Areas that the first test left out might have failed too, and ruled the retest out.
    const settled = first.result.untested === 0;
    const kept = firstRemarks.map((remark) => (settled || remark.verdict === 'fail' ? asNote(remark) : remark));
    return { remarks: [...retestRemarks, ...unmarkedCritical(first, retest, rules), ...kept], deciding: retest };
  }
  if (first.result.verdict === 'fail') {
    const why = allowsRetest(first, rules)
      ? `A retest needs ${rules.retest.areas} areas, so this one does not count.`
      : `The rules allow no retest after this result, so the retest does not count. ${IMPROVE}`;
    return { remarks: withNext(firstRemarks, why), deciding: first };
  }
  // The retest was not called for. It cannot pass the floor, but what it found stands.
  const found = retestRemarks.map((remark) => (remark.verdict === 'fail' ? remark : asNote(remark)));
  const weakShare = ({ weak, result }: JudgedGrid): number => weak / result.areas.length;
  return { remarks: [...firstRemarks, ...found], deciding: weakShare(retest) > weakShare(first) ? retest : first };
}

/** A retest that lost the marks of the first test may have failed in a critical area. */
function unmarkedCritical(first: JudgedGrid, retest: JudgedGrid, { criticalPercent, clause }: CoverageRules): Remark[] {
  const lostMarks = first.marksCritical && !retest.marksCritical;
  if (criticalPercent === undefined || !lostMarks || retest.result.failed === 0) return [];
  const seen = 'The first test has critical areas and the retest marks none, so one that failed may be critical.';
  return [{ verdict: 'inconclusive', seen, clause, next: 'Mark the critical areas in the retest too.' }];
}

/** The share is a figure beside the grid rule, so missing it is a note here; it withholds the statement of compliance. */
function judgeSignalShare({ result, weak }: JudgedGrid, { signalShare }: CoverageRules): Remark[] {
  const areas = result.areas.length;
  if (!signalShare || 100 * (areas - weak) >= signalShare.percent * areas) return [];
  return [
    {
      verdict: 'note',
      seen: `${weak} of ${areas} areas lack signal, so fewer than ${signalShare.percent} % have enough.`,
      clause: signalShare.clause,
      next: "The statement of compliance is withheld unless the authority's acceptance is recorded.",
    },
  ];
}

/** Says what to do next once, after the last failure. */
function withNext(remarks: Remark[], next: string): Remark[] {
  const last = remarks.findLastIndex((remark) => remark.verdict === 'fail');
  return remarks.map((remark, index) => (index === last ? { ...remark, next } : remark));
}

function titled(title: string, remarks: Remark[]): Remark[] {
  return remarks.map((remark) => ({ ...remark, seen: `${title}: ${remark.seen}` }));
}

function asNote({ next: _, ...remark }: Remark): Remark {
  return { ...remark, verdict: 'note' };
}
