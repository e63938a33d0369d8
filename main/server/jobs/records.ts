import { basename } from 'node:path';
import { BdacheckError } from '../../../src/errors.ts';
import { type Archive, listArchive, siteHistory, storeRecord } from '../../../src/records/archive/archive.ts';
import { compareRecords, type RecordComparison } from '../../../src/records/compare.ts';
import { comparisonToCsv } from '../../../src/records/compare-csv.ts';
import { headingOf, type RecordHeading } from '../../../src/records/heading.ts';
import { historyBefore } from '../../../src/records/history.ts';
import { readTrust } from '../../../src/records/keys/trust.ts';
import type { Results } from '../../../src/records/results.ts';
import { examineRecord, type OpenedRecord, readRecord, readRecordBytes } from '../../../src/records/seal/open.ts';
import type { RuleSet } from '../../../src/rules/rule-set.ts';
import { type CaptureView, type TraceChoice, viewTrace } from './captures.ts';

interface RecordFile {
  home: string;
  path: string;
}

export type RecordView =
  | { intact: false; problems: string[] }
  | {
      intact: true;
      heading: RecordHeading;
      technician: string;
      rules: RuleSet;
      /** As they were signed. */
      results: Results;
      archived: boolean;
      /** Made afresh from the two records, where the earlier one is in the archive. */
      comparison: RecordComparison | null;
    };

async function open({ home, path }: RecordFile): Promise<OpenedRecord> {
  return readRecord(path, await readTrust(home));
}

async function compareWithEarlier(home: string, opened: OpenedRecord): Promise<RecordComparison | null> {
  const before = historyBefore(opened.record).at(-1)?.digest;
  const earlier = (await siteHistory(home, opened.record.site.id))?.records.find(({ digest }) => digest === before);
  if (earlier?.simulated !== opened.record.simulated) return null;
  return compareRecords(await open({ home, path: earlier.path }), opened);
}

export function readArchive({ home }: { home: string }): Promise<Archive> {
  return listArchive(home);
}

export async function viewRecord({ home, path }: RecordFile): Promise<RecordView> {
  const { opened, problems } = examineRecord(await readRecordBytes(path), await readTrust(home), basename(path));
  if (!opened) return { intact: false, problems };
  const { site, rules, results } = opened.record;
  const archived = (await siteHistory(home, site.id))?.records.some(({ digest }) => digest === opened.digest) ?? false;
  const comparison = await compareWithEarlier(home, opened);
  return {
    intact: true,
    heading: headingOf(opened),
    technician: site.technician.name,
    rules,
    results,
    archived,
    comparison,
  };
}

export async function viewRecordTrace(input: RecordFile & TraceChoice): Promise<CaptureView | null> {
  const { record, files } = await open(input);
  const bands = record.results.amplifiers.find(({ id }) => id === input.step.amplifier)?.bands;
  return viewTrace(record, files, input, bands?.find(({ band }) => band === input.step.band)?.watch ?? null);
}

export async function reportOf(input: RecordFile): Promise<Uint8Array> {
  return (await open(input)).report;
}

export async function compareAsCsv(input: RecordFile): Promise<string> {
  const comparison = await compareWithEarlier(input.home, await open(input));
  if (comparison) return comparisonToCsv(comparison);
  throw new BdacheckError(
    'record',
    'The record before this one is not in the archive. Open it and keep it there first.',
  );
}

export async function keepRecord(input: RecordFile): Promise<RecordHeading> {
  const path = await storeRecord(input.home, await readRecordBytes(input.path), basename(input.path));
  return headingOf(await open({ ...input, path }));
}
