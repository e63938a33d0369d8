import { gainFigure } from '../checks/gain/result.ts';
import { remarkText, worst } from '../checks/verdict.ts';
import { isolationFigure, watchFigure } from '../records/evaluate/outcomes.ts';
import type { Results } from '../records/results.ts';
import type { RuleSet } from '../rules/rule-set.ts';
import { formatSigned } from '../spectrum/units.ts';
import { table } from './output.ts';

/** A row for each amplifier and band, with the drift where there is a baseline. */
export function resultsTable({ amplifiers, comparison }: Results, rules: RuleSet): string[] {
  const withoutIsolation = rules.isolation.force === 'must' ? 'inconclusive' : 'note';
  const rows = amplifiers.flatMap(({ id, bands }) =>
    bands.map(({ band, gain, isolation, watch }) => {
      const drift = comparison?.gains.find((other) => other.amplifier === id && other.band === band);
      const driftText = typeof drift?.driftDb === 'number' ? `${formatSigned(drift.driftDb)} dB` : '-';
      const verdicts = [gain?.verdict, watch?.verdict, ...(comparison ? [drift?.verdict] : [])].map(
        (verdict) => verdict ?? 'inconclusive',
      );
      return [
        id,
        band,
        gain ? gainFigure(gain) : '-',
        ...(comparison ? [driftText] : []),
        isolation ? isolationFigure(isolation) : '-',
        watch ? watchFigure(watch) : '-',
        worst([...verdicts, isolation?.verdict ?? withoutIsolation]).toUpperCase(),
      ];
    }),
  );
  return table([
    ['Amplifier', 'Band', 'Gain', ...(comparison ? ['Drift'] : []), 'Isolation', 'Spectrum', 'Verdict'],
    ...rows,
  ]);
}

export function openLines({ open }: Results): string[] {
  return open.map((item) => `  ${item.verdict.toUpperCase()}  ${item.where}: ${remarkText(item)}`);
}
