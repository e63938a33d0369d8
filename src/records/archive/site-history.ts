import type { RecordHeading } from '../heading.ts';

export interface ArchivedRecord extends RecordHeading {
  path: string;
  retestMonths: number;
  /** A later record corrects this one and takes its place. */
  corrected: boolean;
  /** The record that it names as the one before it is not in the archive. */
  missingPrevious: boolean;
}

export interface ArchivedSite {
  id: string;
  /** Oldest first. */
  records: ArchivedRecord[];
  /** The one that the next inspection starts from. It is simulated only if all of them are. */
  last: ArchivedRecord;
  /** YYYY-MM-DD. */
  dueOn: string;
  /** Missing links, forks and damaged files: the reasons why `last` may not be the whole story. */
  warnings: string[];
}

export type FoundRecord = Omit<ArchivedRecord, 'corrected' | 'missingPrevious'>;

const dayOf = (record: RecordHeading): string => record.date.slice(0, 10);

/** Puts one site's records in order. Undefined if there are none. */
export function historyOfSite(found: FoundRecord[]): ArchivedSite | undefined {
  const records = inOrder(withoutCopies(found));
  const real = records.filter(({ simulated }) => !simulated);
  const counted = real.length > 0 ? real : records;
  const last = counted.at(-1);
  if (!last) return undefined;
  return { id: last.siteId, records, last, dueOn: dueAfter(last, records), warnings: brokenLinks(counted) };
}

/** Of two copies of one record, the one with a trusted signature is kept. */
function withoutCopies(found: FoundRecord[]): FoundRecord[] {
  const byDigest = new Map<string, FoundRecord>();
  for (const record of found) {
    const kept = byDigest.get(record.digest);
    if (!kept || (record.trusted && !kept.trusted)) byDigest.set(record.digest, record);
  }
  return [...byDigest.values()];
}

/** By date, but never before the record that it follows: a laptop's clock may be wrong, and a digest cannot be. */
function inOrder(found: FoundRecord[]): ArchivedRecord[] {
  const byDigest = new Map(found.map((record) => [record.digest, record]));
  const corrected = new Set(found.filter(({ correction }) => correction !== null).map(({ previous }) => previous));
  const ordered = new Set<FoundRecord>();
  const place = (record: FoundRecord | undefined): void => {
    if (!record || ordered.has(record)) return;
    place(byDigest.get(record.previous ?? ''));
    ordered.add(record);
  };
  const earlier = (a: string, b: string): number => Date.parse(a) - Date.parse(b);
  found.toSorted((a, b) => earlier(a.date, b.date) || earlier(a.sealedAt, b.sealedAt)).forEach(place);
  return [...ordered].map((record) => ({
    ...record,
    corrected: corrected.has(record.digest),
    missingPrevious: record.previous !== null && !byDigest.has(record.previous),
  }));
}

function brokenLinks(records: ArchivedRecord[]): string[] {
  return records.flatMap((record, at) => {
    const before = records[at - 1];
    if (record.missingPrevious) {
      return [`Missing link: the record before that of ${dayOf(record)} is not in the archive.`];
    }
    if (!before || record.previous === before.digest) return [];
    return [`Missing link: the record of ${dayOf(record)} was not started from that of ${dayOf(before)}.`];
  });
}

/** Correcting the paperwork does not put off the next test, so the time runs from the record that was corrected. */
function dueAfter(last: ArchivedRecord, records: ArchivedRecord[]): string {
  let tested = last;
  for (const record of records.toReversed()) {
    if (tested.correction !== null && record.digest === tested.previous) tested = record;
  }
  const date = new Date(dayOf(tested));
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + last.retestMonths];
  const lastOfMonth = Date.UTC(year, month + 1, 0);
  const due = Math.min(Date.UTC(year, month, date.getUTCDate()), lastOfMonth);
  return (due < Date.UTC(10_000, 0) ? new Date(due).toISOString() : '9999-12-31').slice(0, 10);
}
