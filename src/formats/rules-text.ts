import { parse } from 'yaml';
import { z } from 'zod';
import { BdacheckError } from '../errors.ts';
import { type RuleSet, ruleSetSchema } from '../rules/rule-set.ts';

export function parseRules(bytes: Uint8Array, name: string): RuleSet {
  const parsed = ruleSetSchema.safeParse(parse(new TextDecoder().decode(bytes)));
  if (!parsed.success) throw new BdacheckError('format', `${name}: ${z.prettifyError(parsed.error)}`);
  return parsed.data;
}
