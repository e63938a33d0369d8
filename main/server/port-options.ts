import { z } from 'zod';
import type { AnalysisOptions } from '../../src/checks/analyze.ts';
import { amplifierOf } from '../../src/records/steps.ts';
import { watchSetting } from '../../src/records/watch-result.ts';
import { bandOf } from '../../src/rules/bands.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { decibelSchema, siteIdSchema, wordsSchema } from './validate.ts';
import type { Workspace } from './workspace.ts';

/** Where a capture outside any test was taken, as far as the user says. */
export const portSchema = z.object({
  siteId: siteIdSchema.optional(),
  amplifier: wordsSchema.optional(),
  band: wordsSchema.optional(),
  offsetDb: decibelSchema.nonnegative(),
});

/** The site gives its rules and channels; an amplifier and a band give all that a test's watch would know. */
export function portOptions(
  workspace: Workspace | undefined,
  { amplifier, band, offsetDb }: z.infer<typeof portSchema>,
): AnalysisOptions {
  const rules = workspace?.rules ?? DEFAULT_RULES;
  if (workspace && amplifier && band) {
    return watchSetting(
      { ...workspace, amplifier: amplifierOf(workspace.site, amplifier), band: bandOf(rules, band) },
      offsetDb,
    ).options;
  }
  const channelsHz = workspace?.site.channels.map((channel) => channel.frequencyHz);
  return { rules, offsetDb, channelsHz, bands: band ? [band] : undefined };
}
