import type { Command } from 'commander';
import { headingOf, type RecordHeading } from '../../records/heading.ts';
import { examineRecord, readRecordBytes } from '../../records/seal/open.ts';
import { example } from '../options.ts';
import { answer, exitWith } from '../output.ts';
import { chosenTrust, headingLines, oneLine, type TrustOptions, trustOption } from '../record-text.ts';

const PROBLEMS_SHOWN = 20;

export function register(program: Command): void {
  program
    .command('verify')
    .description('check that a record is as it was signed, and that you trust its signer')
    .argument('<record>', 'a .bdacheck.zip file')
    .addOption(trustOption())
    .option('--json', 'print one JSON object')
    .addHelpText(
      'after',
      '\nExit codes: 0 intact and trusted, 3 intact but unknown signer, 1 altered, 2 could not run.',
    )
    .addHelpText('after', example('verify tower.bdacheck.zip', 'verify tower.bdacheck.zip --trust allowed_signers'))
    .action(verify);
}

async function verify(path: string, options: TrustOptions & { json?: boolean }): Promise<void> {
  const { opened, ...verification } = examineRecord(await readRecordBytes(path), await chosenTrust(options), path);
  const record = opened ? headingOf(opened) : null;
  answer(options, { ...verification, simulated: record?.simulated ?? null, record }, () =>
    record ? intactLines(record, path) : alteredLines(verification.problems),
  );
  if (!verification.intact) exitWith('fail');
  else exitWith(verification.trusted ? 'pass' : 'inconclusive');
}

function intactLines(record: RecordHeading, path: string): string[] {
  if (record.trusted) return ['INTACT and TRUSTED: every file is as it was signed.', ...headingLines(record)];
  return [
    'INTACT, but the signer is unknown: every file is as it was signed, by a key that you have not trusted.',
    ...headingLines(record),
    'Anyone can put any name on a key. Ask its owner for the fingerprint, and then:',
    `  bdacheck key trust "${path}" --fingerprint THE-ONE-THEY-GIVE`,
  ];
}

function alteredLines(problems: string[]): string[] {
  const unlisted = problems.length - PROBLEMS_SHOWN;
  return [
    'ALTERED: this record is not as it was signed. Do not rely on it; ask its signer for another copy.',
    ...problems.slice(0, PROBLEMS_SHOWN).map((problem) => `  ${oneLine(problem)}`),
    ...(unlisted > 0 ? [`  And ${unlisted} more.`] : []),
  ];
}
