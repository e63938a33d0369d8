// How a floor from a grid file meets the floor of that name that an inspection has already.
import type { Area, Floor } from '../coverage-schema.ts';
import { labelOf } from './area.ts';

export function floorNamed(floors: readonly Floor[], name: string): Floor | undefined {
  return floors.find((floor) => floor.name.toLowerCase() === name.toLowerCase());
}

/** The file's tests, under the floor's name and plan. An area stays critical unless the file says that it is not. */
export function withLoaded(floor: Floor, { first, retest }: Floor): Floor {
  const known = floor.first;
  const critical = new Set(known.areas.filter((area) => area.critical).map(labelOf));
  const areas = first.areas.map((area): Area => {
    // The grids may differ in size, so an area goes by the one that holds its centre.
    const row = Math.ceil(((area.row - 0.5) * known.rows) / first.rows);
    const column = Math.ceil(((area.column - 0.5) * known.columns) / first.columns);
    return critical.has(labelOf({ row, column })) ? { ...area, critical: area.critical ?? true } : area;
  });
  return { ...floor, first: { ...first, areas }, retest };
}

/** Each floor merged with the file's floor of its name, and after them the floors that only the file has. */
export function withLoadedFloors(floors: readonly Floor[], loaded: readonly Floor[], merge = withLoaded): Floor[] {
  const merged = floors.map((floor) => {
    const match = floorNamed(loaded, floor.name);
    return match ? merge(floor, match) : floor;
  });
  return [...merged, ...loaded.filter(({ name }) => !floorNamed(floors, name))];
}
