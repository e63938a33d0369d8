import { withLoaded, withLoadedFloors } from '../../../src/checks/coverage/loaded.ts';
import type { Area, Floor, Grid } from '../../../src/checks/coverage-schema.ts';

export type Cell = Pick<Area, 'row' | 'column'>;

export function sameCell(a: Cell, b: Cell): boolean {
  return a.row === b.row && a.column === b.column;
}

export function areaAt(grid: Grid, cell: Cell): Area | undefined {
  return grid.areas.find((area) => sameCell(area, cell));
}

/** In reading order. */
export function cellsOf({ rows, columns }: Pick<Grid, 'rows' | 'columns'>): Cell[] {
  return Array.from({ length: rows * columns }, (_, at) => ({
    row: Math.floor(at / columns) + 1,
    column: (at % columns) + 1,
  }));
}

export function isTested(area: Area): boolean {
  return [area.talkTest, area.downlinkDbm, area.uplinkDbm, area.daq].some((value) => value !== undefined);
}

/** With no area, the cell lies outside the building. */
export function withArea(grid: Grid, cell: Cell, area: Area | undefined): Grid {
  return { ...grid, areas: cellsOf(grid).flatMap((at) => (sameCell(at, cell) ? area : areaAt(grid, at)) ?? []) };
}

/** The area that is tested after this one: the next in reading order, or this one if it is the last. */
export function nextArea(grid: Grid, cell: Cell): Cell {
  const later = cellsOf(grid).slice((cell.row - 1) * grid.columns + cell.column);
  return later.find((at) => areaAt(grid, at)) ?? cell;
}

/** The squarest grid of exactly this many areas, wider than it is tall. */
export function gridOf(areas: number): Grid {
  let rows = Math.floor(Math.sqrt(areas));
  while (areas % rows !== 0) rows--;
  const size = { rows, columns: Math.min(100, areas / rows) };
  return { ...size, areas: cellsOf(size) };
}

/** Refuses to cut off an area that has a result, since that could turn a failed floor into a pass. */
export function resized(grid: Grid, size: Pick<Grid, 'rows' | 'columns'>): Grid {
  const within = (cell: Cell, { rows, columns }: typeof size): boolean => cell.row <= rows && cell.column <= columns;
  const lost = grid.areas.find((area) => isTested(area) && !within(area, size));
  if (lost)
    throw new Error(`Row ${lost.row}, column ${lost.column} has a result and would be cut off. Clear it first.`);
  return { ...size, areas: cellsOf(size).flatMap((cell) => (within(cell, grid) ? (areaAt(grid, cell) ?? []) : cell)) };
}

/** Cuts each area into equal parts until there are enough, so the floor keeps its outline and its critical areas. */
export function finerGrid(first: Grid, areas: number): Grid {
  const parts = Math.ceil(areas / Math.max(1, first.areas.length));
  const [down, across] = first.rows < first.columns ? [parts, 1] : [1, parts];
  const size = { rows: first.rows * down, columns: first.columns * across };
  const inside = cellsOf(size).flatMap((cell) => {
    const whole = areaAt(first, { row: Math.ceil(cell.row / down), column: Math.ceil(cell.column / across) });
    return whole ? { ...cell, critical: whole.critical } : [];
  });
  return { ...size, areas: inside };
}

function filledIn(floor: Floor, imported: Floor): Floor {
  if (floor.first.areas.some(isTested)) {
    throw new Error(`Floor "${floor.name}" has results already. Remove or rename it, then import again.`);
  }
  return withLoaded(floor, imported);
}

/** A floor of the file fills in the floor of that name, which keeps its plan and its critical areas. No result is replaced. */
export function withImported(floors: Floor[], imported: Floor[]): Floor[] {
  return withLoadedFloors(floors, imported, filledIn);
}
