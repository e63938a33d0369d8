import { type Reading, type Reference, referenceAt } from '../../checks/gain/readings.ts';
import { acceptedStep, GOOD_STEP_DB, missingPad, STEP_TOLERANCE_DB } from '../../checks/gain/substitution.ts';
import type { Evidence } from '../../records/inspection.ts';
import { ceilingDbm, LEVEL_STEP_DB } from '../safety.ts';
import { earlierInputDbm, firstInputDbm, gainFrequencies } from './plan.ts';
import { eachFrequency, type ToneStep, withTones } from './source.ts';

/** A gain this far under its setting may be a squelch that attenuates, so higher levels are tried. */
const SUSPECT_LOSS_DB = 1;
/** Lower than this, the tone is down in the booster's own noise. */
const LOWEST_INPUT_DBM = -110;

interface Ladder {
  floorDbm: number;
  ceilingDbm: number;
  /** With less than this through the amplifier, a squelch must be ruled out. */
  suspectUnderDb: number;
}

/** The level to try next at one frequency, or undefined when the gain is settled or no level is left. */
export function nextLevelDbm(readings: Reading[], ladder: Ladder): number | undefined {
  const sorted = readings.toSorted((a, b) => a.generatorDbm - b.generatorDbm);
  const [lowest, highest] = [sorted[0], sorted.at(-1)];
  if (!lowest || !highest) return undefined;
  const mostDb = Math.max(...readings.filter((reading) => reading.clear).map((reading) => reading.throughDb));
  const levelled = highest.overloaded || (highest.clear && highest.throughDb < mostDb - STEP_TOLERANCE_DB);
  const squelched = !lowest.overloaded && (!lowest.clear || lowest.throughDb < mostDb - STEP_TOLERANCE_DB);
  const up =
    !levelled && highest.generatorDbm + LEVEL_STEP_DB <= ladder.ceilingDbm
      ? highest.generatorDbm + LEVEL_STEP_DB
      : undefined;
  const down =
    !squelched && lowest.generatorDbm - LEVEL_STEP_DB >= ladder.floorDbm
      ? lowest.generatorDbm - LEVEL_STEP_DB
      : undefined;

  const step = acceptedStep(readings);
  if (!step) return up ?? down;
  if (step.lower.throughDb < ladder.suspectUnderDb && up !== undefined) return up;
  // A small miss is the first of level control, or the generator's own error; one lower level tells which.
  return step.missDb < -GOOD_STEP_DB && step.lower === lowest && readings.length <= 3 ? down : undefined;
}

/** Steps the level at each frequency until the output follows it, clear of both squelch and level control. */
export function measureGain(context: ToneStep, reference: Reference): Promise<Evidence> {
  const { draft, subject, hookup, analyzer, generator } = context;
  const { rating } = subject;
  const ceiling = ceilingDbm(subject, hookup, analyzer, generator);
  const floorDbm = Math.max(generator.minLevelDbm, LOWEST_INPUT_DBM + hookup.inputPadDb);
  let lastGoodInputDbm: number | undefined;

  return withTones(context, (read) =>
    eachFrequency(context, gainFrequencies(draft.inspection, subject), async (frequencyHz) => {
      const pathDb = referenceAt(reference, frequencyHz)?.throughDb ?? -reference.padsDb;
      const suspectUnderDb = pathDb + rating.setGainDb - SUSPECT_LOSS_DB;
      const inputDbm =
        earlierInputDbm(draft.inspection, subject, frequencyHz) ??
        lastGoodInputDbm ??
        firstInputDbm(draft.inspection, subject);
      const readings: Reading[] = [];
      let generatorDbm: number | undefined = Math.max(
        floorDbm,
        Math.min(ceiling - LEVEL_STEP_DB, inputDbm + hookup.inputPadDb),
      );
      while (generatorDbm !== undefined) {
        const outputDbm = Math.min(rating.outputPowerDbm, generatorDbm - hookup.inputPadDb + rating.maxGainDb);
        const reading = await read({ frequencyHz, generatorDbm, expectedDbm: outputDbm - hookup.outputPadDb });
        if (reading.seen && missingPad(reading.throughDb - pathDb, rating.maxGainDb)) return false;
        const stuck = readings.some((earlier) => Math.abs(earlier.generatorDbm - reading.generatorDbm) < 1);
        readings.push(reading);
        generatorDbm = stuck ? undefined : nextLevelDbm(readings, { floorDbm, ceilingDbm: ceiling, suspectUnderDb });
      }
      const step = acceptedStep(readings);
      if (step) lastGoodInputDbm = step.lower.generatorDbm - hookup.inputPadDb;
      // With no sign of the tone at any level, the other frequencies would only keep the booster off the air.
      return readings.some((reading) => reading.clear);
    }),
  );
}
