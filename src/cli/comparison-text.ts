import type { Comparison, Drift } from '../checks/comparison-schema.ts';
import type { Remark } from '../checks/verdict.ts';
import { formatSigned } from '../spectrum/units.ts';
import { remarkLine, table } from './output.ts';
import { oneLine } from './record-text.ts';

/** With fewer inspections than this, the trend says no more than the drift does. */
const TREND_FROM = 3;

const level = (db: number | null): string => (db === null ? '-' : db.toFixed(1));
const change = (db: number | null): string => (db === null ? '-' : formatSigned(db));

/** The drift table, and under it every remark. */
export function comparisonLines({ gains, remarks, toleranceDb }: Comparison): string[] {
  const hasTrend = gains.some(({ trend }) => trend.length >= TREND_FROM);
  const row = (gain: Drift): string[] => [
    oneLine(gain.amplifier),
    oneLine(gain.band),
    level(gain.beforeDb),
    level(gain.afterDb),
    change(gain.driftDb),
    gain.verdict.toUpperCase(),
    ...(hasTrend ? [change(gain.sinceLastDb), gain.trend.map(({ gainDb }) => level(gainDb)).join(' ')] : []),
  ];
  const heading = ['Amplifier', 'Band', 'Baseline', 'Now', 'Drift', 'Verdict'];
  const all = [...gainRemarks(gains), ...remarks];
  const faultsFirst = ['fail', 'inconclusive', 'note'].flatMap((kind) => all.filter(({ verdict }) => verdict === kind));
  return [
    `Gain in dB; a drift of ±${toleranceDb} dB is allowed.`,
    ...table([[...heading, ...(hasTrend ? ['Since last', 'All years'] : [])], ...gains.map(row)]),
    ...(faultsFirst.length > 0 ? [''] : []),
    ...faultsFirst.map((remark) => `  ${oneLine(remarkLine(remark)).trim()}`),
  ];
}

/** A remark that holds for several bands of an amplifier is given once. */
function gainRemarks(gains: Drift[]): Remark[] {
  const shared = new Map<string, { amplifier: string; bands: string[]; remark: Remark }>();
  for (const { amplifier, band, remarks } of gains) {
    for (const remark of remarks) {
      const key = JSON.stringify([amplifier, remark]);
      shared.set(key, { amplifier, remark, bands: [...(shared.get(key)?.bands ?? []), band] });
    }
  }
  return [...shared.values()].map(({ amplifier, bands, remark }) => ({
    ...remark,
    seen: `${amplifier}, ${bands.join(', ')}: ${remark.seen}`,
  }));
}
