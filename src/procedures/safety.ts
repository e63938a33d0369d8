import type { Analyzer, Generator } from '../../instruments/instrument.ts';
import type { Hookup } from '../checks/hookup.ts';
import { portNames } from '../checks/hookup.ts';
import { BdacheckError } from '../errors.ts';
import type { Subject } from '../records/steps.ts';
import { bandOf } from '../rules/bands.ts';
import type { RuleSet } from '../rules/rule-set.ts';
import { fromDb, toDb } from '../spectrum/units.ts';

/** Kept under every damage level, for the tolerance of pads and generators and a booster's overshoot. */
const HEADROOM_DB = 6;
/** A gain needs two levels, this far apart. */
export const LEVEL_STEP_DB = 5;

/** Pads are made in steps of about 5 dB. */
function padFor(lossDb: number): number {
  return Math.ceil(lossDb / 5) * 5;
}

/** The highest level that the generator may be set to in a hook-up. */
export function ceilingDbm({ amplifier }: Subject, hookup: Hookup, analyzer: Analyzer, generator: Generator): number {
  const safeDbm =
    hookup.kind === 'gain'
      ? amplifier.inputLimitDbm + hookup.inputPadDb
      : analyzer.maxInputDbm + (hookup.kind === 'reference' ? hookup.inputPadDb + hookup.outputPadDb : 0);
  return Math.min(generator.maxLevelDbm, safeDbm - HEADROOM_DB);
}

/** Refuses a hook-up in which the booster at full power, as when it oscillates, would harm the analyzer. */
export function protectAnalyzer(
  { amplifier, band }: Subject,
  hookup: Hookup,
  analyzer: Analyzer,
  rules: RuleSet,
): void {
  if (hookup.kind !== 'gain' && hookup.kind !== 'watch') return;
  // Every band of a link leaves by the same port.
  const sameLink = amplifier.bands.filter((rating) => bandOf(rules, rating.band).link === band.link);
  const portDbm = toDb(sameLink.reduce((mw, rating) => mw + fromDb(rating.outputPowerDbm), 0));
  const neededDb = portDbm + HEADROOM_DB - analyzer.maxInputDbm;
  if (hookup.outputPadDb >= neededDb) return;
  const what = hookup.kind === 'gain' ? 'output pad' : 'coupler and its pad';
  throw new BdacheckError(
    'unsafe',
    `${amplifier.id} can put out ${portDbm.toFixed(0)} dBm on the ${band.link}, and more than ${analyzer.maxInputDbm} dBm harms the analyzer. ` +
      `The ${what} of ${hookup.outputPadDb} dB is not enough: use ${padFor(neededDb)} dB or more, rated for that power, and enter it in the site for the ${portNames(band.link).output} port.`,
  );
}

/** Refuses a gain test in which even the generator's lowest levels would harm the booster. */
export function protectBooster(subject: Subject, hookup: Hookup, analyzer: Analyzer, generator: Generator): void {
  const overDb = generator.minLevelDbm + LEVEL_STEP_DB - ceilingDbm(subject, hookup, analyzer, generator);
  if (hookup.kind !== 'gain' || overDb <= 0) return;
  const { amplifier } = subject;
  throw new BdacheckError(
    'unsafe',
    `The generator goes no lower than ${generator.minLevelDbm} dBm, and more than ${amplifier.inputLimitDbm} dBm harms ${amplifier.id}. ` +
      `The input pad of ${hookup.inputPadDb} dB is not enough: use ${padFor(hookup.inputPadDb + overDb)} dB or more, and enter it in the site for the ${portNames(hookup.link).input} port.`,
  );
}
