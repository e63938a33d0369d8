// A result vouches for the system as it was. This tells when the system is no longer that one.
import { sameSerial } from '../checks/drift/serials.ts';
import type { Remark } from '../checks/verdict.ts';
import { type Attempt, type Inspection, type Step, sameStep } from './inspection.ts';
import { type Amplifier, outputPort, type Site } from './site.ts';

/** What the site says of a step's amplifier, to be kept with the try. */
export function entryOf(site: Site, step: Step): Attempt['entry'] {
  const amplifier = site.amplifiers.find(({ id }) => id === step.amplifier);
  return {
    serial: amplifier?.serial?.trim() || undefined,
    setGainDb: amplifier?.bands.find(({ band }) => band === step.band)?.setGainDb,
  };
}

function outdated(seen: string, next: string): Remark {
  return { verdict: 'inconclusive', seen, next };
}

function otherUnit({ attempts, correction }: Inspection, amplifier: Amplifier, { entry }: Attempt): Remark | undefined {
  const isListed = (serial: string | undefined): boolean =>
    Boolean(serial && sameSerial(serial, amplifier.serial ?? ''));
  if (!entry?.serial || isListed(entry.serial)) return undefined;
  // A correction that only mends the number has its signed reason. One that also tests the new number has a new unit.
  const tested = attempts.some((other) => other.step.amplifier === amplifier.id && isListed(other.entry?.serial));
  if (correction && !tested) return undefined;
  return outdated(
    `This step was done on the unit with the serial number ${entry.serial}, which the site no longer gives.`,
    'Do it again on this unit. If the number was only mistyped, put it back, sign, and mend it in a correction.',
  );
}

function otherSetting(amplifier: Amplifier, { step, entry, evidence, hookup }: Attempt): Remark | undefined {
  const setGainDb = amplifier.bands.find(({ band }) => band === step.band)?.setGainDb;
  if (entry?.setGainDb !== undefined && entry.setGainDb !== setGainDb) {
    return outdated(
      `This step was done with the gain set to ${entry.setGainDb} dB, and the site now gives ${setGainDb} dB.`,
      'Do it again at this setting.',
    );
  }
  const couplerDb = hookup && outputPort(amplifier, hookup.link).couplerDb;
  if (evidence?.type !== 'watch' || couplerDb === undefined || couplerDb === evidence.offsetDb) return undefined;
  return outdated(
    `Its levels allow for a coupler of ${evidence.offsetDb} dB, and the site now gives ${couplerDb} dB.`,
    'Do this step again.',
  );
}

function disturbed({ attempts, outages }: Inspection, attempt: Attempt, index: number): Remark | undefined {
  const { kind, amplifier } = attempt.step;
  const next = 'Reconnect everything, and do this step again.';
  // Moving the coupler for the next watch leaves the loop as the last watch saw it.
  const later = outages.filter((outage) => outage.amplifier === amplifier && outage.attemptsBefore > index);
  if (later.some((outage) => kind === 'talk-test' || !outage.couplerOnly)) {
    return outdated(
      'The booster was taken off the air after this step, so the step no longer shows the system as it is.',
      next,
    );
  }
  // Files and typed values are entered in any order, so against those only a second result shows later work.
  const live = attempt.how === 'measured' && attempt.hookup !== undefined;
  const onBooster = ({ step, evidence }: Attempt): boolean =>
    step.amplifier === amplifier && (step.kind === 'gain' || step.kind === 'isolation') && evidence !== undefined;
  const results = attempts.filter(onBooster);
  const isSecond = (other: Attempt): boolean => results.find(({ step }) => sameStep(step, other.step)) !== other;
  const worked = attempts.slice(index).find((other) => onBooster(other) && (live || isSecond(other)));
  const what = worked?.step.kind === 'gain' ? 'A gain' : 'An isolation';
  return worked && outdated(`${what} was entered after this step, so the booster may have been touched since.`, next);
}

/** Why a step's result no longer counts, or undefined if it does. */
export function whyOutdated(inspection: Inspection, step: Step): Remark | undefined {
  // The other steps are done without the booster.
  if (step.kind !== 'gain' && step.kind !== 'watch' && step.kind !== 'talk-test') return undefined;
  const index = inspection.attempts.findLastIndex((attempt) => sameStep(attempt.step, step));
  const attempt = inspection.attempts[index];
  const amplifier = inspection.site.amplifiers.find(({ id }) => id === step.amplifier);
  if (!attempt?.evidence || !amplifier) return undefined;
  return (
    otherUnit(inspection, amplifier, attempt) ??
    otherSetting(amplifier, attempt) ??
    (step.kind === 'gain' ? undefined : disturbed(inspection, attempt, index))
  );
}

export function isOutdated(inspection: Inspection, step: Step): boolean {
  return whyOutdated(inspection, step) !== undefined;
}
