import { padFault } from '../../checks/gain/readings.ts';
import type { Evidence } from '../../records/inspection.ts';
import { ceilingDbm } from '../safety.ts';
import { firstInputDbm, gainFrequencies } from './plan.ts';
import { eachFrequency, type ToneStep, withTones } from './source.ts';

/** Noise moves a tone this strong by under 0.03 dB. */
const WANTED_OVER_NOISE_DB = 45;
/** Where a weak reference tone is raised to: well over any analyzer's noise, and well under its compression. */
const STRONG_AT_ANALYZER_DBM = -60;

/**
 * Reads the tones through the leads and pads alone. The first is sent at the gain test's own level, which harms nothing
 * even if a pad was left out or the booster was left in. Only then is it raised clear of the analyzer's noise.
 */
export function measureReference(context: ToneStep): Promise<Evidence> {
  const { draft, subject, hookup, analyzer, generator } = context;
  const padsDb = hookup.inputPadDb + hookup.outputPadDb;
  const safeWithBoosterDbm = ceilingDbm(subject, { ...hookup, kind: 'gain' }, analyzer, generator);
  const strongDbm = Math.min(STRONG_AT_ANALYZER_DBM + padsDb, ceilingDbm(subject, hookup, analyzer, generator));
  let generatorDbm = Math.min(safeWithBoosterDbm, firstInputDbm(draft.inspection, subject) + hookup.inputPadDb);

  return withTones(context, (read) =>
    eachFrequency(context, gainFrequencies(draft.inspection, subject), async (frequencyHz) => {
      for (;;) {
        const reading = await read({ frequencyHz, generatorDbm, expectedDbm: generatorDbm - padsDb });
        if (reading.overloaded || padFault(reading, padsDb)) return false;
        if (reading.overNoiseDb >= WANTED_OVER_NOISE_DB || generatorDbm >= strongDbm) return reading.clear;
        // A booster that was left in may be squelched, so it gets the most that it can bear to show itself first.
        const mayHide = !reading.seen && generatorDbm < safeWithBoosterDbm;
        generatorDbm = mayHide ? Math.min(safeWithBoosterDbm, strongDbm) : strongDbm;
      }
    }),
  );
}
