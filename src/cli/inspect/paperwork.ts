import { basename } from 'node:path';
import { checklistItems } from '../../checks/checklist.ts';
import type { ChecklistAnswer } from '../../checks/checklist-schema.ts';
import { floorNamed, withLoaded } from '../../checks/coverage/loaded.ts';
import type { Floor } from '../../checks/coverage-schema.ts';
import { BdacheckError } from '../../errors.ts';
import { MAX_GRID_BYTES, parseGrid } from '../../formats/grid.ts';
import { checkImage } from '../../formats/image.ts';
import { amplifiersKnown, setNewBaseline } from '../../procedures/start.ts';
import type { Draft } from '../../records/draft.ts';
import { evaluate } from '../../records/evaluate.ts';
import { checklistRules } from '../../records/inspection.ts';
import { RECORD_LIMITS } from '../../records/seal/limits.ts';
import type { ChecklistItem } from '../../rules/rule-set.ts';
import { readWhole } from '../../storage/files.ts';
import { coverageLines } from '../coverage-text.ts';
import { say } from '../output.ts';
import type { Terminal } from './terminal.ts';

/** Attaches a picture or a PDF. A picture is checked, since the report draws it. */
async function attachFile(draft: Draft, path: string, pictureOnly: boolean): Promise<string> {
  const bytes = await readWhole(path, RECORD_LIMITS.fileBytes);
  const isPdf = new TextDecoder().decode(bytes.subarray(0, 5)) === '%PDF-';
  return draft.attach(
    basename(path),
    isPdf && !pictureOnly ? 'application/pdf' : checkImage(bytes, path).mediaType,
    bytes,
  );
}

async function askEvidence(draft: Draft, item: ChecklistItem, terminal: Terminal): Promise<ChecklistAnswer> {
  switch (item.evidence) {
    case 'confirmation':
      return {};
    case 'choice':
      return { choice: (await terminal.choose('Which applies?', item.choices ?? [], (choice) => choice.text)).id };
    case 'number':
      return { number: await terminal.number(`The figure${item.unit ? ` in ${item.unit}` : ''}`) };
    case 'date':
      return { date: await terminal.date('The date') };
    case 'battery':
      if (await terminal.yes('Is the secondary power a battery?')) {
        return {
          battery: {
            capacityAh: await terminal.number('Its capacity in Ah'),
            loadA: await terminal.number('The load in A'),
          },
        };
      }
      return { note: await terminal.words('What it is:'), number: await terminal.number('Its rated hours') };
    case 'photo':
    case 'certificate': {
      const path = await terminal.path(`The ${item.evidence} (PNG, JPEG${item.evidence === 'photo' ? '' : ' or PDF'})`);
      const files = path ? [await attachFile(draft, path, item.evidence === 'photo')] : [];
      return {
        files,
        expires:
          item.evidence === 'certificate' ? await terminal.date('When it expires, or Enter if it does not') : undefined,
      };
    }
  }
}

async function askItem(draft: Draft, item: ChecklistItem, terminal: Terminal): Promise<ChecklistAnswer | undefined> {
  say('', `${item.clause}: ${item.text}`);
  const keys = item.mayNotApply ? ['y', 'n', 'x', ''] : ['y', 'n', ''];
  const question = `y yes, n no, ${item.mayNotApply ? 'x does not apply, ' : ''}Enter later:`;
  const key = await terminal.until(
    question,
    (text) => keys.find((known) => known === text.toLowerCase().slice(0, 1)),
    'Give one of those.',
  );
  if (key === 'y') return { answer: 'yes', ...(await askEvidence(draft, item, terminal)) };
  if (key === 'x') return { answer: 'not-applicable', note: await terminal.words('Why not:') };
  return key === 'n' ? { answer: 'no' } : undefined;
}

/** Goes through the checklist items that have not passed, and saves each answer at once. */
export async function askChecklist(draft: Draft, terminal: Terminal): Promise<void> {
  const judged = evaluate(draft.inspection, draft.files).checklist.items;
  const passed = new Set(judged.filter((item) => item.remark.verdict === 'pass').map((item) => item.id));
  const open = checklistItems(checklistRules(draft.inspection), draft.inspection.kind).filter(
    (item) => !passed.has(item.id),
  );
  if (open.length === 0) say('Every question of the checklist is answered.');
  for (const item of open) {
    const answer = await askItem(draft, item, terminal);
    if (!answer) continue;
    await draft.update((inspection) => {
      const { checklist } = inspection;
      return { ...inspection, checklist: { ...checklist, answers: { ...checklist.answers, [item.id]: answer } } };
    });
  }
}

async function askShareAcceptance(draft: Draft, terminal: Terminal): Promise<void> {
  if (
    !(await terminal.yes(
      'A floor passes its grid but misses the share of areas with enough signal. Has the authority accepted that?',
    ))
  )
    return;
  const by = await terminal.words('Who accepted it:');
  const date = await terminal.date('On');
  if (!date) throw new BdacheckError('usage', 'The acceptance needs its date.');
  await draft.update((inspection) => ({
    ...inspection,
    checklist: { ...inspection.checklist, shareAcceptance: { by, date } },
  }));
}

/** Takes floors from a spreadsheet. A floor that is there already keeps its plan, and its other floors stay. */
export async function askGrid(draft: Draft, terminal: Terminal): Promise<void> {
  const path = await terminal.path('The grid, as a CSV file');
  const bytes = await readWhole(path, MAX_GRID_BYTES);
  const read = parseGrid(bytes, path);
  // Every grid that was loaded stays in the record, so that a floor that failed cannot be replaced without a trace.
  await draft.attach(basename(path), 'text/csv', bytes);
  await draft.update((inspection) => ({ ...inspection, floors: withFloors(inspection.floors, read) }));
  const { coverage } = evaluate(draft.inspection, draft.files);
  say(...coverageLines(draft.inspection.floors, coverage, draft.inspection.rules));
  const short = coverage.floors.some((floor) => floor.verdict === 'pass' && floor.signalShareMet === false);
  if (short && !draft.inspection.checklist.shareAcceptance) await askShareAcceptance(draft, terminal);
}

function withFloors(floors: Floor[], read: Floor[]): Floor[] {
  const updated = floors.map((floor) => {
    const loaded = floorNamed(read, floor.name);
    return loaded ? withLoaded(floor, loaded) : floor;
  });
  return [...updated, ...read.filter(({ name }) => !floorNamed(floors, name))];
}

export async function askFloorPlan(draft: Draft, terminal: Terminal): Promise<void> {
  if (draft.inspection.floors.length === 0)
    throw new BdacheckError('usage', 'Load the grid first, so that there are floors.');
  const { name } = await terminal.choose('Which floor?', draft.inspection.floors, (floor) => floor.name);
  const file = await attachFile(draft, await terminal.path('Its plan, a PNG or JPEG cropped to the grid'), true);
  const plan = { file, left: 0, top: 0, right: 1, bottom: 1 };
  await draft.update((inspection) => ({
    ...inspection,
    floors: inspection.floors.map((floor) => (floor.name === name ? { ...floor, plan } : floor)),
  }));
}

export async function askNewBaseline(draft: Draft, terminal: Terminal): Promise<void> {
  const amplifier = await terminal.choose(
    'Which amplifier was changed, replaced, added or removed on purpose?',
    amplifiersKnown(draft.inspection),
    String,
  );
  await setNewBaseline(draft, amplifier, await terminal.words('The reason, which you will sign:'));
}
