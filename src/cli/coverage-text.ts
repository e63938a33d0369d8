import { labelOf } from '../checks/coverage/area.ts';
import { shortFloors } from '../checks/coverage/share.ts';
import { blanksIn, type FloorTest, testsOf } from '../checks/coverage/summary.ts';
import type { CoverageResult, Floor, FloorResult } from '../checks/coverage-schema.ts';
import type { RuleSet } from '../rules/rule-set.ts';
import { remarkLine } from './output.ts';

const MARKS = { pass: '.', fail: 'X', inconclusive: '?' };

export function coverageLines(floors: Floor[], result: CoverageResult, rules: RuleSet): string[] {
  const passed = result.floors.filter((floor) => floor.verdict === 'pass').length;
  const short = shortFloors(result);
  return [
    ...result.floors.flatMap((floor, index) => floorLines(floors[index] as Floor, floor, rules)),
    'In a grid: . passed, X failed, ? not tested, blank outside the building. R2C4 is row 2, column 4.',
    `Coverage: ${result.verdict.toUpperCase()} under ${rules.id} (floors that passed: ${passed} of ${floors.length})`,
    ...(short.length > 0
      ? [
          `Too few areas have enough signal on ${short.join(', ')}. Compliance needs the authority's acceptance of that.`,
        ]
      : []),
  ];
}

function floorLines(floor: Floor, result: FloorResult, rules: RuleSet): string[] {
  return [
    `${floor.name}: ${result.verdict.toUpperCase()}`,
    ...testsOf(floor, result).flatMap((test) => testLines(test, rules)),
    ...result.remarks.map(remarkLine),
    '',
  ];
}

function testLines({ title, grid, result }: FloorTest, { coverage }: RuleSet): string[] {
  const marks = new Map(result.areas.map((area) => [labelOf(area), MARKS[area.verdict]]));
  const picture = Array.from({ length: grid.rows }, (_, down) =>
    Array.from(
      { length: grid.columns },
      (_, across) => marks.get(labelOf({ row: down + 1, column: across + 1 })) ?? ' ',
    ),
  );
  const blanks = blanksIn(grid);
  const share = coverage.signalShare;
  return [
    ...(title ? [`  The ${title}:`] : []),
    ...picture.map((row) => `    ${row.join(' ')}`.trimEnd()),
    ...result.areas.filter((area) => area.verdict === 'fail').map((area) => `    ${labelOf(area)}: ${area.why}`),
    ...(share && result.signalPercent !== null
      ? [`    Enough signal in ${result.signalPercent} % of the areas; ${share.clause} asks for ${share.percent} %.`]
      : []),
    ...(blanks.length > 0 ? [`    Not measured: ${blanks.join('; ')}.`] : []),
  ];
}
