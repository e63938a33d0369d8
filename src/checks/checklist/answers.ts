import type { ChecklistItem } from '../../rules/rule-set.ts';
import type { ChecklistAnswer } from '../checklist-schema.ts';
import type { Remark } from '../verdict.ts';

/** What an answer is held against, beyond its own item. */
export interface Circumstances {
  /** The inspection's day, as YYYY-MM-DD. */
  day: string;
  standbyHours: number;
  hasClassB: boolean;
  isAttached(file: string): boolean;
}

type Judge = (item: ChecklistItem, answer: ChecklistAnswer, circumstances: Circumstances) => Remark;

export const met = (seen: string): Remark => ({ verdict: 'pass', seen });
export const missed = (seen: string, next: string): Remark => ({ verdict: 'fail', seen, next });
export const unproven = (seen: string, next: string): Remark => ({ verdict: 'inconclusive', seen, next });

const BY_EVIDENCE: Record<ChecklistItem['evidence'], Judge> = {
  confirmation: judgeConfirmation,
  choice: judgeChoice,
  number: judgeNumber,
  date: judgeDate,
  photo: judgeAttachment,
  certificate: judgeAttachment,
  battery: judgeStandby,
};

export function judgeAnswer(item: ChecklistItem, answer: ChecklistAnswer, circumstances: Circumstances): Remark {
  if (answer.answer === 'no') return missed('Answered no.', 'Put it right, then answer again.');
  if (answer.answer === 'not-applicable') return judgeExemption(item, answer, circumstances);
  return BY_EVIDENCE[item.evidence](item, answer, circumstances);
}

function judgeExemption(item: ChecklistItem, answer: ChecklistAnswer, { hasClassB }: Circumstances): Remark {
  if (item.mayNotApply === 'without-class-b') {
    return hasClassB
      ? unproven('Marked as not applying, but the site has a Class B booster.', 'Answer it, with its evidence.')
      : met('Does not apply: no booster is of Class B.');
  }
  if (!item.mayNotApply) return unproven('Marked as not applying, but the rules always ask for it.', 'Answer it.');
  return answer.note?.trim()
    ? met('Does not apply, for the reason noted.')
    : unproven('Marked as not applying, with no reason.', 'Note why it does not apply.');
}

function judgeConfirmation(_: ChecklistItem, answer: ChecklistAnswer): Remark {
  return answer.answer === 'yes' ? met('Confirmed.') : unproven('Not answered.', 'Check it, and answer yes or no.');
}

function judgeChoice(item: ChecklistItem, answer: ChecklistAnswer): Remark {
  const choice = item.choices?.find(({ id }) => id === answer.choice);
  return choice ? met(`${choice.text}.`) : unproven('Not answered.', 'Choose the case that applies.');
}

function judgeNumber({ unit, min, max }: ChecklistItem, { number }: ChecklistAnswer): Remark {
  const amount = (value: number): string => (unit ? `${value} ${unit}` : String(value));
  if (number === undefined) return unproven('No figure was entered.', `Enter it${unit ? ` in ${unit}` : ''}.`);
  const bounds = [min !== undefined && `at least ${amount(min)}`, max !== undefined && `at most ${amount(max)}`];
  const required = bounds.filter(Boolean).join(' and ');
  const seen = `${amount(number)}${required && `; ${required} is required`}.`;
  return number >= (min ?? number) && number <= (max ?? number)
    ? met(seen)
    : missed(seen, 'Put it right and test again.');
}

function judgeDate(_: ChecklistItem, { date }: ChecklistAnswer, { day }: Circumstances): Remark {
  if (date === undefined) return unproven('No date was entered.', 'Enter the date.');
  return date <= day ? met(`On ${date}.`) : unproven(`${date} is after this inspection.`, 'Correct the date.');
}

function judgeAttachment(item: ChecklistItem, answer: ChecklistAnswer, { day, isAttached }: Circumstances): Remark {
  const { evidence } = item;
  const attached = (answer.files ?? []).filter(isAttached).length;
  if (answer.expires !== undefined && answer.expires < day) {
    return missed(`The ${evidence} expired on ${answer.expires}.`, 'Attach a current one.');
  }
  if (answer.answer !== 'yes') return unproven('Not answered.', `Answer yes or no, and attach the ${evidence}.`);
  if (attached === 0) return unproven(`Confirmed, but no ${evidence} is attached.`, `Attach the ${evidence}.`);
  const valid = answer.expires === undefined ? '' : `, valid until ${answer.expires}`;
  return met(`Confirmed, with ${attached > 1 ? `${attached} files` : `the ${evidence}`} attached${valid}.`);
}

function judgeStandby(_: ChecklistItem, answer: ChecklistAnswer, { standbyHours }: Circumstances): Remark {
  const against = (hours: number, source: string): Remark => {
    // The margin absorbs binary rounding (26.4 Ah at 1.1 A), and rounding down never prints 24 h for 23.96.
    const shown = Math.floor(hours * 10 + 1e-9) / 10;
    const seen = `${source} ${shown} h; ${standbyHours} h is required.`;
    return hours + 1e-9 >= standbyHours ? met(seen) : missed(seen, 'Add capacity or lower the load.');
  };
  if (answer.battery) {
    const { capacityAh, loadA } = answer.battery;
    return against(capacityAh / loadA, `${capacityAh} Ah at a load of ${loadA} A lasts`);
  }
  if (answer.number !== undefined && answer.note?.trim())
    return against(answer.number, 'The source noted is rated for');
  return unproven(
    'No run time can be worked out.',
    "Enter the batteries' capacity and the load; or, for a generator or UPS, its hours and a note of what it is.",
  );
}
