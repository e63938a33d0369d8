import type { RuleSet } from '../../rules/rule-set.ts';
import { formatFrequency } from '../../spectrum/units.ts';
import type { Emission } from '../comparison-schema.ts';
import { type Remark, worst } from '../verdict.ts';
import { dayOf, type Reading, type Track } from './track.ts';

/** The bandwidth of the spurious limit. Lines closer than this are one emission, seen with other settings. */
const SAME_EMISSION_HZ = 100e3;
/** Two analyzers and two couplers can differ by some decibels; four times the power is no such difference. */
const GROWN_DB = 6;
/** Half the margin's power. People and doors move the isolation by less than this. */
const LOST_MARGIN_DB = 3;
const FREQUENCIES_NAMED = 4;

const KINDS: Record<string, string> = {
  oscillation: 'oscillation',
  spurious: 'spurious emission',
  intermodulation: 'intermodulation',
  unexplained: 'unexplained signal',
};

/** What changed in a band, other than its gain. */
export function bandChanges(track: Track, rules: RuleSet): Remark[] {
  const { earlier, baseline, now, title } = track;
  if (!now || earlier.length === 0) return [];
  const sinceBaseline = earlier.slice(baseline ? earlier.indexOf(baseline) : 0);
  const remarks = [
    ...emissionChanges(earlier, now, rules),
    ...lostIsolation(sinceBaseline, now),
    ...lostStability(sinceBaseline, now),
  ];
  return remarks.map((remark) => ({ ...remark, seen: `${title}: ${remark.seen}` }));
}

/** An emission that fails keeps its verdict here, so that steady gain never makes an oscillating booster look well. */
function emissionChanges(earlier: Reading[], now: Reading, rules: RuleSet): Remark[] {
  const last = earlier.findLast((reading) => reading.emissions);
  if (!now.emissions) return [{ verdict: 'note', seen: 'not watched this time, so emissions were not compared.' }];

  const groups = new Map<string, Emission[]>();
  for (const emission of now.emissions) {
    const change = describeChange(emission, last);
    if (change) groups.set(change, [...(groups.get(change) ?? []), emission]);
  }
  return [...groups].map(([change, emissions]): Remark => {
    const verdict = worst(emissions.map((emission) => emission.verdict ?? 'pass'));
    const within = verdict === 'pass' && emissions[0]?.kind === 'spurious' ? ', within the limits' : '';
    const seen = `${change} at ${listFrequencies(emissions)}${within}.`;
    if (verdict === 'pass') return { verdict: 'note', seen };
    const clause = emissions[0]?.kind === 'oscillation' ? { clause: rules.oscillation.clause } : {};
    return { verdict, seen, ...clause, next: "See this band's watch for what to do." };
  });
}

/** Undefined for an emission that is not worth a line. */
function describeChange(emission: Emission, last: Reading | undefined): string | undefined {
  const kind = KINDS[emission.kind] ?? emission.kind;
  const passes = (emission.verdict ?? 'pass') === 'pass';
  // Products of the day's traffic come and go with it.
  if (passes && emission.kind === 'intermodulation') return undefined;
  if (!last?.emissions) return passes ? undefined : kind;
  const levelsBefore = last.emissions
    .filter((then) => then.kind === emission.kind)
    .filter((then) => Math.abs(then.frequencyHz - emission.frequencyHz) <= SAME_EMISSION_HZ)
    .map((then) => then.level);
  if (levelsBefore.length === 0) return `new ${kind}`;
  const day = dayOf(last.inspection);
  if (emission.level - Math.max(...levelsBefore) >= GROWN_DB) return `${kind}, stronger than on ${day},`;
  return passes ? undefined : `${kind}, as on ${day},`;
}

function listFrequencies(emissions: Emission[]): string {
  const strongest = emissions.toSorted((a, b) => b.level - a.level).slice(0, FREQUENCIES_NAMED);
  const named = strongest.map(({ frequencyHz }) => formatFrequency(frequencyHz)).join(', ');
  return emissions.length > strongest.length ? `${named} and ${emissions.length - strongest.length} more` : named;
}

function lostIsolation(sinceBaseline: Reading[], now: Reading): Remark[] {
  const first = sinceBaseline.find((reading) => reading.isolationDb !== null);
  // A lower bound that is lower than before shows a noisier test, not a loss.
  if (!first || first.isolationDb === null || now.isolationDb === null || now.isolationAtLeast) return [];
  if (first.isolationDb - now.isolationDb < LOST_MARGIN_DB) return [];
  const before = `${first.isolationAtLeast ? 'at least ' : ''}${first.isolationDb.toFixed(1)} dB`;
  return [
    lostMargin(`isolation fell from ${before} on ${dayOf(first.inspection)} to ${now.isolationDb.toFixed(1)} dB.`),
  ];
}

function lostStability(sinceBaseline: Reading[], now: Reading): Remark[] {
  const first = sinceBaseline.find((reading) => reading.emissions);
  if (!first || now.stabilityMarginDb === null) return [];
  const [day, margin] = [dayOf(first.inspection), `${now.stabilityMarginDb.toFixed(0)} dB`];
  if (first.stabilityMarginDb === null) {
    return [lostMargin(`the noise now shows feedback, at an estimated margin of ${margin}; on ${day} none was seen.`)];
  }
  if (first.stabilityMarginDb - now.stabilityMarginDb < LOST_MARGIN_DB) return [];
  const before = `${first.stabilityMarginDb.toFixed(0)} dB`;
  return [lostMargin(`the estimated stability margin fell from ${before} on ${day} to ${margin}.`)];
}

function lostMargin(seen: string): Remark {
  return { verdict: 'note', seen, next: 'Look for a moved antenna, a damaged cable or building work.' };
}
