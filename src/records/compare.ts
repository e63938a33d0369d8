import { isDeepStrictEqual } from 'node:util';
import type { Comparison, Summary } from '../checks/comparison-schema.ts';
import { compareToHistory } from '../checks/drift/compare.ts';
import { type Remark, worst } from '../checks/verdict.ts';
import { BdacheckError } from '../errors.ts';
import { headingOf, type RecordHeading } from './heading.ts';
import { historyAfter, historyBefore, summarize } from './history.ts';
import type { OpenedRecord } from './seal/open.ts';

export interface RecordComparison extends Comparison {
  simulated: boolean;
  old: RecordHeading;
  new: RecordHeading;
}

/**
 * Compares a record with an earlier one of its site, which may be the acceptance record or any later one.
 * Drift is against the baseline either way, since each record carries the figures of those before it.
 */
export function compareRecords(older: OpenedRecord, newer: OpenedRecord): RecordComparison {
  refuseUnlike(older, newer);
  if (comesAfter(older, newer)) {
    const comparison = compareRecords(newer, older);
    const swapped = note('The later record was given first. Drift is still the later gain less the earlier.');
    return { ...comparison, remarks: [swapped, ...comparison.remarks] };
  }
  const { history, remarks: historyRemarks } = historyBetween(older, newer);
  const current = summarize(newer.record, newer.record.results, newer.digest);
  const comparison = compareToHistory(history, current, newer.record.rules);
  return {
    ...comparison,
    verdict: worst([comparison.verdict, ...historyRemarks.map(({ verdict }) => verdict)]),
    remarks: [...unknownSigners(older, newer), ...historyRemarks, ...comparison.remarks],
    simulated: newer.record.simulated,
    old: headingOf(older),
    new: headingOf(newer),
  };
}

function refuseUnlike({ record: a }: OpenedRecord, { record: b }: OpenedRecord): void {
  if (a.site.id !== b.site.id) {
    const [first, second] = [a, b].map(({ site }) => `${site.building.name} (${site.id})`);
    throw new BdacheckError('record', `These are records of different sites: ${first} and ${second}.`);
  }
  if (a.simulated !== b.simulated) {
    const which = a.simulated ? 'first' : 'second';
    throw new BdacheckError('record', `The ${which} record is SIMULATED, and cannot be compared with a real one.`);
  }
}

/** The chain of digests decides where it can, since a laptop's clock may be wrong. */
function comesAfter(a: OpenedRecord, b: OpenedRecord): boolean {
  const follows = ({ record }: OpenedRecord, { digest }: OpenedRecord): boolean =>
    record.previous === digest || record.history.some((summary) => summary.digest === digest);
  return !follows(b, a) && (follows(a, b) || Date.parse(a.record.startedAt) > Date.parse(b.record.startedAt));
}

/** Up to the older record, that record speaks for itself. The years after it are as the newer one tells them. */
function historyBetween(older: OpenedRecord, newer: OpenedRecord): { history: Summary[]; remarks: Remark[] } {
  const own = historyAfter(older);
  const told = historyBefore(newer.record);
  const at = told.findIndex(({ digest }) => digest === older.digest);
  if (at < 0) return { history: own, remarks: [note(whyUnlinked(older, newer))] };

  const history = [...own, ...told.slice(at + 1)];
  if (isDeepStrictEqual(gainsIn(own), gainsIn(told.slice(0, at + 1)))) return { history, remarks: [] };
  const misquoted: Remark = {
    verdict: 'inconclusive',
    seen: "The later record's history gives other gains than the earlier record does. This comparison uses the earlier record's own.",
    next: "Do not rely on the later record's report. Ask its signer where its history came from.",
  };
  return { history, remarks: [misquoted] };
}

function gainsIn(history: Summary[]): unknown[] {
  return history.flatMap(({ amplifiers }) =>
    amplifiers.flatMap(({ id, bands }) => bands.map(({ band, gainDb }) => [id, band, gainDb])),
  );
}

function whyUnlinked(older: OpenedRecord, { record, digest }: OpenedRecord): string {
  if (digest === older.digest) return 'The two files hold the same record.';
  if (record.correction && record.previous === older.digest) {
    return `The later record corrects the earlier one: ${record.correction.reason}`;
  }
  return "The earlier record is not in the later one's history: the later inspection did not start from it, or it was corrected since.";
}

function unknownSigners(older: OpenedRecord, newer: OpenedRecord): Remark[] {
  return Object.entries({ earlier: older, later: newer })
    .filter(([, { trusted }]) => !trusted)
    .map(([which, { signer }]) => ({
      ...note(`The ${which} record has an unknown signer, ${signer.fingerprint}.`),
      next: 'Confirm that fingerprint with its owner before you rely on the record.',
    }));
}

const note = (seen: string): Remark => ({ verdict: 'note', seen });
