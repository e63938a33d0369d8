import {
  type IsolationContext,
  isolationBySubstitution,
  isolationFromResponse,
  noIsolation,
  typedIsolation,
} from '../../checks/gain/isolation.ts';
import { type Reading, type Reference, readingOf } from '../../checks/gain/readings.ts';
import { gainFromResponse } from '../../checks/gain/response.ts';
import { noGain, typedGain } from '../../checks/gain/result.ts';
import { gainBySubstitution } from '../../checks/gain/substitution.ts';
import { gainFromCaptures } from '../../checks/gain/two-captures.ts';
import type { GainResult, IsolationResult } from '../../checks/gain-schema.ts';
import type { Remark } from '../../checks/verdict.ts';
import { BdacheckError } from '../../errors.ts';
import type { Attempt, Inspection } from '../inspection.ts';
import { channelsIn, referenceBefore, subjectOf } from '../steps.ts';
import type { CaptureOf } from './captures.ts';

export function readingsOf({ evidence }: Attempt, captureOf: CaptureOf): Reading[] {
  if (evidence?.type !== 'tones') return [];
  return evidence.readings.map((tone) => readingOf(captureOf(tone.capture), tone.frequencyHz, tone.generatorDbm));
}

export function referenceOf(attempt: Attempt, captureOf: CaptureOf): Reference {
  const padsDb = (attempt.hookup?.inputPadDb ?? 0) + (attempt.hookup?.outputPadDb ?? 0);
  return { readings: readingsOf(attempt, captureOf), padsDb };
}

const NO_REFERENCE: Remark = {
  verdict: 'inconclusive',
  seen: 'No reference was taken with the same instruments and pads, so their errors do not cancel.',
  next: 'Take the reference, then measure again.',
};

/** The reference of a measurement, if it was taken with the same instruments and, for a gain, the same pads. */
function matchingReference(inspection: Inspection, attempt: Attempt, captureOf: CaptureOf): Reference | undefined {
  const taken = referenceBefore(inspection, attempt.step, attempt);
  const setUp = ({ instruments, hookup }: Attempt): string =>
    JSON.stringify([instruments, attempt.step.kind === 'gain' && [hookup?.inputPadDb, hookup?.outputPadDb]]);
  return taken && setUp(taken) === setUp(attempt) ? referenceOf(taken, captureOf) : undefined;
}

function cannotShow(attempt: Attempt): BdacheckError {
  return new BdacheckError(
    'record',
    `Evidence of the type "${attempt.evidence?.type}" cannot show ${attempt.step.kind}.`,
  );
}

export function gainOf(inspection: Inspection, attempt: Attempt, captureOf: CaptureOf): GainResult {
  const { amplifier, band, rating } = subjectOf(inspection, attempt.step);
  const context = { band, rating, rules: inspection.rules };
  const channelsHz = amplifier.class === 'A' ? channelsIn(inspection.site, band) : [];
  const { evidence } = attempt;
  switch (evidence?.type) {
    case 'tones': {
      const reference = matchingReference(inspection, attempt, captureOf);
      if (!reference) return noGain(context, 'substitution', [NO_REFERENCE]);
      const inputPadDb = attempt.hookup?.inputPadDb ?? 0;
      return gainBySubstitution(context, {
        reference,
        readings: readingsOf(attempt, captureOf),
        inputPadDb,
        channelsHz,
      });
    }
    case 'pair':
      return gainFromCaptures(context, {
        ...evidence,
        input: captureOf(evidence.input),
        output: captureOf(evidence.output),
      });
    case 'capture': {
      const response = { ...evidence, capture: captureOf(evidence.capture) };
      return gainFromResponse(context, response, channelsHz.length > 0 ? channelsHz : undefined);
    }
    case 'typed':
      return typedGain(context, evidence.valueDb);
    default:
      throw cannotShow(attempt);
  }
}

export function isolationOf(
  inspection: Inspection,
  attempt: Attempt,
  captureOf: CaptureOf,
  gain?: GainResult,
): IsolationResult {
  const { band, rating } = subjectOf(inspection, attempt.step);
  const measuredGainDb = Math.max(gain?.gainDb ?? 0, ...(gain?.points.map((point) => point.gainDb) ?? []));
  const context: IsolationContext = { band, rating, rules: inspection.rules, measuredGainDb };
  const { evidence } = attempt;
  switch (evidence?.type) {
    case 'tones': {
      const reference = matchingReference(inspection, attempt, captureOf);
      if (!reference) return noIsolation(context, 'substitution', NO_REFERENCE);
      return isolationBySubstitution(context, reference, readingsOf(attempt, captureOf));
    }
    case 'capture':
      return isolationFromResponse(context, { ...evidence, capture: captureOf(evidence.capture) });
    case 'typed':
      return typedIsolation(context, evidence.valueDb);
    default:
      throw cannotShow(attempt);
  }
}
