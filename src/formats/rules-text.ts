// A rule set as a YAML (or JSON) file that people edit.
import { isDeepStrictEqual } from 'node:util';
import { Document, isMap, isNode, isScalar, LineCounter, parseDocument, visit } from 'yaml';
import type { z } from 'zod';
import { BdacheckError, messageOf } from '../errors.ts';
import { BUILT_IN_RULES, builtInRules } from '../rules/built-in.ts';
import { ruleFaults } from '../rules/consistency.ts';
import { type RuleSet, ruleSetSchema } from '../rules/rule-set.ts';
import { formatFrequency, parseFrequency } from '../spectrum/units.ts';
import { decodeText } from './text.ts';

const FORMAT_VERSION = 1;

const HEADER = ` A bdacheck rule set. Give it an id and a title of your own, edit it, and name the file in --rules or in a site file.
 Frequencies take a unit, such as 851 MHz. docs/rules.md explains every field.`;

const COMMENTS: Partial<Record<keyof RuleSet, string>> = {
  code: 'The code that the statement of compliance names.',
  bands: 'To add a band, copy one. rasterHz is the step between channels, counted from startHz.',
  limits: 'Emission limits, in dBm (dB for a noise figure). force is must or advice; plane is port, erp or eirp.',
  boosters: 'classes: [A] allows only channelised boosters.',
  oscillation: 'How long to watch a band, and the bounds on the margin that is estimated from ripple.',
  gain: 'The drift allowed against the acceptance test. Add maxUplinkDb or maxDownlinkDb to cap the gain.',
  isolation: 'force is must or advice; from is working-gain or maximum-gain.',
  coverage: 'Also understood: minDownlinkDbm, minUplinkDbm, minDaq, criticalPercent and signalShare.',
  standbyHours: 'How long secondary power must last.',
  checklist: 'evidence is confirmation, choice, number, date, photo, certificate or battery.',
  clauses: "What the checks of the site's own data cite.",
};

export function rulesToYaml(rules: RuleSet): string {
  const document = new Document({ formatVersion: FORMAT_VERSION, ...rules }, { aliasDuplicateObjects: false });
  document.commentBefore = HEADER;
  visit(document, {
    Pair(_, { key, value }, path) {
      if (!isScalar(key)) return;
      if (isScalar(value) && String(key.value).endsWith('Hz')) value.value = exactFrequency(Number(value.value));
      const comment = path.length === 2 ? COMMENTS[key.value as keyof RuleSet] : undefined;
      if (comment) Object.assign(key, { commentBefore: ` ${comment}`, spaceBefore: true });
    },
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

function exactFrequency(hz: number): string | number {
  return parseFrequency(formatFrequency(hz)) === hz ? formatFrequency(hz) : hz;
}

export function parseRules(bytes: Uint8Array, name: string): RuleSet {
  const lines = new LineCounter();
  const document = parseDocument(decodeText(bytes, name, 'a rule set').replace(/\p{Zs}/gu, ' '), {
    lineCounter: lines,
    prettyErrors: false,
    logLevel: 'error',
  });
  const refuse = (offset: number, cause: string): never => {
    throw new BdacheckError('format', `${name}, line ${lines.linePos(offset).line}: ${cause}.`);
  };
  const refuseField = (path: readonly PropertyKey[], cause: string): never =>
    refuse(offsetOf(document, path), `${path.join('.')}: ${cause}`);

  const [error] = document.errors;
  if (error) refuse(error.pos[0], `it is not valid YAML (${error.message})`);
  if (!isMap(document.contents) || !document.has('bands')) {
    throw new BdacheckError(
      'format',
      `${name} is not a rule set. \`bdacheck rules san-diego-2017 --out FILE\` writes one to edit.`,
    );
  }
  if (Number(document.get('formatVersion') ?? FORMAT_VERSION) !== FORMAT_VERSION) {
    refuseField(['formatVersion'], `this bdacheck reads version ${FORMAT_VERSION}. Update it`);
  }
  readTypedNumbers(document, refuse);

  const { formatVersion: _, ...content } = contentOf(document, name);
  const parsed = ruleSetSchema.safeParse(content, { reportInput: true });
  if (!parsed.success) return refuseField(...explained(parsed.error.issues));
  const [fault] = ruleFaults(parsed.data);
  if (fault) refuseField(fault.path, fault.cause);
  return namedTruly(parsed.data);
}

/** Reads `851 MHz`, and the dash that a word processor makes of a minus sign. */
function readTypedNumbers(document: Document, refuse: (offset: number, cause: string) => never): void {
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || !isScalar(value) || typeof value.value !== 'string') return;
      const text = value.value;
      if (/^[−–]\d+(\.\d+)?$/.test(text)) value.value = -Number(text.slice(1));
      if (!String(key.value).endsWith('Hz')) return;
      try {
        value.value = parseFrequency(text);
      } catch (error) {
        refuse(value.range?.[0] ?? 0, messageOf(error).replace(/\.$/, ''));
      }
    },
  });
}

function contentOf(document: Document, name: string): Record<string, unknown> {
  try {
    return document.toJS();
  } catch (error) {
    throw new BdacheckError('format', `${name} is not valid YAML (${messageOf(error)}).`);
  }
}

/** A misspelt field is also a missing one, and the spelling is the cause. */
function explained(issues: z.core.$ZodIssue[]): [path: PropertyKey[], cause: string] {
  const unknown = issues.find((issue) => issue.code === 'unrecognized_keys');
  if (unknown) return [[...unknown.path, ...unknown.keys.slice(0, 1)], 'there is no such field'];
  const [issue] = issues as [z.core.$ZodIssue];
  return [issue.path, issue.input === undefined ? 'it is missing' : issue.message];
}

/** Where a field is, or the nearest one around it. */
function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  if (path.length === 0) return 0;
  const node = document.getIn(path, true);
  return isNode(node) && node.range ? node.range[0] : offsetOf(document, path.slice(0, -1));
}

/** A report must not cite a built-in set, by id or by title, for limits that someone has changed. */
function namedTruly(rules: RuleSet): RuleSet {
  if (BUILT_IN_RULES.some((original) => isDeepStrictEqual(rules, original))) return rules;
  const id = builtInRules(rules.id) ? `${rules.id}-edited` : rules.id;
  const borrowed = BUILT_IN_RULES.some((original) => original.title === rules.title);
  return { ...rules, id, title: borrowed ? `${rules.title}, as edited` : rules.title };
}
