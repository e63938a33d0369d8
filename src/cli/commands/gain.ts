import { resolve } from 'node:path';
import type { Command } from 'commander';
import { gainFromResponse } from '../../checks/gain/response.ts';
import { type GainContext, gainFigure } from '../../checks/gain/result.ts';
import { gainFromCaptures } from '../../checks/gain/two-captures.ts';
import type { GainResult } from '../../checks/gain-schema.ts';
import { BdacheckError } from '../../errors.ts';
import { loadRules } from '../../formats/rules-file.ts';
import { bandOf } from '../../rules/bands.ts';
import type { Capture } from '../../spectrum/capture.ts';
import { formatFrequency } from '../../spectrum/units.ts';
import { type FileFlags, openWithProgress, withFileOptions } from '../file-options.ts';
import { decibelOption, example } from '../options.ts';
import { answer, exitWith, remarkLine, table } from '../output.ts';

interface Flags extends FileFlags {
  band: string;
  input?: string;
  output?: string;
  response?: string;
  inputOffsetDb?: number;
  outputOffsetDb?: number;
  sourceDbm?: number;
  rules?: string;
  json?: boolean;
}

/** A sweep can have hundreds of points in a band; people get the figures, and programs get them all. */
const MOST_POINTS_LISTED = 24;

async function measure(context: GainContext, flags: Flags): Promise<{ result: GainResult; captures: Capture[] }> {
  const { inputOffsetDb = 0, outputOffsetDb = 0, sourceDbm } = flags;
  const open = async (path: string): Promise<Capture> =>
    (await openWithProgress(path, flags, { transmission: true })).capture;
  if (flags.response && !flags.input && !flags.output) {
    const capture = await open(flags.response);
    const result = gainFromResponse(context, { capture, offsetDb: outputOffsetDb - inputOffsetDb, sourceDbm });
    return { result, captures: [capture] };
  }
  if (flags.response || !flags.input || !flags.output) {
    throw new BdacheckError('usage', 'Give either both --input and --output, or --response alone.');
  }
  if (sourceDbm !== undefined) throw new BdacheckError('usage', '--source-dbm goes with --response only.');
  if (resolve(flags.input) === resolve(flags.output)) {
    throw new BdacheckError('usage', '--input and --output name the same file. Capture the tones at each port.');
  }
  const [input, output] = [await open(flags.input), await open(flags.output)];
  return {
    result: gainFromCaptures(context, { input, output, inputOffsetDb, outputOffsetDb }),
    captures: [input, output],
  };
}

function lines({ band }: GainContext, result: GainResult, simulated: boolean): string[] {
  const flatness = result.flatnessDb === null ? '' : `, flat within ${result.flatnessDb.toFixed(1)} dB`;
  const points = result.points.length > MOST_POINTS_LISTED ? [] : result.points;
  return [
    `${simulated ? 'SIMULATED  ' : ''}${result.verdict.toUpperCase()}  ${band.name}: ${gainFigure(result)}${flatness}`,
    ...table(points.map((point) => [formatFrequency(point.frequencyHz), `${point.gainDb.toFixed(2)} dB`])),
    ...result.remarks.map(remarkLine),
  ];
}

export function register(program: Command): void {
  const command = program
    .command('gain')
    .description("work out an amplifier's gain from two captures or a swept response")
    .requiredOption('--band <band>', 'the band: 700-dl, 700-ul, 800-ul or 800-dl')
    .option('--input <file>', "a capture of the tones at the amplifier's input")
    .option('--output <file>', "a capture of the same tones at the amplifier's output")
    .option('--response <file>', 'a Touchstone file or tracking-generator sweep')
    .option(
      '--input-offset-db <dB>',
      'added to the input: negative for a pad between it and the amplifier',
      decibelOption,
    )
    .option('--output-offset-db <dB>', 'added to the output: the pad after the amplifier', decibelOption)
    .option('--source-dbm <dBm>', "the tracking generator's level, for a response saved in dBm", decibelOption)
    .option('--rules <rules>', 'a built-in rule set or a rule-set file (default: san-diego-2017)');
  withFileOptions(command)
    .option('--json', 'print one JSON object')
    .addHelpText(
      'after',
      example(
        'gain --input in.csv --output out.csv --output-offset-db 30 --band 800-dl',
        'gain --response bda.s2p --band 700-ul',
      ),
    )
    .action(async (flags: Flags) => {
      const rules = await loadRules(flags.rules);
      const context = { rules, band: bandOf(rules, flags.band) };
      const { result, captures } = await measure(context, flags);
      const simulated = captures.some((capture) => capture.simulated);
      answer(flags, { ...result, simulated }, () => lines(context, result, simulated));
      exitWith(result.verdict);
    });
}
