import { BdacheckError } from '../errors.ts';
import type { Band, RuleSet } from './rule-set.ts';

export function bandOf(rules: RuleSet, id: string): Band {
  const band = rules.bands.find((candidate) => candidate.id === id.trim().toLowerCase());
  if (band) return band;
  const known = rules.bands.map((candidate) => candidate.id).join(', ');
  throw new BdacheckError('usage', `"${id}" is not a band of ${rules.id}. Its bands are ${known}.`);
}
