import type { Summary } from '../comparison-schema.ts';
import type { Remark } from '../verdict.ts';
import { sameSerial } from './serials.ts';
import { dayOf, newBaselineReason, type Track } from './track.ts';

/** Notes on the amplifiers, the baselines and the way of testing. What they mean for a verdict is in each drift. */
export function siteChanges(history: Summary[], current: Summary, tracks: Track[]): Remark[] {
  const [first, last] = [history[0], history.at(-1)];
  if (!first || !last) return [];
  const baselines = [...new Set(tracks.flatMap(({ baseline }) => baseline?.inspection ?? []))];
  const notes = [
    ...[...new Set(tracks.map(({ amplifier }) => amplifier))].flatMap((id) => {
      const own = tracks.filter(({ amplifier }) => amplifier === id);
      return [...amplifierChanges(id, own, history, current), ...signedBaselines(id, own)];
    }),
    ...baselines.flatMap((baseline) => baselineOrigin(baseline, first)),
    ...baselines.flatMap((baseline) => testDifferences(baseline, current)),
  ];
  return notes.map((seen) => ({ verdict: 'note', seen }));
}

function amplifierChanges(id: string, tracks: Track[], history: Summary[], current: Summary): string[] {
  if (tracks.every(({ now }) => !now)) return [`${id} was tested before, and is no longer in the site.`];
  const unmeasured = tracks.every(({ now }) => (now?.gainDb ?? null) === null) ? [`${id} was not measured.`] : [];
  if (tracks.every(({ earlier }) => earlier.length === 0)) return [`${id} was added.`, ...unmeasured];

  const baseline = tracks.find((track) => track.baseline)?.baseline?.inspection;
  const serialAt = (inspection: Summary): string | undefined =>
    inspection.amplifiers.find((amplifier) => amplifier.id === id)?.serial ?? undefined;
  const now = serialAt(current);
  const other = history
    .slice(baseline ? history.indexOf(baseline) : 0)
    .findLast((inspection) => now && !sameSerial(serialAt(inspection) ?? now, now));
  if (!other) return unmeasured;
  return [`${id} was replaced: its serial is ${now}, and on ${dayOf(other)} it was ${serialAt(other)}.`, ...unmeasured];
}

function signedBaselines(id: string, tracks: Track[]): string[] {
  return [...new Set(tracks.flatMap(({ baseline }) => baseline?.inspection ?? []))].flatMap((inspection) => {
    const reason = newBaselineReason(inspection, id);
    return reason ? [`${id}'s baseline was signed anew on ${dayOf(inspection)}: ${reason}`] : [];
  });
}

function baselineOrigin(baseline: Summary, first: Summary): string[] {
  if (baseline === first && baseline.kind !== 'acceptance') {
    return [`No acceptance test is in the history. The baseline is the oldest inspection, of ${dayOf(baseline)}.`];
  }
  if (baseline !== first && baseline.kind === 'acceptance') {
    return [`The baseline is the acceptance test of ${dayOf(baseline)}, which took the place of earlier ones.`];
  }
  return [];
}

function testDifferences(baseline: Summary, current: Summary): string[] {
  const day = dayOf(baseline);
  const instruments = ({ instruments }: Summary): string => instruments.toSorted().join('; ') || 'none on record';
  const rules = ({ rules }: Summary): string | undefined => rules && `${rules.id} (±${rules.driftDb} dB)`;
  const differences: string[] = [];
  if (instruments(baseline) !== instruments(current)) {
    differences.push(`The instruments differ. Now: ${instruments(current)}. On ${day}: ${instruments(baseline)}.`);
  }
  if (baseline.rules && current.rules && rules(baseline) !== rules(current)) {
    differences.push(`The rules differ. Now: ${rules(current)}. On ${day}: ${rules(baseline)}.`);
  }
  return differences;
}
