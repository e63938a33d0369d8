import type { Evidence } from '../../records/inspection.ts';
import { ceilingDbm } from '../safety.ts';
import { isolationFrequencies } from './plan.ts';
import { eachFrequency, type ToneStep, withTones } from './source.ts';

/** 1 mW shows about 115 dB of isolation, and is far less than the booster itself radiates. */
export const ISOLATION_TONE_DBM = 0;
/** Two antenna lines that are fit to use pass far less than this. */
const EXPECTED_LEAK_DBM = -60;
/** The narrowest filter that most field analyzers have, for a tone that is lost at the usual one. */
const NARROW_RBW_HZ = 100;
/** A drop that noise and fading cannot mimic, to show that a signal is our own tone. */
const PROVING_STEP_DB = 10;

/** Sends a tone up one antenna line and reads what comes down the other. */
export function measureIsolation(context: ToneStep): Promise<Evidence> {
  const { draft, subject, hookup, analyzer, generator } = context;
  const generatorDbm = Math.min(ISOLATION_TONE_DBM, ceilingDbm(subject, hookup, analyzer, generator));
  return withTones(context, (read) =>
    eachFrequency(context, isolationFrequencies(draft.inspection, subject), async (frequencyHz) => {
      const request = { frequencyHz, generatorDbm, expectedDbm: EXPECTED_LEAK_DBM };
      const usual = await read(request);
      const rbwHz = usual.seen ? undefined : NARROW_RBW_HZ;
      const strong = usual.seen || usual.overloaded ? usual : await read({ ...request, rbwHz });
      if (strong.seen) await read({ ...request, rbwHz, generatorDbm: generatorDbm - PROVING_STEP_DB });
      return !strong.overloaded;
    }),
  );
}
