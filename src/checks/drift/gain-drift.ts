import type { RuleSet } from '../../rules/rule-set.ts';
import { indexAtOrAbove } from '../../spectrum/capture.ts';
import { formatFrequency, formatSigned, rounded } from '../../spectrum/units.ts';
import type { Drift, Summary } from '../comparison-schema.ts';
import { type Remark, worst } from '../verdict.ts';
import { dayOf, type GainReading, hasGain, newBaselineReason, type Track } from './track.ts';

/** Tones this close are in one narrowband channel, and so meet the same gain. */
const SAME_FREQUENCY_HZ = 3125;
/** Allowed for one point of a reading that states no uncertainty: what a good analyzer's flatness adds. */
const UNSTATED_UNCERTAINTY_DB = 0.5;
/** An amplifier's gain moves by some tenths of a decibel with its input level, even under level control's threshold. */
const OTHER_LEVEL_DB = 3;
/** Two steps the same way are the fewest that make a trend. */
const TREND_READINGS = 3;

const SIGN_BASELINE = 'sign it as the new baseline, with the reason';
const METHODS = {
  substitution: 'substitution',
  'two-captures': 'two captures',
  response: 'a swept response',
  typed: 'a typed value',
};

/** Holds one band's gain against its baseline and against the inspection before. */
export function judgeDrift(track: Track, current: Summary, rules: RuleSet): Drift {
  const { amplifier, band, earlier, baseline, now } = track;
  const last = earlier.findLast(hasGain);
  const since = (before: GainReading | undefined): number | null =>
    before && hasGain(now) ? rounded(now.gainDb - before.gainDb) : null;
  const remarks = driftRemarks(track, rules);
  return {
    amplifier,
    band,
    beforeDb: baseline?.gainDb ?? null,
    ...(baseline && { baselineDate: baseline.inspection.date }),
    afterDb: now?.gainDb ?? null,
    driftDb: since(baseline),
    lastDb: last?.gainDb ?? null,
    sinceLastDb: since(last),
    trend: [
      ...earlier.map(({ inspection, gainDb }) => ({ date: inspection.date, gainDb })),
      { date: current.date, gainDb: now?.gainDb ?? null },
    ],
    // Whatever stands in the way of a pass has its remark.
    verdict: worst(['pass', ...remarks.map(({ verdict }) => verdict)]),
    remarks,
  };
}

function driftRemarks(track: Track, rules: RuleSet): Remark[] {
  const { baseline, now, signedReason } = track;
  const unknown = (seen: string, next: string): Remark[] => [
    { verdict: 'inconclusive', seen, clause: rules.gain.clause, next },
  ];
  if (!now) {
    if (signedReason) return [note(`Signed off as taken out of the system: ${signedReason}`)];
    return unknown(
      'It was tested before, but the site no longer lists it, so it was not measured.',
      `Put it back in the site and measure it. If it was taken out on purpose, ${SIGN_BASELINE}.`,
    );
  }
  if (!hasGain(now)) {
    return unknown(
      'The gain was not measured, or could not be accepted, so its drift is unknown.',
      'Measure the gain.',
    );
  }
  if (signedReason) return [note(`${decibels(now.gainDb)} is signed as the new baseline: ${signedReason}`)];
  if (!baseline) {
    return unknown(
      `There is no baseline to hold ${decibels(now.gainDb)} against.`,
      `Start from the site's last record. If the gain was never filed, ${SIGN_BASELINE}.`,
    );
  }
  const drift = againstBaseline(baseline, now, rules);
  const signedInVain =
    newBaselineReason(now.inspection, track.amplifier) && drift.some(({ verdict }) => verdict !== 'note');
  return [
    ...drift,
    ...(signedInVain
      ? [note('The new baseline leaves this band out, since its unit and its setting are as before.')]
      : []),
    ...againstRecentYears(track, baseline, now, rules.gain.driftDb),
    ...differencesOfMethod(baseline, now),
  ];
}

function againstBaseline(baseline: GainReading, now: GainReading, rules: RuleSet): Remark[] {
  const { driftDb: toleranceDb, driftSource } = rules.gain;
  const clause = `${rules.gain.clause}; the tolerance is ${driftSource}`;
  const next = `Check the gain setting, the connectors and the amplifier. If the change was meant, enter the new setting in the site, measure again, and ${SIGN_BASELINE}.`;
  const driftDb = rounded(now.gainDb - baseline.gainDb);
  const uncertaintyDb = Math.hypot(baseline.uncertaintyDb ?? 0, now.uncertaintyDb ?? 0);
  const seen =
    `The gain is ${decibels(now.gainDb)}, ${formatSigned(driftDb)} dB from the baseline of ` +
    `${decibels(baseline.gainDb)} on ${dayOf(baseline.inspection)}; ±${toleranceDb} dB is allowed.`;
  const closeToLimit = Math.abs(Math.abs(driftDb) - toleranceDb) < uncertaintyDb;
  const doubt = `The two readings together are uncertain by ${decibels(uncertaintyDb)}`;

  if (closeToLimit && uncertaintyDb > toleranceDb) {
    const measureAgain = 'Measure the gain by substitution.';
    return [{ verdict: 'inconclusive', seen: `${seen} ${doubt}, too much to tell.`, clause, next: measureAgain }];
  }
  const nearLimit = closeToLimit ? [note(`${doubt}, and the drift is closer than that to the limit.`)] : [];
  if (Math.abs(driftDb) > toleranceDb) return [{ verdict: 'fail', seen, clause, next }, ...nearLimit];

  // A mean hides one dead channel, or a tilt across the band.
  const point = worstPoint(baseline, now);
  if (!point || Math.abs(point.driftDb) <= toleranceDb) return nearLimit;
  const atPoint =
    `The band's mean holds, but at ${formatFrequency(point.frequencyHz)} the gain is ` +
    `${formatSigned(point.driftDb)} dB from the baseline; ±${toleranceDb} dB is allowed.`;
  const certain = Math.abs(point.driftDb) > toleranceDb + Math.max(uncertaintyDb, UNSTATED_UNCERTAINTY_DB);
  return [certain ? { verdict: 'fail', seen: atPoint, clause, next } : note(atPoint), ...nearLimit];
}

interface PointChange {
  frequencyHz: number;
  driftDb: number;
  inputChangeDb: number;
}

function commonPoints(baseline: GainReading, now: GainReading): PointChange[] {
  const baselineHz = baseline.points.map(({ frequencyHz }) => frequencyHz);
  return now.points.flatMap(({ frequencyHz, gainDb, inputDbm }) => {
    const then = baseline.points[indexAtOrAbove(baselineHz, frequencyHz - SAME_FREQUENCY_HZ)];
    if (!then || then.frequencyHz > frequencyHz + SAME_FREQUENCY_HZ) return [];
    const inputChangeDb = inputDbm === undefined || then.inputDbm === undefined ? 0 : inputDbm - then.inputDbm;
    return [{ frequencyHz, driftDb: rounded(gainDb - then.gainDb), inputChangeDb }];
  });
}

function worstPoint(baseline: GainReading, now: GainReading): PointChange | undefined {
  return commonPoints(baseline, now).sort((a, b) => Math.abs(b.driftDb) - Math.abs(a.driftDb))[0];
}

/** Notes only: a repair is a large change since last year, and it must pass. */
function againstRecentYears(track: Track, baseline: GainReading, now: GainReading, toleranceDb: number): Remark[] {
  const readings = [...track.earlier.slice(track.earlier.indexOf(baseline)).filter(hasGain), now];
  const last = readings.at(-2);
  if (!last || readings.length < TREND_READINGS) return [];
  const stepDb = now.gainDb - last.gainDb;
  if (Math.abs(stepDb) > toleranceDb) {
    return [note(`The gain moved by ${formatSigned(stepDb)} dB since ${dayOf(last.inspection)}.`)];
  }
  const stepBeforeDb = last.gainDb - (readings.at(-TREND_READINGS) ?? baseline).gainDb;
  const driftDb = now.gainDb - baseline.gainDb;
  const headsOut = Math.abs(driftDb) <= toleranceDb && Math.abs(driftDb + stepDb) > toleranceDb;
  if (!headsOut || stepDb * stepBeforeDb <= 0) return [];
  const way = stepDb < 0 ? 'fallen' : 'risen';
  return [note(`The gain has ${way} at two inspections in a row. At this rate it will fail the next one.`)];
}

function differencesOfMethod(baseline: GainReading, now: GainReading): Remark[] {
  const common = commonPoints(baseline, now);
  const sameMethod = baseline.method === now.method;
  const differences = [
    baseline.setGainDb !== now.setGainDb &&
      `The site now gives the set gain as ${now.setGainDb} dB; at the baseline it was ${baseline.setGainDb} dB.`,
    !sameMethod &&
      baseline.method &&
      now.method &&
      `The gain comes from ${METHODS[now.method]}, and the baseline from ${METHODS[baseline.method]}.`,
    sameMethod && now.method === 'typed' && 'Both gains were typed in.',
    sameMethod &&
      common.length < Math.max(baseline.points.length, now.points.length) &&
      "The test frequencies differ from the baseline's, so the passband's ripple is part of the drift.",
    common.some(({ inputChangeDb }) => Math.abs(inputChangeDb) > OTHER_LEVEL_DB) &&
      "The input level differs from the baseline's.",
  ];
  return differences.flatMap((seen) => (seen ? [note(seen)] : []));
}

const note = (seen: string): Remark => ({ verdict: 'note', seen });
const decibels = (db: number): string => `${db.toFixed(1)} dB`;
