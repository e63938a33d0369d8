import { type Command, Option } from 'commander';
import { ANALYZER_DRIVERS, GENERATOR_DRIVERS } from '../../../instruments/drivers/catalog.ts';
import { warnIfOutOfService } from '../../procedures/service.ts';
import type { Inspection } from '../../records/inspection.ts';
import { defaultHome } from '../../storage/home.ts';
import { leadThrough } from '../inspect/menu.ts';
import { openDraft, type StartFlags } from '../inspect/open-draft.ts';
import { sign } from '../inspect/signing.ts';
import { Sitting } from '../inspect/sitting.ts';
import { Terminal } from '../inspect/terminal.ts';
import { untilInterrupted } from '../interrupt.ts';
import { example } from '../options.ts';
import { checkOutFolder } from '../out-paths.ts';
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

function introduction({ site, kind, rules, simulated, correction, history }: Inspection): string[] {
  const lastDay = correction ? undefined : history.at(-1)?.date.slice(0, 10);
  const what = `${correction ? 'correction of the ' : ''}${kind} test under ${rules.id}`;
  return [
    `${simulated ? 'SIMULATED ' : ''}${site.building.name}: ${what}${lastDay ? `, after the record of ${lastDay}` : ''}`,
    correction
      ? 'Everything in the record is kept. Repeat or change what was wrong, and sign.'
      : 'This test takes each booster off the air for a time. Notify the fire authority and the alarm monitor before you begin.',
  ];
}

async function inspect(path: string, flags: Flags, signal: AbortSignal): Promise<void> {
  if (flags.out) await checkOutFolder(flags.out);
  const traceIo = await traceFile(flags.traceIo);
  const home = defaultHome();
  const terminal = new Terminal(signal);
  let sitting: Sitting | undefined;
  try {
    sitting = new Sitting(await openDraft(home, path, flags, terminal), terminal, signal, traceIo);
    await sitting.setInstrument('analyzer', flags.analyzer, flags.analyzerDriver);
    await sitting.setInstrument('generator', flags.generator, flags.generatorDriver);
    say(...introduction(sitting.draft.inspection));
    const ending = await leadThrough(sitting);
    await sitting.close();
    if (ending === 'sign') return await sign(sitting.draft, home, terminal, flags.out);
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
    .option('--generator <resource>', 'the generator\'s address, "manual", "analyzer" or "none"')
    .addOption(
      new Option('--analyzer-driver <id>', "override the driver that the analyzer's identity picks").choices(
        ANALYZER_DRIVERS.map(({ id }) => id),
      ),
    )
    .addOption(
      new Option('--generator-driver <id>', 'the same for the generator').choices(
        GENERATOR_DRIVERS.map(({ id }) => id),
      ),
    )
    .option('--previous <record>', "the site's last record (default: the latest in the archive)")
    .addOption(
      new Option('--acceptance', 'make this an acceptance test although the site has a record').conflicts([
        'previous',
        'correct',
      ]),
    )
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
