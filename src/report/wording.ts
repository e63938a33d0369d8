// How the report writes figures, dates and remarks, the same way on every page.
import type { GainMethod } from '../checks/gain-schema.ts';
import { type Remark, remarkText } from '../checks/verdict.ts';
import { type Inspection, lastAttempt, type Step } from '../records/inspection.ts';
import { rounded } from '../spectrum/units.ts';
import { type Content, small, styled } from './layout/content.ts';
import { INK, TEXT } from './layout/style.ts';

/** Stands where there is no value. */
export const BLANK = '–';

export const METHOD_NAMES: Record<GainMethod, string> = {
  substitution: 'Substitution',
  'two-captures': 'Two captures',
  response: 'Swept response',
  typed: 'Typed in',
};

export function tenths(value: number | null | undefined): string {
  return value === null || value === undefined ? BLANK : rounded(value, 1).toFixed(1);
}

/** `70.0 to 80.2`, or one figure if they are the same. */
export function rangeOf(values: number[], format: (value: number) => string = tenths): string {
  const [least, most] = [format(Math.min(...values)), format(Math.max(...values))];
  return least === most ? least : `${least} to ${most}`;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function dayOf(isoTime: string): string {
  return isoTime.slice(0, 10);
}

export function minuteOf(isoTime: string): string {
  return `${dayOf(isoTime)} ${isoTime.slice(11, 16)}`;
}

export function joined(parts: (string | false | null | undefined)[], separator = ' · '): string {
  return parts.filter(Boolean).join(separator);
}

/** Keeps a figure with its unit when a line is broken. */
export function unbroken(text: string): string {
  return text.replaceAll(' ', '\u00a0');
}

/** Remarks in small print, with those that count against the result in full black. */
export function remarkLines(remarks: readonly Remark[]): Content[] {
  return remarks.map((remark) => {
    if (remark.verdict === 'pass') return small(remarkText(remark));
    if (remark.verdict === 'note') return small(`Note: ${remarkText(remark)}`);
    const lead = remark.verdict === 'fail' ? 'Failed' : 'Inconclusive';
    return styled(`${lead}: ${remarkText(remark)}`, { ...TEXT.small, colour: INK.text });
  });
}

/** Says where a result came from when bdacheck did not measure it, or why there is none. */
export function provenance(inspection: Inspection, step: Step): string | undefined {
  const attempt = lastAttempt(inspection, step);
  if (!attempt) return 'Not done.';
  if (attempt.how === 'measured') return undefined;
  const lead = { skipped: 'Skipped', typed: 'Typed in by the technician', imported: 'Imported from saved files' };
  return sentence(joined([lead[attempt.how], attempt.reason], ': '));
}

export function sentence(text: string): string {
  return /[.!?]$/.test(text.trim()) ? text : `${text.trim()}.`;
}
