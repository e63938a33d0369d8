import type { Area, Floor, Grid } from '../../src/checks/coverage-schema.ts';

const SOUND = { talkTest: 'pass', downlinkDbm: -80, uplinkDbm: -85 } as const;

/** What each mark of a picture stands for. A `-` lies outside the building. */
export const MARKS: Record<string, Omit<Area, 'row' | 'column'>> = {
  '.': SOUND,
  x: { ...SOUND, talkTest: 'fail' },
  d: { ...SOUND, downlinkDbm: -95.1 },
  u: { ...SOUND, uplinkDbm: -99 },
  q: { ...SOUND, daq: 2.9 },
  '=': { talkTest: 'pass', downlinkDbm: -95, uplinkDbm: -95, daq: 3 },
  t: { talkTest: 'pass' },
  c: { ...SOUND, critical: true },
  C: { ...SOUND, talkTest: 'fail', critical: true },
  l: { downlinkDbm: -80, uplinkDbm: -85 },
  '?': {},
};

/** A grid from a picture of it, with one word for each row. */
export function gridOf(picture: string): Grid {
  const words = picture.split(' ');
  const areas = words.flatMap((word, row) =>
    [...word].flatMap((mark, column) => (mark === '-' ? [] : [{ row: row + 1, column: column + 1, ...MARKS[mark] }])),
  );
  return { rows: words.length, columns: words[0]?.length ?? 1, areas };
}

export function floorOf(first: string, retest?: string): Floor {
  return { name: 'P1', first: gridOf(first), ...(retest !== undefined && { retest: gridOf(retest) }) };
}
