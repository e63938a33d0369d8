import type { Command } from 'commander';
import { warnIfOutOfService } from '../../procedures/service.ts';
import { defaultHome } from '../../storage/home.ts';
import { leadThrough } from '../inspect/menu.ts';
import { openDraft, type StartFlags } from '../inspect/open-draft.ts';
import { sign } from '../inspect/signing.ts';
import { Sitting } from '../inspect/sitting.ts';
import { Terminal } from '../inspect/terminal.ts';
import { untilInterrupted } from '../interrupt.ts';
import { example } from '../options.ts';
import { exitWith, say } from '../output.ts';
import { TRACE_IO_OPTION, traceFile } from '../trace-io.ts';

interface Flags extends StartFlags {
  analyzer?: string;
  generator?: string;
  analyzerDriver?: string;
  generatorDriver?: string;
  out?: string;
  traceIo?: string;
}

async function work(sitting: Sitting, flags: Flags): Promise<boolean> {
  const { site, kind, rules, simulated } = sitting.draft.inspection;
  if (flags.analyzer)
    await sitting.setInstrument('analyzer', { resource: flags.analyzer, driver: flags.analyzerDriver });
  if (flags.generator)
    await sitting.setInstrument('generator', { resource: flags.generator, driver: flags.generatorDriver });
  say(
    `${simulated ? 'SIMULATED ' : ''}${site.building.name}: ${kind} test under ${rules.id}`,
    'This test takes each booster off the air for a time. Notify the fire authority and the alarm monitor before you begin.',
  );
  return (await leadThrough(sitting)) === 'sign';
}

async function inspect(path: string, flags: Flags, signal: AbortSignal): Promise<void> {
  const home = defaultHome();
  const terminal = new Terminal(signal);
  let sitting: Sitting | undefined;
  try {
    sitting = new Sitting(await openDraft(home, path, flags, terminal), terminal, signal, traceFile(flags.traceIo));
    const signing = await work(sitting, flags);
    await sitting.close();
    terminal.close();
    if (signing) return await sign(sitting.draft, home, flags.out);
    say('Paused. Every finished step is saved; run the same command to carry on.');
    exitWith('inconclusive');
  } finally {
    await sitting?.close();
    terminal.close();
    if (sitting) warnIfOutOfService(sitting.draft.inspection, sitting.operator);
  }
}

export function register(program: Command): void {
  program
    .command('inspect')
    .description('lead through the whole test of a site, and sign its record')
    .argument('<site>', "a site file (see init), or the site's last record")
    .option('--analyzer <resource>', "the analyzer's address, in place of the site's")
    .option('--generator <resource>', 'the generator\'s address, "manual" or "analyzer"')
    .option('--analyzer-driver <id>', 'with --analyzer: override the driver that its identity picks')
    .option('--generator-driver <id>', 'with --generator: the same')
    .option('--previous <record>', "the site's last record (default: the latest in the archive)")
    .option('--acceptance', 'make this an acceptance test although the site has a record')
    .option('--correct <reason>', "reopen the site's last record, and sign a correction of it")
    .option('--restart', "throw away the site's unfinished inspection")
    .option('--out <folder>', 'also copy the signed record and its report here')
    .option(...TRACE_IO_OPTION)
    .addHelpText(
      'after',
      example('inspect site.yaml --analyzer 192.168.1.20 --generator manual --out .', 'inspect last-year.bdacheck.zip'),
    )
    .action((path: string, flags: Flags) => untilInterrupted((signal) => inspect(path, flags, signal)));
}
