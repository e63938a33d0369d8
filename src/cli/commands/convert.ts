import { realpath } from 'node:fs/promises';
import type { Command } from 'commander';
import { BdacheckError } from '../../errors.ts';
import { captureToCsv } from '../../formats/capture-csv.ts';
import { filesOf } from '../../formats/open.ts';
import { summarizeTrace } from '../../formats/summary.ts';
import { writeWhole } from '../../storage/files.ts';
import { type FileFlags, openOptionsOf, openWithProgress, withFileOptions } from '../file-options.ts';
import { example } from '../options.ts';
import { CAPTURE_CSV, checkOutFile } from '../out-paths.ts';
import { answer } from '../output.ts';

interface Flags extends FileFlags {
  out: string;
  json?: boolean;
}

export function register(program: Command): void {
  withFileOptions(program.command('convert'))
    .description("write any trace, or the spectrum of an IQ recording, as bdacheck's own CSV")
    .argument('<file>', 'a file that an analyzer or an SDR program saved')
    .requiredOption('-o, --out <file>', 'the CSV file to write')
    .option('--json', 'print one JSON object')
    .addHelpText(
      'after',
      example('convert TRACE01.DAT --out donor.csv', 'convert fieldfox.csv --rbw 10kHz --out uplink.csv'),
    )
    .action(async (file: string, flags: Flags) => {
      await refuseToReplace(filesOf(file, openOptionsOf(flags)), flags.out);
      await checkOutFile(flags.out, CAPTURE_CSV);
      const opened = await openWithProgress(file, flags);
      await writeWhole(flags.out, captureToCsv(opened.capture));
      const summary = summarizeTrace(opened);
      answer(flags, { out: flags.out, ...summary }, () => [
        `Wrote ${flags.out}: ${summary.sweeps} sweep${summary.sweeps > 1 ? 's' : ''} of ${summary.points} points, in ${summary.unit}.`,
        ...summary.notes.map((note) => `  Note: ${note}`),
      ]);
    });
}

async function refuseToReplace(originals: string[], out: string): Promise<void> {
  const target = await realpath(out).catch(() => undefined);
  for (const original of originals) {
    if (target === (await realpath(original))) {
      throw new BdacheckError('usage', `${out} is the original, which is evidence. Give --out another name.`);
    }
  }
}
