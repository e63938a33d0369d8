import type { ChecklistItem, RuleSet } from '../rules/rule-set.ts';
import { type Circumstances, judgeAnswer } from './checklist/answers.ts';
import { type SiteFacts, siteItems } from './checklist/site-items.ts';
import type { Checklist, ChecklistResult } from './checklist-schema.ts';
import { worst } from './verdict.ts';

type InspectionKind = 'acceptance' | 'annual';

interface ChecklistInput extends SiteFacts {
  checklist: Checklist;
  rules: RuleSet;
  kind: InspectionKind;
  /** The inspection's date, or date and time, in ISO 8601. */
  date: string;
  /** The record's attachments. When given, a file that an answer names counts only if it is among them. */
  attachments?: readonly { file: string }[];
}

/** The items that a person answers at this kind of inspection. */
export function checklistItems(rules: RuleSet, kind: InspectionKind): ChecklistItem[] {
  return rules.checklist.filter((item) => item.when === 'always' || item.when === kind);
}

/** The rule set's items, then those that the site's data answers: certification, calibration, licence and class. */
export function judgeChecklist(input: ChecklistInput): ChecklistResult {
  const { checklist, rules, attachments } = input;
  const circumstances: Circumstances = {
    day: input.date.slice(0, 10),
    standbyHours: rules.standbyHours,
    hasClassB: input.amplifiers.some((amplifier) => amplifier.class === 'B'),
    isAttached: (file) => attachments?.some((attachment) => attachment.file === file) ?? true,
  };
  const answered = checklistItems(rules, input.kind).map((item) => ({
    id: item.id,
    clause: item.clause,
    text: item.text,
    remark: judgeAnswer(item, checklist.answers[item.id] ?? {}, circumstances),
  }));
  const items = [...answered, ...siteItems(input, rules, circumstances.day)].map((item) => ({
    ...item,
    remark: { ...item.remark, clause: item.clause },
  }));
  return { verdict: worst(items.map((item) => item.remark.verdict)), items };
}
