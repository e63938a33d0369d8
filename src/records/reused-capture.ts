import { createHash } from 'node:crypto';
import { BdacheckError } from '../errors.ts';
import type { Capture } from '../spectrum/capture.ts';
import { captureReader } from './evaluate/captures.ts';
import { type Inspection, type InspectionFiles, lastAttempt, type Step } from './inspection.ts';
import { stepsOf, stepTitle } from './steps.ts';

/** Tells a capture by its frequencies and levels alone, since a copy may have any name. */
export function levelsDigest({ frequenciesHz, sweeps }: Capture): string {
  return [frequenciesHz, ...sweeps].reduce((hash, numbers) => hash.update(numbers), createHash('sha256')).digest('hex');
}

/** Last year's file lies in the same folder as this year's, and would show no drift at all. */
export function refuseEarlierYears({ history }: Inspection, digests: string[]): void {
  const used = history.find(({ importDigests }) => digests.some((digest) => importDigests?.includes(digest)));
  if (!used) return;
  throw new BdacheckError(
    'usage',
    `This capture was already used in the inspection of ${used.date.slice(0, 10)}. Pick a new one. To carry on with that inspection's work, correct its record.`,
  );
}

/** One sweep can span several bands of an amplifier, and several amplifiers can hear the same ambient signals. */
function mayShare(a: Step, b: Step): boolean {
  return a.kind === b.kind && (a.amplifier === b.amplifier || a.kind === 'ambient');
}

/** The capture that a step's result rests on. A gain's input is left out, since it shows only the test set. */
function outputFile(inspection: Inspection, step: Step): string | undefined {
  const evidence = lastAttempt(inspection, step)?.evidence;
  switch (evidence?.type) {
    case 'capture':
      return evidence.capture;
    case 'pair':
      return evidence.output;
    case 'watch':
      return evidence.watch;
    default:
      return undefined;
  }
}

/**
 * Refuses a capture that stands for another amplifier already, or for another kind of step: a wrong pick from a list
 * of files would pass an amplifier that nobody tested.
 */
export function refuseReused(inspection: Inspection, files: InspectionFiles, step: Step, capture: Capture): void {
  const captureOf = captureReader(files);
  const digest = levelsDigest(capture);
  const taken = stepsOf(inspection.site, inspection.rules).find((other) => {
    const file = mayShare(step, other) ? undefined : outputFile(inspection, other);
    return file !== undefined && levelsDigest(captureOf(file)) === digest;
  });
  if (!taken) return;
  throw new BdacheckError(
    'usage',
    `This capture already stands for ${stepTitle(taken, inspection.rules)}. Pick this step's own file. If the mistake was in that other step, repeat it first.`,
  );
}
