import type { Analysis } from '../../checks/analysis-schema.ts';
import { BdacheckError } from '../../errors.ts';
import type { Capture } from '../../spectrum/capture.ts';
import { type Attempt, capturesIn, type Inspection, type InspectionFiles, type Step, sameStep } from '../inspection.ts';
import { subjectOf } from '../steps.ts';
import { watchResult } from '../watch-result.ts';
import { captureReader } from './captures.ts';

/** The ambient capture that goes with a band's watch. */
export function ambientFile(inspection: Inspection, watch: Step): string | undefined {
  const ambient = inspection.attempts.findLast(
    (attempt) => attempt.evidence && sameStep(attempt.step, { ...watch, kind: 'ambient' }),
  );
  return capturesIn(ambient?.evidence)[0];
}

interface Remembered {
  question: string;
  files: (Uint8Array | undefined)[];
  analysis: Analysis;
}

/** A site is evaluated again after every entry, and its watches are most of the work. Held by the watch's own bytes. */
const remembered = new WeakMap<Uint8Array, Remembered>();

export function watchOf(inspection: Inspection, attempt: Attempt, files: InspectionFiles): Analysis {
  const { site, rules } = inspection;
  const { evidence, statements } = attempt;
  if (evidence?.type !== 'watch' && evidence?.type !== 'capture') {
    throw new BdacheckError('record', `Evidence of the type "${evidence?.type}" cannot show a watch.`);
  }
  const { amplifier, band } = subjectOf(inspection, attempt.step);
  const ambientName = ambientFile(inspection, attempt.step);
  const used = [...capturesIn(evidence), ambientName ?? ''].map((file) => files.get(file));
  const question = JSON.stringify([attempt, amplifier, site.channels, rules]);
  const known = used[0] && remembered.get(used[0]);
  if (known?.question === question && used.every((bytes, index) => bytes === known.files[index])) return known.analysis;

  const captureOf = captureReader(files);
  const ambient: Capture | undefined = ambientName === undefined ? undefined : captureOf(ambientName);
  const analysis = watchResult({ site, rules, amplifier, band, evidence, ambient, statements, captureOf });
  if (used[0]) remembered.set(used[0], { question, files: used, analysis });
  return analysis;
}
