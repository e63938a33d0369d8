import { type Command, InvalidArgumentError, Option } from 'commander';
import { ANALYZER_DRIVERS } from '../../../instruments/drivers/catalog.ts';
import type { SweepRequest } from '../../../instruments/instrument.ts';
import { type Capture, spanOf } from '../../spectrum/capture.ts';
import { formatFrequency, formatSpan, rounded } from '../../spectrum/units.ts';
import { writeWhole } from '../../storage/files.ts';
import { untilInterrupted } from '../interrupt.ts';
import { countOption, decibelOption, example, frequencyOption } from '../options.ts';
import { CAPTURE_CSV, checkOutFile } from '../out-paths.ts';
import { answer } from '../output.ts';
import { clearProgress, showProgress } from '../progress-bar.ts';
import { TRACE_IO_OPTION, traceFile } from '../trace-io.ts';

interface Options {
  start: number;
  stop: number;
  rbw: number;
  sweeps: number;
  out: string;
  watch?: number;
  detector: NonNullable<SweepRequest['detector']>;
  referenceLevel?: number;
  attenuation?: number;
  driver?: string;
  traceIo?: string;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('sweep')
    .description('sweep a span on a spectrum analyzer, and save the capture as CSV')
    .argument('<resource>', "the analyzer's address, serial port or VISA resource string")
    .requiredOption('--start <frequency>', 'the lowest frequency, such as 851MHz', frequencyOption)
    .requiredOption('--stop <frequency>', 'the highest frequency', frequencyOption)
    .addOption(
      new Option('--rbw <frequency>', 'the resolution bandwidth').argParser(frequencyOption).default(10e3, '10kHz'),
    )
    .option('--sweeps <count>', 'how many sweeps to save', countOption, 1)
    .requiredOption('--out <file>', 'the CSV file to write')
    .option('--watch <seconds>', 'go on until every frequency has been watched this long', secondsOption)
    .addOption(new Option('--detector <kind>', 'the detector').choices(['rms', 'peak', 'sample']).default('rms'))
    .option('--reference-level <dBm>', 'the strongest signal expected at the input (default: -10)', decibelOption)
    .option('--attenuation <dB>', 'the input attenuation (default: to suit the reference level)', decibelOption)
    .option('--driver <id>', `overrides the identity reply: ${ANALYZER_DRIVERS.map(({ id }) => id).join(', ')}`)
    .option(...TRACE_IO_OPTION)
    .option('--json', 'print one JSON object')
    .addHelpText(
      'after',
      example(
        'sweep 192.168.1.20 --start 851MHz --stop 869MHz --rbw 10kHz --sweeps 20 --out downlink.csv',
        'sweep COM3 --start 806MHz --stop 824MHz --watch 30 --out uplink.csv',
      ),
    )
    .action(sweep);
}

function secondsOption(text: string): number {
  const seconds = Number(/^\s*(\d+\.?\d*)\s*s?\s*$/i.exec(text)?.[1]);
  if (seconds > 0) return seconds;
  throw new InvalidArgumentError('Give a number of seconds, such as 30.');
}

async function sweep(resource: string, options: Options): Promise<void> {
  const { openAnalyzer } = await import('../../../instruments/drivers/open.ts');
  const { checkRequest } = await import('../../../instruments/drivers/segments.ts');
  const { captureToCsv } = await import('../../formats/capture-csv.ts');
  const request: SweepRequest = {
    startHz: options.start,
    stopHz: options.stop,
    rbwHz: options.rbw,
    sweeps: options.sweeps,
    watchS: options.watch,
    detector: options.detector,
    referenceLevelDbm: options.referenceLevel,
    attenuationDb: options.attenuation,
  };
  checkRequest(request);
  await checkOutFile(options.out, CAPTURE_CSV);
  const traceIo = await traceFile(options.traceIo);

  // The file is written under the same guard, so that Ctrl-C cannot cut it off.
  await untilInterrupted(async (signal) => {
    const analyzer = await openAnalyzer(resource, { driver: options.driver, signal, traceIo });
    try {
      const capture = await analyzer.capture(request, {
        signal,
        onProgress: ({ fraction, secondsLeft }) =>
          showProgress(`Sweeping ${formatSpan(request)}`, fraction, secondsLeft),
      });
      await writeWhole(options.out, captureToCsv(capture));
      clearProgress();
      report(capture, analyzer.identity.driver, options);
    } finally {
      clearProgress();
      await analyzer.close();
    }
  });
}

function report(capture: Capture, driver: string, options: Options): void {
  const { frequenciesHz, sweeps, notes = [], overloaded, ...settings } = capture;
  const size = { points: frequenciesHz.length, sweeps: sweeps.length, ...spanOf(capture) };
  const overload = {
    true: 'OVERLOADED: the levels are wrong. Add a pad or raise --reference-level, and sweep again.',
    false: 'No overload.',
    undefined: 'Overload is unknown: this analyzer does not report it. Watch its screen.',
  }[`${overloaded}`];
  answer(options, { file: options.out, driver, ...size, ...settings, overloaded: overloaded ?? null, notes }, () => [
    `${capture.simulated ? 'SIMULATED: ' : ''}${capture.instrument} (driver ${driver})`,
    `${size.sweeps} sweep${size.sweeps === 1 ? '' : 's'} of ${formatSpan(size)}, ${size.points} points, ` +
      `RBW ${formatFrequency(capture.rbwHz ?? 0)}, ${capture.detector ?? 'unknown'} detector, ` +
      `watched for ${rounded(capture.watchedS ?? 0)} s.`,
    overload,
    ...notes.map((note) => `Note: ${note}`),
    `Saved ${options.out}`,
  ]);
}
