import { basename } from 'node:path';
import { withLoadedFloors } from '../../checks/coverage/loaded.ts';
import { inspectedCoverage, owesAcceptance, shortFloors } from '../../checks/coverage/share.ts';
import { judgeCoverage } from '../../checks/coverage.ts';
import { BdacheckError } from '../../errors.ts';
import { MAX_GRID_BYTES, parseGrid } from '../../formats/grid.ts';
import type { Draft } from '../../records/draft.ts';
import { readWhole } from '../../storage/files.ts';
import { coverageLines } from '../coverage-text.ts';
import { say } from '../output.ts';
import { attachFile } from './attach-file.ts';
import type { Terminal } from './terminal.ts';

async function askShareAcceptance(draft: Draft, floors: string[], terminal: Terminal): Promise<void> {
  const short = `Too few areas have enough signal on ${floors.join(', ')}, although the grid rule is met.`;
  if (!(await terminal.yes(`${short} Has the authority accepted that?`))) return;
  const by = await terminal.words('Who accepted it:');
  const date = await terminal.date('On');
  if (!date) throw new BdacheckError('usage', 'The acceptance needs its date.');
  await draft.update((inspection) => ({
    ...inspection,
    checklist: { ...inspection.checklist, shareAcceptance: { by, date, floors } },
  }));
}

/** Takes floors from a spreadsheet. A floor that is there already keeps its plan, and its other floors stay. */
export async function askGrid(draft: Draft, terminal: Terminal): Promise<void> {
  const path = await terminal.path('The grid, as a CSV file (`bdacheck coverage --help` names its columns)');
  const bytes = await readWhole(path, MAX_GRID_BYTES);
  const read = parseGrid(bytes, path);
  // Every grid that was loaded stays in the record, so that a floor that failed cannot be replaced without a trace.
  await draft.attach(basename(path), 'text/csv', bytes);
  await draft.update((inspection) => ({ ...inspection, floors: withLoadedFloors(inspection.floors, read) }));
  const { floors, checklist, rules } = draft.inspection;
  say(...coverageLines(floors, inspectedCoverage(draft.inspection, rules), rules));
  const passed = judgeCoverage(floors, rules).floors.filter(({ verdict }) => verdict === 'pass');
  if (passed.some((floor) => owesAcceptance(floor, checklist)))
    await askShareAcceptance(draft, shortFloors({ floors: passed }), terminal);
}

/** For a floor from last year that has another name in this year's file, or is gone. The checklist then asks which. */
export async function askToRemoveFloor(draft: Draft, terminal: Terminal): Promise<void> {
  const { name } = await terminal.choose('Which floor?', draft.inspection.floors, (floor) => floor.name);
  if (!(await terminal.yes(`Remove ${name}, with its areas and their results?`))) return;
  await draft.update((inspection) => ({
    ...inspection,
    floors: inspection.floors.filter((floor) => floor.name !== name),
  }));
}

export async function askFloorPlan(draft: Draft, terminal: Terminal): Promise<void> {
  const { name } = await terminal.choose('Which floor?', draft.inspection.floors, (floor) => floor.name);
  const file = await attachFile(draft, await terminal.path('Its plan, a PNG or JPEG cropped to the grid'), true);
  const plan = { file, left: 0, top: 0, right: 1, bottom: 1 };
  await draft.update((inspection) => ({
    ...inspection,
    floors: inspection.floors.map((floor) => (floor.name === name ? { ...floor, plan } : floor)),
  }));
}
