import { labelOf } from '../../checks/coverage/area.ts';
import { type FloorTest, testsOf } from '../../checks/coverage/summary.ts';
import type { Area, Floor, FloorResult } from '../../checks/coverage-schema.ts';
import type { RuleSet } from '../../rules/rule-set.ts';
import { badge, small, strong } from '../layout/content.ts';
import type { Flow } from '../layout/flow.ts';
import { type Picture, pictureReader } from '../layout/pictures.ts';
import { TEXT } from '../layout/style.ts';
import { type Column, drawTable, figureColumn, type Row, VERDICT_COLUMN } from '../layout/table.ts';
import type { ReportInput, Section } from '../section.ts';
import { BLANK, counted, joined, remarkLines, sentence } from '../wording.ts';
import { shareAcceptanceText } from './closing.ts';
import { drawFloorFigure, FIGURE_KEY, reading } from './floor-figure.ts';

const OVERVIEW_COLUMNS: Column[] = [
  { title: 'Floor' },
  figureColumn('Areas', 34),
  figureColumn('Failed', 34),
  figureColumn('Weakest downlink, dBm', 66),
  figureColumn('Areas with enough signal', 70),
  VERDICT_COLUMN,
];
const AREA_COLUMNS: Column[] = [
  { title: 'Area', width: 48 },
  figureColumn('Downlink, dBm', 62),
  figureColumn('Uplink, dBm', 52),
  figureColumn('DAQ', 24),
  figureColumn('Talk test', 40),
  { title: 'Remarks' },
  VERDICT_COLUMN,
];

export function coverageSection({ record, files }: ReportInput): Section {
  const { rules, floors } = record;
  const { verdict, floors: results } = record.results.coverage;
  const pairs = floors.flatMap((floor, index) => (results[index] ? [{ floor, result: results[index] }] : []));
  const passed = results.filter((floor) => floor.verdict === 'pass').length;
  const short = results.filter((floor) => floor.signalShareMet === false).length;
  const share = short > 0 && `${short} under ${rules.coverage.signalShare?.percent} % with enough signal`;
  return {
    title: 'Coverage',
    summary:
      floors.length === 0
        ? 'No floor was tested'
        : joined([`${passed} of ${counted(floors.length, 'floor')} passed`, share], '; '),
    verdict,
    draw(flow) {
      if (floors.length === 0) return flow.paragraph('No floor was tested.');
      flow.introduction(gridRuleText(rules));
      drawTable(
        flow,
        OVERVIEW_COLUMNS,
        pairs.map(({ floor, result }) => overviewRow(floor, result)),
      );
      flow.paragraph(shareAcceptanceText(record), TEXT.cell);
      flow.paragraph(FIGURE_KEY, TEXT.small);
      const pictureOf = pictureReader(files);
      for (const { floor, result } of pairs) drawFloor(flow, floor, result, floor.plan && pictureOf(floor.plan.file));
    },
  };
}

function gridRuleText({ coverage }: RuleSet): string {
  const { first, retest, minDownlinkDbm, minUplinkDbm, minDaq, criticalPercent, signalShare } = coverage;
  const faults = [
    'its talk test fails',
    minDownlinkDbm !== undefined && `its downlink is under ${minDownlinkDbm} dBm`,
    minUplinkDbm !== undefined && `its uplink is under ${minUplinkDbm} dBm`,
    minDaq !== undefined && `its DAQ is under ${minDaq}`,
  ];
  return joined(
    [
      `Each floor is divided into ${first.areas} areas, each tested at one spot; ${first.mayFail} may fail, and no two ` +
        `that are adjacent. With ${retest.afterFailed} failed, the floor may be tested again in ${retest.areas} areas, ` +
        `of which ${retest.mayFail} may fail (${coverage.clause}).`,
      `An area fails when ${joined(faults, ', or ')}.`,
      criticalPercent !== undefined && `${criticalPercent} % of the critical areas must pass.`,
      signalShare &&
        `Beside this, ${signalShare.percent} % of the areas must have enough signal (${signalShare.clause}).`,
    ],
    ' ',
  );
}

function overviewRow(floor: Floor, result: FloorResult): Row {
  const tests = testsOf(floor, result);
  const each = (cell: (test: FloorTest) => string): string => tests.map(cell).join('\n');
  const weakest = ({ grid }: FloorTest): string => {
    const levels = grid.areas.flatMap((area) => area.downlinkDbm ?? []);
    return reading(levels.length > 0 ? Math.min(...levels) : undefined);
  };
  return {
    cells: [
      [floor.name, tests.length > 1 && small('First test, then the retest')],
      each(({ grid }) => String(grid.areas.length)),
      each((test) => String(test.result.failed)),
      each(weakest),
      [
        each((test) => (test.result.signalPercent === null ? BLANK : `${test.result.signalPercent} %`)),
        result.signalShareMet === false && strong('too few'),
      ],
      badge(result.verdict),
    ],
  };
}

function drawFloor(flow: Flow, floor: Floor, result: FloorResult, picture: Picture | undefined): void {
  const plan = floor.plan && picture && { ...floor.plan, picture };
  const tests = testsOf(floor, result);
  for (const test of tests) {
    const isLast = test === tests.at(-1);
    const under = joined([
      counted(test.grid.areas.length, 'area'),
      `${test.result.failed} failed`,
      test.result.untested > 0 && `${test.result.untested} not tested`,
      !plan && (floor.plan ? 'the floor plan is missing or cannot be drawn' : 'no floor plan was attached'),
    ]);
    flow.subheading(joined([floor.name, test.title], ', '), {
      under,
      verdict: isLast ? result.verdict : test.result.verdict,
    });
    const { showsLevels } = drawFloorFigure(flow, test, plan);
    if (isLast) flow.paragraph(remarkLines(result.remarks), TEXT.small, 2);
    drawAreas(flow, test, showsLevels);
  }
}

/** Where the figure holds the levels, only what it cannot say is added: notes, and why an area failed. */
function drawAreas(flow: Flow, { grid, result }: FloorTest, figureShowsLevels: boolean): void {
  const areas = grid.areas.map((area, index) => ({ area, ...result.areas[index] }));
  const remarksOn = (area: Area, why: string | undefined): string =>
    joined([area.critical && 'critical area', why, area.note], '; ');
  if (figureShowsLevels) {
    const told = areas.filter(({ area, verdict }) => area.note || verdict === 'fail');
    flow.paragraph(
      told.map(({ area, why }) => sentence(`${labelOf(area)}: ${remarksOn(area, why)}`)).join(' '),
      TEXT.small,
    );
    return;
  }
  const rows = areas.map(({ area, why, verdict = 'inconclusive' }) => ({
    cells: [
      labelOf(area),
      reading(area.downlinkDbm),
      reading(area.uplinkDbm),
      reading(area.daq),
      area.talkTest ?? BLANK,
      small(remarksOn(area, why)),
      badge(verdict),
    ],
  }));
  drawTable(flow, AREA_COLUMNS, rows);
}
