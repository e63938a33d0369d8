import { checklistItems } from '../../checks/checklist.ts';
import type { ChecklistAnswer } from '../../checks/checklist-schema.ts';
import type { Remark } from '../../checks/verdict.ts';
import { BdacheckError } from '../../errors.ts';
import type { Draft } from '../../records/draft.ts';
import { checklistOf } from '../../records/evaluate.ts';
import { checklistRules, type Inspection } from '../../records/inspection.ts';
import type { ChecklistItem } from '../../rules/rule-set.ts';
import { remarkLine, say } from '../output.ts';
import { readYesOrNo } from './answers.ts';
import { attachFile } from './attach-file.ts';
import type { Terminal } from './terminal.ts';

async function askStandby(terminal: Terminal): Promise<ChecklistAnswer> {
  if (!(await terminal.yes('Is the secondary power a battery?'))) {
    return { note: await terminal.words('What it is:'), number: await terminal.number('Its rated time', 'h') };
  }
  const capacityAh = await terminal.number('Its capacity', 'Ah');
  return { battery: { capacityAh, loadA: await terminal.number('The load', 'A') } };
}

async function askEvidence(draft: Draft, item: ChecklistItem, terminal: Terminal): Promise<ChecklistAnswer> {
  const askFiles = async (question: string, pictureOnly: boolean): Promise<string[]> => {
    const path = await terminal.optionalPath(`${question}, or Enter to add it later`);
    return path ? [await attachFile(draft, path, pictureOnly)] : [];
  };
  switch (item.evidence) {
    case 'confirmation':
      return {};
    case 'choice':
      return { choice: (await terminal.choose('Which applies?', item.choices ?? [], (choice) => choice.text)).id };
    case 'number':
      return { number: await terminal.number('The figure', item.unit ?? '') };
    case 'date':
      return { date: await terminal.date('The date') };
    case 'battery':
      return askStandby(terminal);
    case 'photo':
      return { files: await askFiles('The photo (PNG or JPEG)', true) };
    case 'certificate':
      return {
        files: await askFiles('The certificate (PNG, JPEG or PDF)', false),
        expires: await terminal.date('When it expires, or Enter if it does not'),
      };
  }
}

function readAnswer(text: string, { mayNotApply }: ChecklistItem): ChecklistAnswer['answer'] | 'later' {
  if (text === '') return 'later';
  if (/^(x|n\/?a)$/i.test(text)) return mayNotApply ? 'not-applicable' : undefined;
  const yes = readYesOrNo(text);
  return yes === undefined ? undefined : yes ? 'yes' : 'no';
}

async function askAnswer(draft: Draft, item: ChecklistItem, terminal: Terminal): Promise<ChecklistAnswer | undefined> {
  const question = `y yes, n no, ${item.mayNotApply ? 'x does not apply, ' : ''}Enter next, q menu:`;
  const answer = await terminal.until(question, (text) => readAnswer(text, item), 'Give one of those.');
  if (answer === 'later') return undefined;
  if (answer === 'yes') return { answer, ...(await askEvidence(draft, item, terminal)) };
  return answer === 'no' ? { answer } : { answer, note: await terminal.words('Why not:') };
}

function standingOf(inspection: Inspection, { id }: ChecklistItem): Remark | undefined {
  return checklistOf(inspection).items.find((judged) => judged.id === id)?.remark;
}

async function askItem(draft: Draft, item: ChecklistItem, terminal: Terminal): Promise<void> {
  const before = draft.inspection.checklist.answers[item.id] && standingOf(draft.inspection, item);
  say('', `${item.clause}: ${item.text}`, ...(before ? [remarkLine(before)] : []));
  try {
    const answer = await askAnswer(draft, item, terminal);
    if (!answer) return;
    await draft.update((inspection) => {
      const { checklist } = inspection;
      return { ...inspection, checklist: { ...checklist, answers: { ...checklist.answers, [item.id]: answer } } };
    });
  } catch (error) {
    if (!(error instanceof BdacheckError) || error.code === 'stopped') throw error;
    terminal.warn(error.message);
    return askItem(draft, item, terminal);
  }
  const after = standingOf(draft.inspection, item);
  if (after && after.verdict !== 'pass') say(remarkLine(after));
}

function questionsOf(inspection: Inspection): ChecklistItem[] {
  return checklistItems(checklistRules(inspection), inspection.kind);
}

/** The checklist's questions that have not passed. */
function openQuestions(inspection: Inspection): ChecklistItem[] {
  return questionsOf(inspection).filter((item) => standingOf(inspection, item)?.verdict !== 'pass');
}

/** Goes through the checklist, and saves each answer at once. A yes that was given by mistake can be taken back. */
export async function askChecklist(draft: Draft, terminal: Terminal): Promise<void> {
  const [all, open] = [questionsOf(draft.inspection), openQuestions(draft.inspection)];
  const again =
    open.length < all.length &&
    (await terminal.yes(`${all.length - open.length} of ${all.length} answers have passed. Go through those too?`));
  for (const item of again ? all : open) await askItem(draft, item, terminal);
}
