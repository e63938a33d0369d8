import type { Command } from 'commander';
import { example } from './options.ts';

/** Gives a way to add subcommands that each have --json and an example. `byDefault` runs when none is named. */
export function subcommandsOf(
  parent: Command,
  byDefault: string,
): (usage: string, description: string, sample: string) => Command {
  // A misspelt subcommand goes to the default one, whose error alone would not tell what is wrong.
  parent.showHelpAfterError(`\`bdacheck ${parent.name()} --help\` lists what it can do.`);
  return (usage, description, sample) =>
    parent
      .command(usage, { isDefault: usage === byDefault })
      .description(description)
      .option('--json', 'print one JSON object')
      .addHelpText('after', example(`${parent.name()} ${sample}`));
}
