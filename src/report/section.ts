import type { Verdict } from '../checks/verdict.ts';
import type { InspectionFiles, Step } from '../records/inspection.ts';
import type { AmplifierResult, BandResult, InspectionRecord } from '../records/results.ts';
import type { Amplifier } from '../records/site.ts';
import { amplifierOf, type Subject, subjectOf } from '../records/steps.ts';
import type { Flow } from './layout/flow.ts';

export interface ReportInput {
  record: InspectionRecord;
  /** The SHA-256 of record.json. Null makes an unsigned preview, marked DRAFT. */
  digest: string | null;
  files: InspectionFiles;
  signerFingerprint?: string;
}

/** A numbered part of the report, and its line on the first page. */
export interface Section {
  title: string;
  summary?: string;
  verdict?: Verdict;
  draw(flow: Flow): void;
}

/** One band of one amplifier: what the site says of it, and what was found. */
export interface TestedBand extends Subject {
  result: BandResult;
  step(kind: Step['kind']): Step;
}

export interface TestedAmplifier {
  amplifier: Amplifier;
  result: AmplifierResult;
  bands: TestedBand[];
}

export function amplifiersOf(record: InspectionRecord): TestedAmplifier[] {
  return record.results.amplifiers.map((result) => ({
    amplifier: amplifierOf(record.site, result.id),
    result,
    bands: result.bands.map((band) => {
      const step = (kind: Step['kind']): Step => ({ kind, amplifier: result.id, band: band.band });
      return { ...subjectOf(record, step('gain')), result: band, step };
    }),
  }));
}

export function bandsOf(record: InspectionRecord): TestedBand[] {
  return amplifiersOf(record).flatMap((amplifier) => amplifier.bands);
}

export function titleOf(record: InspectionRecord): string {
  return record.kind === 'annual' ? 'Annual test report' : 'Acceptance test report';
}

/** Both are asked, so that a record whose verdict and open items disagree states nothing. */
export function complies({ results }: InspectionRecord): boolean {
  return results.verdict === 'pass' && results.open.length === 0;
}
