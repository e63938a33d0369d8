import type { Command } from 'commander';
import { loadRules } from '../../formats/rules-file.ts';
import { rulesToYaml } from '../../formats/rules-text.ts';
import { BUILT_IN_RULES, DEFAULT_RULES } from '../../rules/built-in.ts';
import { writeWhole } from '../../storage/files.ts';
import { example } from '../options.ts';
import { answer } from '../output.ts';

interface Options {
  out?: string;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('rules')
    .description('list the rule sets, or write one out to edit')
    .argument('[rules]', 'a built-in rule set, or a rule-set file to check and print')
    .option('--out <file>', 'write the rule set to this new file, as YAML')
    .option('--json', 'print one JSON object')
    .addHelpText('after', example('rules', 'rules san-diego-2017 --out our-city.yaml', 'rules our-city.yaml'))
    .action((idOrPath: string | undefined, options: Options) =>
      idOrPath === undefined && options.out === undefined ? list(options) : writeOut(idOrPath, options),
    );
}

function list(options: Options): void {
  const ruleSets = BUILT_IN_RULES.map(({ id, title, caution }) => ({
    id,
    title,
    caution,
    default: id === DEFAULT_RULES.id,
  }));
  answer(options, { ruleSets }, () => [
    ...ruleSets.flatMap((set) => [
      `${set.id}${set.default ? ' (the default)' : ''}`,
      `  ${set.title}`,
      `  ${set.caution}`,
    ]),
    '',
    `To make your own: bdacheck rules ${DEFAULT_RULES.id} --out our-city.yaml`,
  ]);
}

async function writeOut(idOrPath: string | undefined, options: Options): Promise<void> {
  const rules = await loadRules(idOrPath);
  const { out } = options;
  if (out === undefined) return answer(options, rules, () => [rulesToYaml(rules).trimEnd()]);
  await writeWhole(out, rulesToYaml(rules), { overwrite: false });
  answer(options, { rules: rules.id, out }, () => [
    `Wrote ${rules.id} to ${out}. Edit it, then name it with --rules or in a site file.`,
  ]);
}
