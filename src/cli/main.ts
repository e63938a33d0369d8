#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { BdacheckError, messageOf } from '../errors.ts';
import { packageVersion } from '../storage/package-files.ts';
import { COULD_NOT_RUN, printable } from './output.ts';

/** In the order that --help lists them. Each is a file in commands/, loaded only when it is needed. */
const COMMANDS = [
  'demo',
  'ui',
  'init',
  'inspect',
  'sweep',
  'info',
  'analyze',
  'convert',
  'gain',
  'coverage',
  'verify',
  'replay',
  'compare',
  'report',
  'archive',
  'key',
  'rules',
  'instruments',
  'simulate',
];

interface CommandFile {
  register(program: Command): void;
}

async function main(argv: string[]): Promise<void> {
  const program = new Command('bdacheck')
    .description('Tests public-safety signal boosters for oscillation, emissions and gain, and keeps signed records.')
    .version(packageVersion())
    .addHelpText(
      'after',
      '\nExit codes: 0 pass or done, 1 fail, 2 could not run, 3 inconclusive.\n\nExample:\n  bdacheck demo',
    )
    .exitOverride();
  const asked = COMMANDS.filter((name) => name === argv[2]);
  for (const name of asked.length > 0 ? asked : COMMANDS) {
    const file: CommandFile = await import(`./commands/${name}.ts`);
    file.register(program);
  }
  await program.parseAsync(argv);
}

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on('error', () => undefined);

try {
  await main(process.argv);
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : COULD_NOT_RUN;
  } else {
    const lead = error instanceof BdacheckError ? '' : 'Unexpected error (BDACHECK_DEBUG=1 shows where): ';
    console.error(`bdacheck: ${lead}${printable(messageOf(error))}`);
    if (process.env.BDACHECK_DEBUG) console.error(error);
    process.exitCode = COULD_NOT_RUN;
  }
}
