import { type Command, InvalidArgumentError } from 'commander';
import type { AnalysisOptions } from '../checks/analysis-options.ts';
import { BdacheckError } from '../errors.ts';
import { readChannels } from '../formats/channels.ts';
import { loadRules } from '../formats/rules-file.ts';
import { bandOf } from '../rules/bands.ts';
import type { Capture } from '../spectrum/capture.ts';
import { type FileFlags, openWithProgress } from './file-options.ts';
import { decibelOption, lossOption, repeatedOption } from './options.ts';

/** The values of the options that `withAnalysisOptions` adds. */
export interface AnalysisFlags extends FileFlags {
  band?: string[];
  channels?: string;
  ambient?: string;
  search?: string[];
  offsetDb?: number;
  rules?: string;
  class?: 'A' | 'B';
  passes?: string[];
  cableLossDb?: number;
  antennaGainDbi?: number;
  terminatedGainDb?: number;
}

function classOption(text: string): 'A' | 'B' {
  const letter = text.trim().toUpperCase();
  if (letter !== 'A' && letter !== 'B') throw new InvalidArgumentError('Give A (channelised) or B (wideband).');
  return letter;
}

export function withAnalysisOptions(command: Command): Command {
  return command
    .option(
      '--band <band>',
      'a band to judge, such as 800-dl; repeat for more (default: those captured)',
      repeatedOption,
    )
    .option('--channels <file>', "the agency's channel list")
    .option('--ambient <file>', "a capture at the booster's input, taken with the booster off")
    .option('--search <file>', 'a wide capture of the same port, for emissions; repeat for more', repeatedOption)
    .option('--offset-db <dB>', "the loss from the booster's port to the analyzer", decibelOption)
    .option('--rules <rules>', 'a built-in rule set or a rule-set file (default: san-diego-2017)')
    .option('--class <A|B>', "the booster's class", classOption)
    .option(
      '--passes <band>',
      'a band that the port passes; repeat for more (default: any of the same link)',
      repeatedOption,
    )
    .option('--cable-loss-db <dB>', 'the loss from the port to its antenna, for the ERP and EIRP limits', lossOption)
    .option('--antenna-gain-dbi <dBi>', "that antenna's gain", decibelOption)
    .option(
      '--terminated-gain-db <dB>',
      "the booster's gain, if its input was terminated: gives the noise figure",
      decibelOption,
    );
}

/** Reads the files that the flags name. A mistake in them stops the command before any capture is opened. */
export async function analysisOptionsOf(flags: AnalysisFlags): Promise<AnalysisOptions> {
  const { cableLossDb, antennaGainDbi: gainDbi } = flags;
  if ((cableLossDb === undefined) !== (gainDbi === undefined)) {
    throw new BdacheckError('usage', 'The path to the antenna takes both --cable-loss-db and --antenna-gain-dbi.');
  }
  const rules = await loadRules(flags.rules);
  const bandIds = (given?: string[]): string[] | undefined =>
    given?.flatMap((text) => text.split(',')).map((id) => bandOf(rules, id).id);
  const searches: Capture[] = [];
  for (const path of flags.search ?? []) searches.push(await openBeside(path, flags));
  return {
    rules,
    offsetDb: flags.offsetDb,
    bands: bandIds(flags.band),
    passedBands: bandIds(flags.passes),
    channelsHz:
      flags.channels === undefined ? [] : (await readChannels(flags.channels)).map(({ frequencyHz }) => frequencyHz),
    ambient: flags.ambient === undefined ? undefined : await openBeside(flags.ambient, flags),
    searches,
    boosterClass: flags.class,
    antenna: cableLossDb === undefined || gainDbi === undefined ? undefined : { cableLossDb, gainDbi },
    terminatedGainDb: flags.terminatedGainDb,
  };
}

/** --rbw and its like are about the file that is judged. Another capture takes only what it does not tell itself. */
async function openBeside(path: string, flags: FileFlags): Promise<Capture> {
  return (await openWithProgress(path, flags, { onlyWhereMissing: true })).capture;
}
