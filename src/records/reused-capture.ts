import { isDeepStrictEqual } from 'node:util';
import { BdacheckError } from '../errors.ts';
import type { Capture } from '../spectrum/capture.ts';
import { captureReader } from './evaluate/captures.ts';
import { type Inspection, type InspectionFiles, lastAttempt, type Step } from './inspection.ts';
import { stepsOf, stepTitle } from './steps.ts';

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
 * of files would pass an amplifier that nobody tested. The levels are compared, since a copy may have any name.
 */
export function refuseReused(inspection: Inspection, files: InspectionFiles, step: Step, capture: Capture): void {
  const captureOf = captureReader(files);
  const levelsOf = ({ frequenciesHz, sweeps }: Capture): unknown => [frequenciesHz, sweeps];
  const taken = stepsOf(inspection.site, inspection.rules).find((other) => {
    const file = mayShare(step, other) ? undefined : outputFile(inspection, other);
    return file !== undefined && isDeepStrictEqual(levelsOf(captureOf(file)), levelsOf(capture));
  });
  if (!taken) return;
  throw new BdacheckError(
    'usage',
    `This capture already stands for ${stepTitle(taken, inspection.rules)}. Pick this step's own file. If the mistake was in that other step, repeat it first.`,
  );
}
