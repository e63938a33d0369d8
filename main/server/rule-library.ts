import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { BdacheckError } from '../../src/errors.ts';
import { loadRules } from '../../src/formats/rules-file.ts';
import { parseRules } from '../../src/formats/rules-text.ts';
import { BUILT_IN_RULES } from '../../src/rules/built-in.ts';
import type { RuleSet } from '../../src/rules/rule-set.ts';
import { writeWhole } from '../../src/storage/files.ts';
import { slugOf } from './names.ts';

const FOLDER = 'rules';

interface LibraryEntry {
  /** What a site names it by: a built-in's id, or the file's path under the home folder. */
  source: string;
  own: boolean;
  rules: RuleSet;
}

const rulesText = (rules: RuleSet): string => `${JSON.stringify(rules, null, 2)}\n`;

/** As it will be read back from its file, and refused for whatever its file would be. */
export function checkedRules(rules: RuleSet): RuleSet {
  return parseRules(new TextEncoder().encode(rulesText(rules)), 'The rule set');
}

/** The built-in rule sets and the user's own. Only these are ever loaded, whatever path a record may name. */
export async function ruleLibrary(home: string): Promise<LibraryEntry[]> {
  const entries = BUILT_IN_RULES.map((rules) => ({ source: rules.id, own: false, rules }));
  const names: string[] = await readdir(join(home, FOLDER)).catch(() => []);
  for (const source of names.filter((name) => name.endsWith('.json')).map((name) => `${FOLDER}/${name}`)) {
    const rules = await loadRules(source, home).catch(() => undefined);
    if (rules) entries.push({ source, own: true, rules });
  }
  return entries;
}

export async function libraryEntry(home: string, source: string): Promise<LibraryEntry> {
  const entry = (await ruleLibrary(home)).find((candidate) => candidate.source === source);
  if (entry) return entry;
  throw new BdacheckError('usage', `The rule set ${source} is missing or damaged.`);
}

export function saveRules(home: string, { source, rules }: LibraryEntry): Promise<void> {
  return writeWhole(join(home, source), rulesText(rules));
}

/** Adds a rule set unless the very same is there. It never replaces one, nor takes a built-in's id. */
export async function adoptRules(home: string, offered: RuleSet): Promise<LibraryEntry> {
  const library = await ruleLibrary(home);
  const content = (rules: RuleSet): unknown => JSON.parse(JSON.stringify({ ...rules, id: '' }));
  const same = library.find(({ rules }) => isDeepStrictEqual(content(rules), content(offered)));
  if (same) return same;

  const stem = slugOf(offered.id, 'own');
  const files: string[] = await readdir(join(home, FOLDER)).catch(() => []);
  const taken = (id: string): boolean => files.includes(`${id}.json`) || library.some(({ rules }) => rules.id === id);
  let id = stem;
  for (let copy = 2; taken(id); copy++) id = `${stem}-${copy}`;
  const entry = { source: `${FOLDER}/${id}.json`, own: true, rules: checkedRules({ ...offered, id }) };
  await saveRules(home, entry);
  return entry;
}
