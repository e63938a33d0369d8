// The site lists no floors, so this is all that keeps one from dropping out of an inspection unnoticed.
import { judgeArea } from '../checks/coverage/area.ts';
import { floorNamed } from '../checks/coverage/loaded.ts';
import type { ChecklistItem } from '../rules/rule-set.ts';
import type { Inspection } from './inspection.ts';
import type { InspectionRecord } from './results.ts';

function missingFloors({ owedFloors = [], floors }: Inspection): string[] {
  return owedFloors.filter((name) => !floorNamed(floors, name));
}

/** Only the technician knows whether a floor was renamed, joined to another or pulled down. */
export function missingFloorItems(inspection: Inspection): ChecklistItem[] {
  const names = missingFloors(inspection).join(', ');
  if (!names) return [];
  return [
    {
      id: `site:floors without ${names}`,
      clause: inspection.rules.coverage.clause,
      text: `Each floor that is no longer listed was tested under another name: ${names}`,
      evidence: 'confirmation',
      when: 'always',
      mayNotApply: 'with-reason',
    },
  ];
}

/** What the next inspection owes: this record's floors, and those that it lacked without an answer. */
export function floorsOwedAfter(record: InspectionRecord): string[] {
  const [asked] = missingFloorItems(record);
  const answered = record.results.checklist.items.some(
    ({ id, remark }) => id === asked?.id && remark.verdict === 'pass',
  );
  return [...record.floors.map(({ name }) => name), ...(answered ? [] : missingFloors(record))];
}

/** A floor that is renamed is owed by its new name. One that is taken out with a failed area is owed from then on. */
export function followFloorEdit(before: Inspection, after: Inspection): Inspection {
  const owed = new Set(after.owedFloors);
  for (const [index, { name, first, retest }] of before.floors.entries()) {
    if (floorNamed(after.floors, name)) continue;
    const inItsPlace = after.floors.length === before.floors.length ? after.floors[index] : undefined;
    const areas = [...first.areas, ...(retest?.areas ?? [])];
    if (inItsPlace && !floorNamed(before.floors, inItsPlace.name)) {
      if (owed.delete(name)) owed.add(inItsPlace.name);
    } else if (areas.some((area) => judgeArea(area, before.rules.coverage).verdict === 'fail')) owed.add(name);
  }
  return owed.size > 0 ? { ...after, owedFloors: [...owed] } : after;
}
