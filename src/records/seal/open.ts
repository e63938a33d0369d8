import { BdacheckError } from '../../errors.ts';
import { readWhole } from '../../storage/files.ts';
import type { InspectionFiles } from '../inspection.ts';
import type { PublicKey } from '../keys/public-key.ts';
import type { Trust } from '../keys/trust.ts';
import { type InspectionRecord, recordSchema } from '../results.ts';
import { parseStored } from '../stored-json.ts';
import { RECORD_LIMITS } from './limits.ts';
import { RECORD_JSON, REPORT, SIGNER } from './members.ts';
import { digestOf } from './sums.ts';
import { unseal, type Verification } from './verify.ts';

/** Enough to show what happened, without a page of text when every file was touched. */
const PROBLEMS_NAMED = 3;

/** An intact record. Whether its signer is trusted is a separate answer. */
export interface OpenedRecord {
  record: InspectionRecord;
  /** The SHA-256 of record.json, by which the next record names this one. */
  digest: string;
  files: InspectionFiles;
  report: Uint8Array;
  signer: PublicKey;
  trusted: boolean;
}

/** Verifies a record, and opens it if it is intact. */
export function examineRecord(
  zip: Uint8Array,
  trust: Trust,
  name = 'The file',
): Verification & { opened: OpenedRecord | undefined } {
  const { verification, files } = unseal(zip, trust, name);
  const { signer, trusted } = verification;
  const [recordJson, report] = [files.get(RECORD_JSON), files.get(REPORT)];
  if (!signer || !recordJson || !report) return { ...verification, opened: undefined };

  const record = parseStored(recordJson, recordSchema, name, 'record');
  for (const path of [RECORD_JSON, REPORT, SIGNER]) files.delete(path);
  return { ...verification, opened: { record, digest: digestOf(recordJson), files, report, signer, trusted } };
}

/** Throws if the record is not intact. `name` is for messages. */
export function openRecord(zip: Uint8Array, trust: Trust, name = 'The file'): OpenedRecord {
  const { opened, problems } = examineRecord(zip, trust, name);
  if (opened) return opened;
  const more = problems.length > PROBLEMS_NAMED ? ` And ${problems.length - PROBLEMS_NAMED} more.` : '';
  const named = problems.slice(0, PROBLEMS_NAMED).join(' ');
  throw new BdacheckError('record', `${name} was altered after it was signed. ${named}${more}`);
}

export function readRecordBytes(path: string): Promise<Uint8Array> {
  return readWhole(path, RECORD_LIMITS.zipBytes);
}

export async function readRecord(path: string, trust: Trust): Promise<OpenedRecord> {
  return openRecord(await readRecordBytes(path), trust, path);
}
