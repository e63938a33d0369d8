import { type Content, drawLines, heightOf, type Line, linesOf, VERDICT_WIDTH } from './content.ts';
import type { Flow } from './flow.ts';
import type { Align, Pen } from './pen.ts';
import { INK, PAGE, TEXT, TEXT_WIDTH, type TextStyle } from './style.ts';

export interface Column {
  title?: string;
  /** Columns with no width share what is left. */
  width?: number;
  align?: Align;
}

export interface Row {
  cells: Content[];
  /** Runs under the cells, across all columns. */
  below?: Content;
  /** A shaded line above the row, which names it and the rows after it. */
  group?: string;
}

interface TableOptions {
  /** Keeps the table on one page, if a page can hold it. */
  whole?: boolean;
  /** Sets the rows closer together. */
  tight?: boolean;
}

export const VERDICT_COLUMN: Column = { title: 'Result', width: VERDICT_WIDTH, align: 'right' };

export function figureColumn(title: string, width: number): Column {
  return { title, width, align: 'right' };
}

const GUTTER = 8;
const PADDING = 3;
/** A taller row is split between pages; moving it whole would leave too large a hole. */
const TALLEST_UNSPLIT = 200;
/** A table up to this tall is moved whole to the next page. */
const TALLEST_KEPT = 170;

interface Place {
  x: number;
  width: number;
  align?: Align;
}

/** Cells side by side. */
type Strip = { place: Place; lines: Line[] }[];

interface SetRow {
  groupTitle?: string;
  group: Line[];
  strips: Strip[];
  padding: number;
  height: number;
}

const INDENTED: Place = { x: PAGE.left + 10, width: TEXT_WIDTH - 10 };

/** Draws a table whose head is repeated on each page that it reaches. */
export function drawTable(flow: Flow, columns: Column[], rows: Row[], options: TableOptions = {}): void {
  if (rows.length === 0) return;
  const head = setHead(flow.pen, columns);
  const headHeight = headHeightOf(head);
  const body = setRows(flow.pen, columns, rows, options);
  const drawHead = (): void => {
    const box = flow.take(headHeight);
    drawStrip(flow.pen, head, box.y + 1);
    flow.pen.rule(box.y + box.height, headHeight > 0 ? 0.7 : 0.4, headHeight > 0 ? INK.soft : INK.rule);
  };
  let group: string | undefined;
  const turnPage = (): void => {
    flow.newPage();
    drawHead();
    if (group) drawGroup(flow, groupLines(flow.pen, `${group} (continued)`));
  };

  const needed = (row: SetRow): number => (row.height > TALLEST_UNSPLIT ? TALLEST_UNSPLIT / 4 : row.height);
  const whole = body.reduce((sum, row) => sum + row.height, headHeight);
  flow.keepTogether(body.slice(0, 2).reduce((sum, row) => sum + needed(row), headHeight));
  if (options.whole || whole <= TALLEST_KEPT) flow.keepTogether(whole);
  drawHead();
  for (const row of body) {
    if (row.groupTitle) group = undefined;
    if (needed(row) > flow.room) turnPage();
    group = row.groupTitle ?? group;
    drawRow(flow, row, turnPage);
  }
  flow.space(7);
}

/** The height of the head, and of each row. */
export function measureTable(
  pen: Pen,
  columns: Column[],
  rows: Row[],
  options: TableOptions = {},
): { head: number; rows: number[] } {
  return {
    head: headHeightOf(setHead(pen, columns)),
    rows: setRows(pen, columns, rows, options).map((row) => row.height),
  };
}

/** The rows under a shaded line that names them. */
export function grouped(group: string, rows: Row[]): Row[] {
  return rows.map((row, index) => (index === 0 ? { ...row, group } : row));
}

/** Labels with their values. One with no value is left out. */
export function drawFacts(
  flow: Flow,
  facts: [label: string, value: Content][],
  labelWidth = 104,
  options: TableOptions = {},
): void {
  const rows = facts.filter(([, value]) => value).map(([text, value]) => ({ cells: [{ text, style: LABEL }, value] }));
  drawTable(flow, [{ width: labelWidth }, {}], rows, options);
}

const LABEL: TextStyle = { ...TEXT.cell, colour: INK.soft };

function placesOf(columns: Column[]): Place[] {
  const taken = columns.reduce((sum, column) => sum + (column.width ?? 0), GUTTER * (columns.length - 1));
  const share = (TEXT_WIDTH - taken) / columns.filter((column) => column.width === undefined).length;
  let next = PAGE.left;
  return columns.map(({ width = share, align }) => {
    const x = next;
    next += width + GUTTER;
    return { x, width, align };
  });
}

function setStrip(pen: Pen, places: Place[], cells: Content[], style: TextStyle): Strip {
  return places.map((place, index) => ({ place, lines: linesOf(pen, cells[index], place.width, style, place.align) }));
}

function setHead(pen: Pen, columns: Column[]): Strip {
  const titles = columns.map((column) => column.title);
  return setStrip(pen, placesOf(columns), titles, TEXT.label);
}

function setRows(pen: Pen, columns: Column[], rows: Row[], { tight }: TableOptions): SetRow[] {
  const padding = tight ? PADDING / 2 : PADDING;
  const places = placesOf(columns);
  return rows.map((row) => {
    const group = groupLines(pen, row.group);
    const strips = [setStrip(pen, places, row.cells, TEXT.cell), setStrip(pen, [INDENTED], [row.below], TEXT.small)];
    const height = strips.reduce((sum, strip) => sum + stripHeight(strip), groupHeight(group) + 2 * padding);
    return { groupTitle: row.group, group, strips, padding, height };
  });
}

function stripHeight(strip: Strip): number {
  return Math.max(...strip.map((cell) => heightOf(cell.lines)));
}

function headHeightOf(head: Strip): number {
  return stripHeight(head) && stripHeight(head) + PADDING + 1;
}

function groupHeight(group: Line[]): number {
  return heightOf(group) && heightOf(group) + 4;
}

function drawStrip(pen: Pen, strip: Strip, y: number): void {
  for (const { place, lines } of strip) drawLines(pen, lines, place.x, y, place.width);
}

function groupLines(pen: Pen, title: string | undefined): Line[] {
  return linesOf(pen, title, TEXT_WIDTH - 2 * PADDING, TEXT.strong);
}

function drawGroup(flow: Flow, group: Line[]): void {
  if (group.length === 0) return;
  const box = flow.take(groupHeight(group));
  flow.pen.fill({ ...box, y: box.y + 0.35 }, INK.wash);
  drawLines(flow.pen, group, box.x + PADDING, box.y + 2, box.width);
}

function drawRow(flow: Flow, row: SetRow, turnPage: () => void): void {
  const { pen } = flow;
  drawGroup(flow, row.group);
  flow.take(row.padding);
  for (let rest of row.strips) {
    for (;;) {
      const [fitting, over] = splitStrip(rest, flow.room - row.padding);
      drawStrip(pen, fitting, flow.take(stripHeight(fitting)).y);
      if (stripHeight(over) === 0) break;
      turnPage();
      flow.take(row.padding);
      rest = over;
    }
  }
  const foot = flow.take(Math.min(row.padding, flow.room));
  pen.rule(foot.y + foot.height);
}

/** The lines of each cell that fit in `room`, and those that do not. */
function splitStrip(strip: Strip, room: number): [Strip, Strip] {
  const counts = strip.map(({ lines }) => {
    let used = 0;
    // The slack keeps a sum of the same heights in another order from splitting a row that was measured to fit.
    return lines.filter((line) => {
      used += line.height;
      return used <= room + 0.01;
    }).length;
  });
  return [
    strip.map((cell, index) => ({ ...cell, lines: cell.lines.slice(0, counts[index]) })),
    strip.map((cell, index) => ({ ...cell, lines: cell.lines.slice(counts[index]) })),
  ];
}
