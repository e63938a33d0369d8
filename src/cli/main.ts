#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { BdacheckError, messageOf } from '../errors.ts';
import { fileError, systemCode } from '../storage/files.ts';
import { packageVersion } from '../storage/package-files.ts';
import { refuseEmptyValues } from './options.ts';
import { COULD_NOT_RUN, printable } from './output.ts';

interface CommandFile {
  register(program: Command): void;
}

/** In the order that --help lists them. Only the command that is run is loaded, which keeps the start quick. */
const COMMANDS = new Map<string, () => Promise<CommandFile>>([
  ['demo', () => import('./commands/demo.ts')],
  ['ui', () => import('./commands/ui.ts')],
  ['init', () => import('./commands/init.ts')],
  ['inspect', () => import('./commands/inspect.ts')],
  ['sweep', () => import('./commands/sweep.ts')],
  ['info', () => import('./commands/info.ts')],
  ['analyze', () => import('./commands/analyze.ts')],
  ['convert', () => import('./commands/convert.ts')],
  ['gain', () => import('./commands/gain.ts')],
  ['coverage', () => import('./commands/coverage.ts')],
  ['verify', () => import('./commands/verify.ts')],
  ['replay', () => import('./commands/replay.ts')],
  ['compare', () => import('./commands/compare.ts')],
  ['report', () => import('./commands/report.ts')],
  ['archive', () => import('./commands/archive.ts')],
  ['key', () => import('./commands/key.ts')],
  ['rules', () => import('./commands/rules.ts')],
  ['instruments', () => import('./commands/instruments.ts')],
  ['simulate', () => import('./commands/simulate.ts')],
]);

async function main(argv: string[]): Promise<void> {
  const program = new Command('bdacheck')
    .description('Tests public-safety signal boosters for oscillation, emissions and gain, and keeps signed records.')
    .version(packageVersion())
    .addHelpText(
      'after',
      '\nExit codes: 0 pass or done, 1 fail, 2 could not run, 3 inconclusive.\n\nExample:\n  bdacheck demo',
    )
    .hook('preAction', (_, command) => refuseEmptyValues(command))
    .exitOverride();
  const asked = COMMANDS.get(argv[2] ?? '');
  for (const load of asked ? [asked] : COMMANDS.values()) (await load()).register(program);
  await program.parseAsync(argv);
}

// An answer that nobody got must not exit as a pass. The command goes on to its end, since it may have RF to switch off.
process.stdout.on('error', () => undefined);
process.stdout.once('error', (error) => {
  const cause = systemCode(error) === 'EPIPE' ? 'its reader has closed it' : error;
  console.error(`bdacheck: ${fileError('write', 'the standard output', cause).message}`);
  process.once('exit', () => {
    process.exitCode = COULD_NOT_RUN;
  });
});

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
