import type { Floor, FloorResult, Grid, GridResult } from '../coverage-schema.ts';

export interface FloorTest {
  /** Empty for a floor that was tested once. */
  title: '' | 'first test' | 'retest';
  grid: Grid;
  result: GridResult;
}

/** A floor's one or two tests, each with its result. */
export function testsOf(floor: Floor, result: FloorResult): FloorTest[] {
  if (!floor.retest || !result.retest) return [{ title: '', grid: floor.first, result: result.first }];
  return [
    { title: 'first test', grid: floor.first, result: result.first },
    { title: 'retest', grid: floor.retest, result: result.retest },
  ];
}

/** Such as `no uplink level in 18 of 20 areas`, for each kind of reading that has blanks. */
export function blanksIn({ areas }: Grid): string[] {
  const kinds = { downlinkDbm: 'downlink level', uplinkDbm: 'uplink level', daq: 'DAQ' } as const;
  return (Object.keys(kinds) as (keyof typeof kinds)[]).flatMap((key) => {
    const blank = areas.filter((area) => area[key] === undefined).length;
    return blank > 0 ? [`no ${kinds[key]} in ${blank} of ${areas.length} areas`] : [];
  });
}
