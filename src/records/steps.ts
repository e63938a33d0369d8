import { BdacheckError } from '../errors.ts';
import { bandOf } from '../rules/bands.ts';
import type { Band, RuleSet } from '../rules/rule-set.ts';
import { contains } from '../spectrum/capture.ts';
import { type Attempt, type Inspection, lastAttempt, type Step, sameStep } from './inspection.ts';
import { isOutdated } from './outdated.ts';
import type { Amplifier, AmplifierBand, Site } from './site.ts';

const KIND_NAMES: Record<Step['kind'], string> = {
  reference: 'reference',
  ambient: 'ambient signals',
  isolation: 'isolation',
  gain: 'gain',
  watch: 'oscillation and emissions',
  'talk-test': 'talk test',
};

/** References need no booster, so they come before it goes off the air. The watch needs it back on. */
const WORKING_ORDER = ['reference', 'ambient', 'isolation', 'gain', 'watch'] as const;

export function isOffAir(step: Step): boolean {
  return step.kind === 'ambient' || step.kind === 'isolation' || step.kind === 'gain';
}

/** Every step, one amplifier at a time, in the order that keeps it off the air for the shortest time. */
export function stepsOf(site: Site, rules: RuleSet): Step[] {
  return site.amplifiers.flatMap((amplifier): Step[] => {
    // Bands that go the same way share a hook-up.
    const bands = amplifier.bands.map(({ band }) => bandOf(rules, band)).sort((a, b) => a.link.localeCompare(b.link));
    const steps = WORKING_ORDER.flatMap((kind) =>
      bands.map((band) => ({ kind, amplifier: amplifier.id, band: band.id })),
    );
    return [...steps, { kind: 'talk-test', amplifier: amplifier.id }];
  });
}

/** `BDA-1, 800 MHz downlink`. A band that the rule set has lost since goes by its id. */
export function subjectTitle({ amplifier, band }: Step, rules: RuleSet): string {
  return band ? `${amplifier}, ${rules.bands.find(({ id }) => id === band)?.name ?? band}` : amplifier;
}

/** `BDA-1, 800 MHz downlink, gain`. */
export function stepTitle(step: Step, rules: RuleSet): string {
  return `${subjectTitle(step, rules)}, ${KIND_NAMES[step.kind]}`;
}

/** A reference and an ambient capture only serve other steps. */
export function isRequired(step: Step, rules: RuleSet): boolean {
  return step.kind === 'isolation'
    ? rules.isolation.force === 'must'
    : step.kind !== 'reference' && step.kind !== 'ambient';
}

export function amplifierOf(site: Site, id: string): Amplifier {
  const amplifier = site.amplifiers.find((candidate) => candidate.id === id);
  if (amplifier) return amplifier;
  const known = site.amplifiers.map((candidate) => candidate.id).join(', ');
  throw new BdacheckError('usage', `The site has no amplifier "${id}". It has ${known || 'none'}.`);
}

export function channelsIn(site: Site, band: Band): number[] {
  const inBand = site.channels.map((channel) => channel.frequencyHz).filter((hz) => contains(band, hz));
  return [...new Set(inBand)].sort((a, b) => a - b);
}

/** What a step is about. */
export interface Subject {
  amplifier: Amplifier;
  band: Band;
  rating: AmplifierBand;
}

export function subjectOf({ site, rules }: Inspection, step: Step): Subject {
  const amplifier = amplifierOf(site, step.amplifier);
  const rating = amplifier.bands.find(({ band }) => bandOf(rules, band).id === step.band);
  if (!rating) throw new BdacheckError('usage', `${amplifier.id} has no band "${step.band ?? ''}".`);
  return { amplifier, band: bandOf(rules, rating.band), rating };
}

/** The steps that have a result, although the site no longer lists their amplifier or band. */
export function unlistedSteps({ site, attempts }: Inspection): Step[] {
  const isListed = ({ amplifier, band }: Step): boolean =>
    site.amplifiers.some(({ id, bands }) => id === amplifier && (!band || bands.some((one) => one.band === band)));
  return attempts.filter(({ step, evidence }) => evidence && !isListed(step)).map(({ step }) => step);
}

/** The steps still to do, in working order. */
export function pendingSteps(inspection: Inspection): Step[] {
  const open = (step: Step): boolean => !lastAttempt(inspection, step) || isOutdated(inspection, step);
  const needed = (step: Step): boolean => {
    if (step.kind === 'reference') return open({ ...step, kind: 'gain' }) || open({ ...step, kind: 'isolation' });
    return step.kind !== 'ambient' || open({ ...step, kind: 'watch' });
  };
  return stepsOf(inspection.site, inspection.rules).filter((step) => open(step) && needed(step));
}

/** The reference that a measurement of gain or isolation was made against: the last one before it. */
export function referenceBefore(inspection: Inspection, step: Step, attempt?: Attempt): Attempt | undefined {
  const earlier = attempt ? inspection.attempts.slice(0, inspection.attempts.indexOf(attempt)) : inspection.attempts;
  return earlier.findLast((other) => other.evidence && sameStep(other.step, { ...step, kind: 'reference' }));
}

/** The capture that pictures a watch or an ambient step, and what refers it to the booster's port. */
export function stepTrace(inspection: Inspection, step: Step): { file: string; offsetDb: number } | undefined {
  const evidence = lastAttempt(inspection, step)?.evidence;
  if (evidence?.type === 'watch') return { file: evidence.watch, offsetDb: evidence.offsetDb };
  return evidence?.type === 'capture' ? { file: evidence.capture, offsetDb: evidence.offsetDb } : undefined;
}

/** The digests of the imported captures that results rest on. A gain's input is left out: it shows only the test set. */
export function countingImports(inspection: Inspection): string[] {
  const imported = inspection.attempts.filter((attempt) => attempt.importDigests);
  return imported.flatMap(
    (attempt) => (lastAttempt(inspection, attempt.step) === attempt && attempt.importDigests?.[0]) || [],
  );
}

/** The amplifiers that are off the air. */
export function outOfService(inspection: Inspection): string[] {
  return inspection.outages.filter((outage) => outage.until === undefined).map((outage) => outage.amplifier);
}
