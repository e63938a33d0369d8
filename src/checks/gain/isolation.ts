import { mean } from '../../spectrum/statistics.ts';
import { formatFrequency, rounded } from '../../spectrum/units.ts';
import type { GainMethod, IsolationResult } from '../gain-schema.ts';
import { type Remark, worst } from '../verdict.ts';
import { byFrequency, type Reading, type Reference, referenceAt, referenceFault } from './readings.ts';
import { type Response, responsePoints } from './response.ts';
import type { GainContext, Rating } from './result.ts';

export interface IsolationContext extends GainContext {
  rating: Rating;
  /** The highest gain that was measured in the band. */
  measuredGainDb?: number;
}

/** The isolation at one frequency. */
interface Leak {
  frequencyHz: number | null;
  isolationDb: number;
  atLeast: boolean;
}

/** Noise can cancel part of a tone that is about as weak, so a bound from the noise allows for this much more. */
const HIDDEN_TONE_DB = 3;

function gainToBeat({ rules, rating, measuredGainDb = 0 }: IsolationContext): number {
  return Math.max(measuredGainDb, rules.isolation.from === 'maximum-gain' ? rating.maxGainDb : rating.setGainDb);
}

function requiredIsolationDb(context: IsolationContext): number {
  return gainToBeat(context) + context.rules.isolation.marginDb;
}

function shortfall(context: IsolationContext, leak: Leak): Remark | undefined {
  const { rules, rating, measuredGainDb = 0 } = context;
  const requiredDb = requiredIsolationDb(context);
  if (leak.isolationDb >= requiredDb) return undefined;
  const where = leak.frequencyHz === null ? '' : ` at ${formatFrequency(leak.frequencyHz)}`;
  const wanted = `${requiredDb.toFixed(1)} dB (the gain and ${rules.isolation.marginDb} dB more)`;
  if (leak.atLeast) {
    return {
      verdict: 'inconclusive',
      seen: `The tone was lost in noise or other signals${where}, which shows at least ${leak.isolationDb.toFixed(1)} dB of isolation but not ${wanted}.`,
      clause: rules.isolation.clause,
      next: 'Use a stronger generator or a quieter frequency, and measure again.',
    };
  }
  // So little margin fails the oscillation check whether or not the rules ask for isolation.
  const nearOscillation = leak.isolationDb - Math.max(measuredGainDb, rating.setGainDb) < rules.oscillation.failUnderDb;
  const must = rules.isolation.force === 'must';
  return {
    verdict: must || nearOscillation ? 'fail' : 'note',
    seen: `The isolation is ${leak.isolationDb.toFixed(1)} dB${where}, under the ${must ? 'required' : 'advised'} ${wanted}.${nearOscillation ? ' The booster oscillates, or is about to.' : ''}`,
    clause:
      nearOscillation && !must
        ? `${rules.oscillation.clause}; the margin is ${rules.oscillation.source}`
        : rules.isolation.clause,
    next: `Lower the gain or raise the isolation by ${Math.ceil(requiredDb - leak.isolationDb)} dB or more.`,
  };
}

export function noIsolation(context: IsolationContext, method: GainMethod, why: Remark): IsolationResult {
  const figures = {
    isolationDb: null,
    frequencyHz: null,
    requiredDb: rounded(requiredIsolationDb(context)),
    marginDb: null,
  };
  return { verdict: 'inconclusive', band: context.band.id, method, atLeast: false, ...figures, remarks: [why] };
}

/** The worst frequency counts, and a measured shortfall counts before one that is only not ruled out. */
function judge(context: IsolationContext, method: GainMethod, leaks: Leak[], notes: Remark[] = []): IsolationResult {
  const sorted = leaks.toSorted((a, b) => a.isolationDb - b.isolationDb);
  const short = (leak: Leak): boolean => !leak.atLeast && shortfall(context, leak) !== undefined;
  const leak = sorted.find(short) ?? sorted[0];
  if (!leak)
    return noIsolation(context, method, {
      verdict: 'inconclusive',
      seen: 'No tone was measured.',
      next: 'Measure again.',
    });
  const unproven = sorted.find((other) => other.atLeast && other !== leak && short(leak));
  const remarks = [shortfall(context, leak), unproven && shortfall(context, unproven), ...notes].filter(
    (remark) => remark !== undefined,
  );
  return {
    verdict: worst(['pass', ...remarks.map((remark) => remark.verdict)]),
    band: context.band.id,
    method,
    isolationDb: rounded(leak.isolationDb),
    atLeast: leak.atLeast,
    frequencyHz: leak.frequencyHz,
    requiredDb: rounded(requiredIsolationDb(context)),
    marginDb: rounded(leak.isolationDb - gainToBeat(context)),
    remarks,
  };
}

/** A signal is our own tone only if it falls when the generator does. Anything else is still a bound on the tone. */
function leakAt(readings: Reading[], leadsDb: number): Leak[] {
  const usable = readings.filter((reading) => Number.isFinite(reading.throughDb));
  const [strong] = usable.toSorted((a, b) => b.generatorDbm - a.generatorDbm || b.overNoiseDb - a.overNoiseDb);
  if (!strong) return [];
  const follows = (weak: Reading): boolean =>
    strong.analyzerDbm - weak.analyzerDbm >= (strong.generatorDbm - weak.generatorDbm) / 2;
  const ours = strong.seen && usable.some((weak) => weak.generatorDbm < strong.generatorDbm && follows(weak));
  const best = ours ? strong : (usable.toSorted((a, b) => a.throughDb - b.throughDb)[0] ?? strong);
  const isolationDb = leadsDb - best.throughDb - (ours ? 0 : HIDDEN_TONE_DB);
  return [{ frequencyHz: strong.frequencyHz, isolationDb, atLeast: !ours }];
}

/** From tones sent between the two antenna lines without pads. The reference gives what leads and instruments add. */
export function isolationBySubstitution(
  context: IsolationContext,
  reference: Reference,
  readings: Reading[],
): IsolationResult {
  const badReference = referenceFault(reference);
  if (badReference) return noIsolation(context, 'substitution', badReference);
  if (readings.some((reading) => reading.overloaded)) {
    const seen = 'The analyzer was overloaded, so the tone may read low.';
    return noIsolation(context, 'substitution', {
      verdict: 'inconclusive',
      seen,
      next: 'Put a band filter before it, and measure again.',
    });
  }
  const unread = [...byFrequency(readings)].find(([, group]) => !group.some((one) => Number.isFinite(one.throughDb)));
  if (unread) {
    const seen = `The analyzer gave no level at ${formatFrequency(unread[0])}.`;
    return noIsolation(context, 'substitution', { verdict: 'inconclusive', seen, next: 'Measure again.' });
  }
  const throughsDb = [...byFrequency(reference.readings).keys()].map(
    (hz) => referenceAt(reference, hz)?.throughDb ?? Number.NaN,
  );
  const leadsDb = (hz: number): number =>
    (referenceAt(reference, hz)?.throughDb ?? mean(throughsDb)) + reference.padsDb;
  const leaks = [...byFrequency(readings)].flatMap(([hz, group]) => leakAt(group, leadsDb(hz)));
  const unseen: Remark = {
    verdict: 'note',
    seen: 'The tone was not seen at any frequency, which a disconnected antenna line would also explain.',
  };
  return judge(context, 'substitution', leaks, leaks.every((leak) => leak.atLeast) ? [unseen] : []);
}

/** From a sweep between the two antenna lines. */
export function isolationFromResponse(context: IsolationContext, response: Response): IsolationResult {
  const { points, fault } = responsePoints(context.band, response);
  if (fault) return noIsolation(context, 'response', fault);
  return judge(
    context,
    'response',
    points.map(({ frequencyHz, gainDb }) => ({ frequencyHz, isolationDb: -gainDb, atLeast: false })),
  );
}

export function typedIsolation(context: IsolationContext, isolationDb: number): IsolationResult {
  const typed: Remark = { verdict: 'note', seen: 'This isolation was typed in; bdacheck did not measure it.' };
  return judge(context, 'typed', [{ frequencyHz: null, isolationDb, atLeast: false }], [typed]);
}
