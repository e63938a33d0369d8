import { mean } from '../../spectrum/statistics.ts';
import { formatFrequency, rounded } from '../../spectrum/units.ts';
import type { GainPoint, GainResult } from '../gain-schema.ts';
import type { Remark } from '../verdict.ts';
import { byFrequency, type Reading, type Reference, referenceAt, referenceFault } from './readings.ts';
import { expandedUncertainty, type GainContext, gainResult, noGain, SETTING_TOLERANCE_DB } from './result.ts';

/** A smaller step could hide level control inside the tolerance below. */
const SMALLEST_STEP_DB = 3;
/** How far the output may miss the input's step. A generator's attenuator is this good, and level control is not. */
export const STEP_TOLERANCE_DB = 0.5;
/** A step that is followed this well needs no second look. */
export const GOOD_STEP_DB = 0.15;

/** A closed squelch takes off more than this. */
const SQUELCH_DEPTH_DB = 15;

/** Standard uncertainties that substitution does not cancel, from typical data sheets. */
const GENERATOR_LINEARITY_DB = 0.15;
const ANALYZER_LINEARITY_DB = 0.15;
const MISMATCH_DB = 0.15;

export interface LevelStep {
  lower: Reading;
  /** The output's step less the input's. */
  missDb: number;
}

/**
 * The level step, among the readings at one frequency, that shows the amplifier's true gain. The output must follow it.
 * A squelch that only attenuates is followed too, so a step counts only if no other level gave more gain.
 */
export function acceptedStep(readings: Reading[]): LevelStep | undefined {
  // Of the good steps the lowest counts, which is where the test began and where last year's was made.
  const doubtDb = (step: LevelStep): number => Math.max(GOOD_STEP_DB, Math.abs(step.missDb));
  const clear = readings.filter((reading) => reading.clear).sort((a, b) => a.generatorDbm - b.generatorDbm);
  const mostDb = Math.max(...clear.map((reading) => reading.throughDb));
  const steps = clear.flatMap((lower) => {
    const upper = clear.find((reading) => reading.generatorDbm >= lower.generatorDbm + SMALLEST_STEP_DB);
    return upper ? [{ lower, missDb: upper.throughDb - lower.throughDb }] : [];
  });
  return steps
    .filter((step) => Math.abs(step.missDb) <= STEP_TOLERANCE_DB && step.lower.throughDb >= mostDb - STEP_TOLERANCE_DB)
    .sort((a, b) => doubtDb(a) - doubtDb(b))[0];
}

function whyNoStep(readings: Reading[], inputPadDb: number): Remark {
  const inputs = readings.map((reading) => reading.generatorDbm - inputPadDb);
  const at = `At ${formatFrequency(readings[0]?.frequencyHz ?? 0)}`;
  const range = `inputs from ${Math.min(...inputs).toFixed(0)} to ${Math.max(...inputs).toFixed(0)} dBm`;
  if (readings.some((reading) => reading.overloaded)) {
    return {
      verdict: 'inconclusive',
      seen: `${at} the analyzer was overloaded.`,
      next: 'Use a larger output pad, and measure again.',
    };
  }
  if (!readings.some((reading) => reading.clear)) {
    return {
      verdict: 'inconclusive',
      seen: `${at} no clear tone came through the amplifier, with ${range}.`,
      next: 'Check that it is on, connected the right way round, and passes this frequency; switch its squelch off for the test.',
    };
  }
  return {
    verdict: 'inconclusive',
    seen: `${at} the output did not follow the input dB for dB, with ${range}: the amplifier is in level control or squelch.`,
    next: 'Switch the squelch off for the test, or use a larger input pad, and measure again.',
  };
}

/** What leaks through a closed squelch follows a step too. Only level control, higher up, shows that it was open. */
function squelchLeak({ rating }: GainContext, readings: Reading[], lower: Reading, gainDb: number): Remark | undefined {
  const levelled = readings.some(
    (reading) =>
      reading.clear &&
      reading.generatorDbm > lower.generatorDbm &&
      reading.throughDb < lower.throughDb - STEP_TOLERANCE_DB,
  );
  if (!rating || levelled || gainDb >= rating.setGainDb - SQUELCH_DEPTH_DB) return undefined;
  return {
    verdict: 'inconclusive',
    seen: `At ${formatFrequency(lower.frequencyHz)} the gain reads ${gainDb.toFixed(1)} dB against a setting of ${rating.setGainDb} dB. The amplifier is squelched, shut down or broken.`,
    next: 'Check it for alarms, switch its squelch off for the test, and measure again.',
  };
}

/** More gain than the amplifier has means that a pad of the reference is no longer in the path. */
export function missingPad(gainDb: number, maxGainDb: number): Remark | undefined {
  if (!(gainDb > maxGainDb + SETTING_TOLERANCE_DB)) return undefined;
  return {
    verdict: 'inconclusive',
    seen: `The gain reads ${gainDb.toFixed(1)} dB, and the amplifier's maximum is ${maxGainDb} dB, so a pad seems to be missing.`,
    next: 'Switch the booster off, put in both pads of the reference, and measure again.',
  };
}

export interface Substitution {
  reference: Reference;
  readings: Reading[];
  inputPadDb: number;
  /** The channels of a Class A booster, each of which has its own gain. */
  channelsHz?: number[];
}

/** The gain as the difference that the amplifier makes, so that the errors of instruments and leads cancel. */
export function gainBySubstitution(
  context: GainContext,
  { reference, readings, inputPadDb, channelsHz = [] }: Substitution,
): GainResult {
  const badReference = referenceFault(reference);
  if (badReference) return noGain(context, 'substitution', [badReference]);

  const points: GainPoint[] = [];
  const errorsDb: number[] = [];
  const faults: Remark[] = [];
  const groups = byFrequency(readings);
  for (const frequencyHz of new Set([...byFrequency(reference.readings).keys(), ...groups.keys(), ...channelsHz])) {
    const group = groups.get(frequencyHz) ?? [];
    const through = referenceAt(reference, frequencyHz);
    const step = acceptedStep(group);
    if (!through || group.length === 0) {
      const seen = `${formatFrequency(frequencyHz)} was not measured both with and without the amplifier.`;
      faults.push({ verdict: 'inconclusive', seen, next: 'Take the reference and the gain again.' });
      continue;
    }
    const mostDb = Math.max(...group.filter((reading) => reading.seen).map((reading) => reading.throughDb));
    const padLeftOut = context.rating && missingPad(mostDb - through.throughDb, context.rating.maxGainDb);
    if (padLeftOut) return noGain(context, 'substitution', [padLeftOut]);
    if (!step) {
      faults.push(whyNoStep(group, inputPadDb));
      continue;
    }
    const { lower, missDb } = step;
    const leak = squelchLeak(context, group, lower, lower.throughDb - through.throughDb);
    if (leak) {
      faults.push(leak);
      continue;
    }
    points.push({
      frequencyHz,
      gainDb: lower.throughDb - through.throughDb,
      inputDbm: rounded(lower.generatorDbm - inputPadDb),
    });
    errorsDb.push(Math.hypot(lower.noiseErrorDb, through.noiseErrorDb, missDb / 2));
  }

  // A mean over fewer frequencies than last year's would look like drift.
  if (faults.length > 0) return noGain(context, 'substitution', faults, points);
  const uncertaintyDb = expandedUncertainty([
    GENERATOR_LINEARITY_DB,
    ANALYZER_LINEARITY_DB,
    MISMATCH_DB,
    mean(errorsDb),
  ]);
  return gainResult(context, { method: 'substitution', points, uncertaintyDb, remarks: [] });
}
