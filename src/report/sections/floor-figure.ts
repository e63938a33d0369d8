import type { FloorTest } from '../../checks/coverage/summary.ts';
import type { Area, Floor, Grid } from '../../checks/coverage-schema.ts';
import type { Verdict } from '../../checks/verdict.ts';
import { rounded } from '../../spectrum/units.ts';
import type { Flow } from '../layout/flow.ts';
import type { Box, Pen } from '../layout/pen.ts';
import { fitted, type Picture } from '../layout/pictures.ts';
import { INK, TEXT, TEXT_WIDTH, type TextStyle, VERDICT_LOOKS } from '../layout/style.ts';
import { BLANK } from '../wording.ts';

export const FIGURE_KEY =
  'On each plan, an area shows its result (✓ passed, ✗ failed and hatched, ? not tested), the downlink level (↓) and ' +
  'the uplink level (↑) in dBm, and the audio quality (DAQ). A reading that is not shown was not measured. ◆ marks ' +
  'a critical area. A cell with no frame lies outside the building. R2C4 is row 2, column 4.';

type Plan = NonNullable<Floor['plan']> & { picture: Picture };

/** Two figures of the first height share a page. The second is for a plan whose cells would be too small. */
const HEIGHTS = [236, 540];
/** Room for the numbers of the rows and columns. */
const MARGIN = 13;
const TAG = { width: 40, lineHeight: 8.2, padding: 2 };
/** A cell that holds a tag of three lines. */
const LEAST_CELL = { width: TAG.width + 2, height: 3 * TAG.lineHeight + 2 * TAG.padding + 2 };
const PLAIN_CELL_HEIGHT = 36;
/** The first lines of what is said under the figure stay with it. */
const CAPTION_HEIGHT = 32;
const PLAN_OPACITY = 0.6;
const HATCH_STEP = 5;
const INDEX: TextStyle = { ...TEXT.label, size: 6.4 };

/** A reading as it was entered. A level of -95.04 fails, so it must not be shown as -95.0. */
export function reading(value: number | undefined): string {
  if (value === undefined) return BLANK;
  return value === rounded(value, 1) ? value.toFixed(1) : String(rounded(value, 4));
}

/** The plan with the grid over it. Cells that are too small for their levels show the result alone. */
export function drawFloorFigure(flow: Flow, { grid, result }: FloorTest, plan?: Plan): { showsLevels: boolean } {
  const holdsLevels = (cell: Box): boolean => cell.width >= LEAST_CELL.width && cell.height >= LEAST_CELL.height;
  const layoutAt = (x: number, y: number, height: number): { sheet: Box; frame: Box } =>
    layout(grid, plan, { x: x + MARGIN, y: y + MARGIN, width: TEXT_WIDTH - MARGIN, height });
  const roomy = HEIGHTS.find((height) =>
    holdsLevels(cellOf(grid, layoutAt(0, 0, height).frame, { row: 1, column: 1 })),
  );
  const height = roomy ?? (HEIGHTS[0] as number);

  const { pen } = flow;
  const needed = layoutAt(0, 0, height).sheet.height + MARGIN + 5;
  flow.keepTogether(needed + CAPTION_HEIGHT);
  const box = flow.take(needed);
  const { sheet, frame } = layoutAt(box.x, box.y, height);
  if (plan) drawFaded(pen, plan.picture, sheet);
  drawIndexes(pen, grid, sheet, frame);
  grid.areas.forEach((area, index) => {
    const cell = cellOf(grid, frame, area);
    const verdict = result.areas[index]?.verdict ?? 'inconclusive';
    if (verdict === 'fail') hatch(pen, cell);
    pen.outline(cell, 0.6, INK.accent);
    if (roomy) drawTag(pen, cell, area, verdict);
    else drawMark(pen, cell, verdict);
  });
  return { showsLevels: roomy !== undefined };
}

/** Where the picture lies, and where the grid lies on it. */
function layout(grid: Grid, plan: Plan | undefined, room: Box): { sheet: Box; frame: Box } {
  if (!plan) {
    const frame = { ...room, height: Math.min(room.height, grid.rows * PLAIN_CELL_HEIGHT) };
    return { sheet: frame, frame };
  }
  const sheet = fitted(plan.picture.aspect, room);
  const frame = {
    x: sheet.x + Math.min(plan.left, plan.right) * sheet.width,
    y: sheet.y + Math.min(plan.top, plan.bottom) * sheet.height,
    width: Math.abs(plan.right - plan.left) * sheet.width,
    height: Math.abs(plan.bottom - plan.top) * sheet.height,
  };
  return { sheet, frame };
}

function cellOf(grid: Grid, frame: Box, { row, column }: Pick<Area, 'row' | 'column'>): Box {
  const [width, height] = [frame.width / grid.columns, frame.height / grid.rows];
  return { x: frame.x + (column - 1) * width, y: frame.y + (row - 1) * height, width, height };
}

/** So that the grid's lines are not taken for walls. */
function drawFaded(pen: Pen, picture: Picture, sheet: Box): void {
  pen.pdf.save().opacity(PLAN_OPACITY);
  picture.draw(pen, sheet);
  pen.pdf.restore();
}

function drawIndexes(pen: Pen, grid: Grid, sheet: Box, frame: Box): void {
  const first = cellOf(grid, frame, { row: 1, column: 1 });
  for (let column = 1; column <= grid.columns; column += Math.ceil(18 / first.width)) {
    const { x, width } = cellOf(grid, frame, { row: 1, column });
    pen.writeCentred(`C${column}`, INDEX, { x, width, y: sheet.y - MARGIN, height: MARGIN });
  }
  for (let row = 1; row <= grid.rows; row += Math.ceil(9 / first.height)) {
    const { y, height } = cellOf(grid, frame, { row, column: 1 });
    pen.write(`R${row}`, INDEX, sheet.x - 3, y + height / 2 - 4.4, 'right');
  }
}

function hatch({ pdf }: Pen, cell: Box): void {
  pdf.save().rect(cell.x, cell.y, cell.width, cell.height).clip();
  for (let shift = -cell.height; shift < cell.width; shift += HATCH_STEP) {
    pdf.moveTo(cell.x + shift, cell.y + cell.height).lineTo(cell.x + shift + cell.height, cell.y);
  }
  pdf.lineWidth(0.6).stroke(VERDICT_LOOKS.fail.edge).restore();
}

/** A small plate at the spot that was tested. */
function drawTag(pen: Pen, cell: Box, area: Area, verdict: Verdict): void {
  const look = VERDICT_LOOKS[verdict];
  const ink = verdict === 'pass' ? INK.text : look.ink;
  const lines = [
    area.downlinkDbm !== undefined && { font: 'bold' as const, text: `↓${reading(area.downlinkDbm)}` },
    area.uplinkDbm !== undefined && { font: 'regular' as const, text: `↑${reading(area.uplinkDbm)}` },
    area.daq !== undefined && { font: 'regular' as const, text: `DAQ ${reading(area.daq)}` },
  ].filter((line) => line !== false);
  const height = Math.max(2, lines.length) * TAG.lineHeight + 2 * TAG.padding;
  const tag = {
    x: cell.x + (cell.width - TAG.width) / 2,
    y: cell.y + (cell.height - height) / 2,
    width: TAG.width,
    height,
  };
  pen.plate(tag, verdict === 'pass' ? { ...look, edge: INK.rule } : look, 0.5);
  const rowAt = (index: number): number => tag.y + TAG.padding + index * TAG.lineHeight - 0.4;
  pen.write(look.sign, { font: 'bold', size: 6.6, colour: look.ink }, tag.x + 5, rowAt(0), 'center');
  if (area.critical) pen.write('◆', { font: 'regular', size: 6.6, colour: ink }, tag.x + 5, rowAt(1), 'center');
  lines.forEach(({ font, text }, index) => {
    const style: TextStyle = { font, size: 6.6, colour: ink };
    const size = style.size * Math.min(1, (TAG.width - 12) / pen.widthOf(text, style));
    pen.write(text, { ...style, size }, tag.x + TAG.width - 2.5, rowAt(index), 'right');
  });
}

function drawMark(pen: Pen, cell: Box, verdict: Verdict): void {
  const look = VERDICT_LOOKS[verdict];
  const side = Math.min(10, 0.8 * cell.width, 0.8 * cell.height);
  if (side < 3) return;
  const mark = { x: cell.x + (cell.width - side) / 2, y: cell.y + (cell.height - side) / 2, width: side, height: side };
  pen.fill(mark, look.fill);
  pen.writeCentred(look.sign, { font: 'bold', size: 0.75 * side, colour: look.ink }, mark);
}
