import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { BdacheckError } from '../errors.ts';
import { BUILT_IN_RULES, builtInRules, DEFAULT_RULES } from '../rules/built-in.ts';
import type { RuleSet } from '../rules/rule-set.ts';
import { readWhole } from '../storage/files.ts';

const MAX_BYTES = 2 ** 20;

/** A built-in rule set by its id, or the user's own from a YAML or JSON file. A relative path starts at `baseFolder`. */
export async function loadRules(idOrPath?: string, baseFolder = '.'): Promise<RuleSet> {
  if (idOrPath === undefined) return DEFAULT_RULES;
  const builtIn = builtInRules(idOrPath);
  if (builtIn) return builtIn;

  const path = resolve(baseFolder, idOrPath);
  if (!existsSync(path)) {
    const ids = BUILT_IN_RULES.map((rules) => rules.id).join(', ');
    throw new BdacheckError('usage', `"${idOrPath}" is neither a built-in rule set (${ids}) nor a file.`);
  }
  // Loaded late: the YAML and schema libraries would double the start-up time of every command.
  const { parseRules } = await import('./rules-text.ts');
  return parseRules(await readWhole(path, MAX_BYTES), idOrPath);
}
