import { IFC_2021 } from './ifc-2021.ts';
import type { RuleSet } from './rule-set.ts';
import { SAN_DIEGO_2017 } from './san-diego-2017.ts';

export const DEFAULT_RULES: RuleSet = SAN_DIEGO_2017;

export const BUILT_IN_RULES: readonly RuleSet[] = [SAN_DIEGO_2017, IFC_2021];

export function builtInRules(id: string): RuleSet | undefined {
  return BUILT_IN_RULES.find((rules) => rules.id === id.trim().toLowerCase());
}
