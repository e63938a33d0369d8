import type { Command } from 'commander';
import { headingOf } from '../../records/heading.ts';
import { type Replay, replayRecord } from '../../records/replay.ts';
import { readRecord } from '../../records/seal/open.ts';
import { packageVersion } from '../../storage/package-files.ts';
import { example } from '../options.ts';
import { answer, exitWith } from '../output.ts';
import { chosenTrust, headingLines, oneLine, type TrustOptions, trustOption } from '../record-text.ts';

const DIFFERENCES_SHOWN = 30;
const VALUE_WIDTH = 300;

export function register(program: Command): void {
  program
    .command('replay')
    .description("run every check again on a record's captures, and see whether they reach its results")
    .argument('<record>', 'a .bdacheck.zip file')
    .addOption(trustOption())
    .option('--json', 'print one JSON object')
    .addHelpText('after', '\nExit codes: 0 the results match, 1 they differ, 2 could not run.')
    .addHelpText('after', example('replay tower.bdacheck.zip'))
    .action(replay);
}

async function replay(path: string, options: TrustOptions & { json?: boolean }): Promise<void> {
  const opened = await readRecord(path, await chosenTrust(options));
  const result = replayRecord(opened);
  const record = headingOf(opened);
  answer(options, { ...result, simulated: record.simulated, record }, () => [
    ...headingLines(record),
    `Made by ${oneLine(opened.record.software)}, replayed by bdacheck ${packageVersion()}.`,
    '',
    ...replayLines(result),
  ]);
  exitWith(result.matches ? 'pass' : 'fail');
}

function replayLines({ matches, replayedVerdict, differences }: Replay): string[] {
  const verdict = replayedVerdict.toUpperCase();
  const shown = (value: unknown): string => JSON.stringify(value).slice(0, VALUE_WIDTH);
  const unlisted = differences.length - DIFFERENCES_SHOWN;
  return [
    matches
      ? `MATCHES: the checks, run again, reach the stored results (${verdict}).`
      : `DIFFERS: the checks, run again, reach other results (${verdict}).`,
    ...differences
      .slice(0, DIFFERENCES_SHOWN)
      .flatMap(({ where, stored, replayed, wording }) => [
        `  ${oneLine(where)}${wording ? ' (wording only)' : ''}`,
        `    stored:   ${shown(stored)}`,
        `    replayed: ${shown(replayed)}`,
      ]),
    ...(unlisted > 0 ? [`  And ${unlisted} more, which --json lists.`] : []),
  ];
}
