import type { Command } from 'commander';
import type { DiagnosisStep } from '../../../instruments/diagnosis.ts';
import { BdacheckError } from '../../errors.ts';
import { untilInterrupted } from '../interrupt.ts';
import { example } from '../options.ts';
import { answer, COULD_NOT_RUN, say, table } from '../output.ts';
import { TRACE_IO_OPTION, traceFile } from '../trace-io.ts';

interface Options {
  lan?: boolean;
  traceIo?: string;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('instruments')
    .description('list the instruments that are attached, or try the connection to one step by step')
    .argument('[resource]', 'the address, serial port or VISA resource string to try')
    .option('--lan', 'also search the local networks by mDNS')
    .option(...TRACE_IO_OPTION)
    .option('--json', 'print one JSON object')
    .addHelpText('after', example('instruments', 'instruments --lan', 'instruments 192.168.1.20 --trace-io io.log'))
    .action((resource: string | undefined, options: Options) =>
      untilInterrupted((signal) =>
        resource === undefined ? list(options, signal) : tryOut(resource, options, signal),
      ),
    );
}

async function list(options: Options, signal: AbortSignal): Promise<void> {
  if (options.traceIo) throw new BdacheckError('usage', '--trace-io needs a resource: a list sends no commands.');
  const { listAttached, searchLan } = await import('../../../instruments/discovery.ts');
  const { instruments, notes } = await listAttached();
  if (options.lan) instruments.push(...(await searchLan({ signal })));
  const rows = instruments.map(({ resource, description }) => [resource, description]);
  answer(options, { instruments, notes }, () => [
    ...(rows.length > 0 ? table([['Resource', 'What it is'], ...rows]) : ['No instrument was found.']),
    ...notes.map((note) => `Note: ${note}`),
    options.lan
      ? 'Many handhelds do not announce themselves. Try the address on its LAN screen: bdacheck instruments ADDRESS'
      : 'For an instrument on the LAN, add --lan, or try its address: bdacheck instruments ADDRESS',
  ]);
}

async function tryOut(resource: string, options: Options, signal: AbortSignal): Promise<void> {
  if (options.lan) throw new BdacheckError('usage', 'Give a resource to try, or --lan to search, but not both.');
  const { diagnose } = await import('../../../instruments/diagnosis.ts');
  const onStep = options.json ? undefined : (step: DiagnosisStep): void => say(stepLine(step));
  const diagnosis = await diagnose(resource, { signal, onStep, traceIo: await traceFile(options.traceIo) });
  const failed = diagnosis.steps.find((step) => !step.ok);
  const simulated = diagnosis.identity?.simulated ? 'SIMULATED: ' : '';
  answer(options, { ok: !failed, ...diagnosis }, () => [
    failed ? `It failed at the step "${failed.name}".` : `${simulated}${diagnosis.resource} is ready.`,
  ]);
  if (failed) process.exitCode = COULD_NOT_RUN;
}

function stepLine({ name, ok, detail }: DiagnosisStep): string {
  return `  ${(ok ? 'ok' : 'FAILED').padEnd(6)}  ${name.padEnd(10)}  ${detail}`;
}
