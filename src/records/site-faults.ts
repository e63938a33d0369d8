import type { z } from 'zod';
import { BdacheckError } from '../errors.ts';
import type { RuleSet } from '../rules/rule-set.ts';
import { contains } from '../spectrum/capture.ts';
import { formatFrequency, formatSpan } from '../spectrum/units.ts';
import { type Site, siteSchema } from './site.ts';

/** Field names, and positions in lists counted from 0. */
export type FieldPath = readonly PropertyKey[];

/** What is wrong with one field of a site. */
export class SiteFault extends BdacheckError {
  readonly path: FieldPath;

  constructor(path: FieldPath, cause: string) {
    const field = path.map((part) => (typeof part === 'number' ? ` ${part + 1}` : ` > ${String(part)}`)).join('');
    super('format', `${field.slice(' > '.length) || 'site'}: ${cause}.`);
    this.path = path;
  }
}

/** Checks a site that came from outside. */
export function parseSite(value: unknown): Site {
  const parsed = siteSchema.safeParse(value, { error: plainWords });
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw new SiteFault(issue?.path ?? [], issue?.message ?? 'it is not a site');
  }
  const site = parsed.data;
  refuseRepeats(site.amplifiers, 'id', ['amplifiers']);
  for (const [at, { bands }] of site.amplifiers.entries()) {
    refuseRepeats(bands, 'band', ['amplifiers', at, 'bands']);
    for (const [bandAt, { setGainDb, maxGainDb }] of bands.entries()) {
      if (setGainDb <= maxGainDb) continue;
      const cause = `${setGainDb} dB is over the maximum gain of ${maxGainDb} dB`;
      throw new SiteFault(['amplifiers', at, 'bands', bandAt, 'setGainDb'], cause);
    }
  }
  return site;
}

/** Refuses a band that the rule set lacks, and a test tone outside its band. */
export function checkSiteBands(site: Site, rules: RuleSet): void {
  for (const [at, { bands }] of site.amplifiers.entries()) {
    for (const [bandAt, { band: id, testFrequenciesHz = [] }] of bands.entries()) {
      const path = ['amplifiers', at, 'bands', bandAt];
      const band = rules.bands.find((candidate) => candidate.id === id);
      if (!band) {
        const known = rules.bands.map((candidate) => candidate.id).join(', ');
        throw new SiteFault([...path, 'band'], `"${id}" is not a band of ${rules.id}. Its bands are ${known}`);
      }
      const outside = testFrequenciesHz.find((hz) => !contains(band, hz));
      if (outside === undefined) continue;
      const cause = `${formatFrequency(outside)} is outside the ${band.name}, ${formatSpan(band)}`;
      throw new SiteFault([...path, 'testFrequenciesHz'], cause);
    }
  }
}

function refuseRepeats<Key extends string>(items: Record<Key, string>[], key: Key, path: FieldPath): void {
  const names = items.map((item) => item[key].toLowerCase());
  const at = names.findIndex((name, index) => names.indexOf(name) < index);
  if (at >= 0) throw new SiteFault([...path, at, key], `"${items[at]?.[key]}" is listed twice`);
}

function plainWords(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'it is missing';
  switch (issue.code) {
    case 'too_big':
      if (issue.origin === 'number') return `${issue.input} is too high; the most is ${issue.maximum}`;
      return `it has more than ${issue.maximum} ${issue.origin === 'string' ? 'characters' : 'entries'}`;
    case 'too_small':
      if (issue.origin !== 'number') return 'it is empty';
      return `${issue.input} is too low; it must be ${issue.inclusive ? 'at least' : 'over'} ${issue.minimum}`;
    case 'invalid_value':
      return `"${issue.input}" is none of ${issue.values.join(', ')}`;
    default:
      return undefined;
  }
}
