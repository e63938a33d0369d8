import type { RuleSet } from '../../src/rules/rule-set.ts';
import type { Span } from '../../src/spectrum/capture.ts';
import { formatFrequency } from '../../src/spectrum/units.ts';

/** The limits on emissions at the port, as lines in megahertz that break over the bands that the port passes. */
export function limitLines(
  rules: RuleSet,
  passedBands: readonly string[],
  view: Span,
): { name: string; x: number[]; y: number[] }[] {
  const passed = rules.bands.filter(({ id }) => passedBands.includes(id)).toSorted((a, b) => a.startHz - b.startHz);
  return rules.limits
    .filter((limit) => limit.quantity === 'spurious' && limit.plane === 'port')
    .filter((limit) => limit.bands?.some((id) => passedBands.includes(id)) ?? true)
    .map((limit) => {
      const pieces = [0, ...passed.map((band) => band.stopHz)]
        .map((afterHz, index): [number, number] => [
          Math.max(afterHz, view.startHz, limit.startHz ?? 0),
          Math.min(passed[index]?.startHz ?? Infinity, view.stopHz, limit.stopHz ?? Infinity),
        ])
        .filter(([fromHz, toHz]) => toHz > fromHz);
      return {
        name: `Limit, ${limit.limit} dBm${limit.bandwidthHz ? ` in ${formatFrequency(limit.bandwidthHz)}` : ''}`,
        x: pieces.flatMap(([fromHz, toHz]) => [fromHz / 1e6, toHz / 1e6, toHz / 1e6]),
        y: pieces.flatMap(() => [limit.limit, limit.limit, Number.NaN]),
      };
    })
    .filter((line) => line.x.length > 0);
}
