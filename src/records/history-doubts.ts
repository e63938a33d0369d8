// What an inspection's own history makes unlikely, but not impossible. Each becomes a question of the checklist.
import type { Floor } from '../checks/coverage-schema.ts';
import { OWN_DEFAULT } from '../rules/federal.ts';
import type { ChecklistItem } from '../rules/rule-set.ts';
import type { Inspection } from './inspection.ts';

/** Two walks may agree on a few readings, or on a meter that is at its stop. Never on this many different ones. */
const TELLING_LEVELS = 5;

/** The downlink levels of a floor's first test, in reading order. */
export function levelsOf({ first }: Floor): number[] {
  return first.areas
    .toSorted((a, b) => a.row - b.row || a.column - b.column)
    .flatMap(({ downlinkDbm }) => downlinkDbm ?? []);
}

function question(id: string, clause: string, text: string): ChecklistItem {
  return { id: `site:${id}`, clause, text, evidence: 'confirmation', when: 'always' };
}

/** Last year's spreadsheet lies in the same folder as this year's. Practice has the same sample grids every time. */
function repeatedGrids({ floors, history, rules }: Inspection): ChecklistItem[] {
  const real = history.filter(({ simulated }) => !simulated);
  const earlier = new Set(real.flatMap(({ floorLevelsDbm = [] }) => floorLevelsDbm.map(String)));
  const repeats = (levels: number[]): boolean => new Set(levels).size >= TELLING_LEVELS && earlier.has(String(levels));
  const names = floors.flatMap((floor) => (repeats(levelsOf(floor)) ? floor.name : [])).join(', ');
  const text = `Each floor that has the very levels of an earlier inspection was walked again: ${names}`;
  return names ? [question(`walk of ${names}`, rules.coverage.clause, text)] : [];
}

/** A clock that is behind lets expired calibrations and certificates pass. It may also be the last record's that erred. */
function backwardClock({ startedAt, history }: Inspection): ChecklistItem[] {
  const [day, before] = [startedAt.slice(0, 10), history.at(-1)?.date.slice(0, 10)];
  const text = `This inspection's date, ${day}, is right, although the record before it is of ${before}`;
  return before && day < before ? [question('date', OWN_DEFAULT, text)] : [];
}

export function historyDoubtItems(inspection: Inspection): ChecklistItem[] {
  return [...repeatedGrids(inspection), ...backwardClock(inspection)];
}
