import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Command } from 'commander';
import { BdacheckError } from '../../errors.ts';
import { rulesToYaml } from '../../formats/rules-text.ts';
import { exampleSite } from '../../records/example-site.ts';
import { headingOf } from '../../records/heading.ts';
import { readRecord } from '../../records/seal/open.ts';
import { siteToYaml } from '../../records/site-file-writer.ts';
import { builtInRules } from '../../rules/built-in.ts';
import type { RuleSet } from '../../rules/rule-set.ts';
import { writeWhole } from '../../storage/files.ts';
import { example } from '../options.ts';
import { say } from '../output.ts';
import { chosenTrust, headingLines, type TrustOptions, testText, trustOption, verdictText } from '../record-text.ts';

const HOW_TO_EDIT = 'Indent with spaces. A blank field is left out. Put text in quotes if it has a colon or a # in it.';

export function register(program: Command): void {
  program
    .command('init')
    .description('write a site file to edit: a commented example, or the site of an earlier record')
    .argument('[file]', 'the file to write, which must not exist', 'site.yaml')
    .option('--from <record>', "start from this record's site")
    .addOption(trustOption())
    .addHelpText('after', example('init harbor-tower.yaml', 'init --from last-year.bdacheck.zip'))
    .action(async (path: string, options: TrustOptions & { from?: string }) => {
      if (existsSync(path)) throw new BdacheckError('file', `${path} exists already, and is not overwritten.`);
      await (options.from === undefined ? writeExample(path) : writeFromRecord(path, options.from, options));
    });
}

async function writeExample(path: string): Promise<void> {
  const introduction = [
    "A site for bdacheck. Every figure is an example: put in your amplifier's own and your own pads before you test.",
    HOW_TO_EDIT,
  ];
  await writeWhole(path, siteToYaml(exampleSite(), introduction.join('\n')), { overwrite: false });
  say(`Wrote ${path}. Fill it in with a text editor, and then:`, `  bdacheck inspect "${path}"`);
}

async function writeFromRecord(path: string, from: string, options: TrustOptions): Promise<void> {
  const opened = await readRecord(from, await chosenTrust(options));
  const heading = headingOf(opened);
  const review = 'Bring the technician, the instruments and their calibration dates up to date.';
  const introduction = [
    `A site for bdacheck, from the ${testText(heading)}: ${verdictText(heading)}.`,
    review,
    HOW_TO_EDIT,
  ];
  const site = { ...opened.record.site, rules: await rulesFor(path, opened.record.rules, opened.record.site.rules) };
  await writeWhole(path, siteToYaml(site, introduction.join('\n')), { overwrite: false });
  say(
    ...headingLines(heading),
    '',
    `Wrote ${path}. ${review} Then:`,
    `  bdacheck inspect "${path}" --previous "${from}"`,
  );
}

/** A rule set of the user's own is in the record alone, so it is written out beside the site file. */
async function rulesFor(sitePath: string, applied: RuleSet, named: string): Promise<string> {
  const builtIn = builtInRules(applied.id);
  if (builtIn && (builtInRules(named) === builtIn || isDeepStrictEqual(builtIn, applied))) return builtIn.id;
  const name = `${basename(sitePath, extname(sitePath))}.rules.yaml`;
  await writeWhole(join(dirname(sitePath), name), rulesToYaml(applied), { overwrite: false });
  return name;
}
