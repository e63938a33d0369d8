import { captureReader } from '../records/evaluate/captures.ts';
import type { Trust } from '../records/keys/trust.ts';
import { type OpenedRecord, readRecordBytes, readRecord as readTrusting } from '../records/seal/open.ts';
import { type Verification, verifyRecord as verifyBytes } from '../records/seal/verify.ts';
import type { Capture } from '../spectrum/capture.ts';

/** Whether a record is as it was signed, and its signer among those in `trust`. */
export async function verifyRecord(path: string, trust: Trust = []): Promise<Verification> {
  return verifyBytes(await readRecordBytes(path), trust, path);
}

/** Throws if the record was altered. It opens whoever signed it, so look at `trusted`. */
export function readRecord(path: string, trust: Trust = []): Promise<OpenedRecord> {
  return readTrusting(path, trust);
}

/** One of a record's captures, by its path among the record's `files`. */
export function captureInRecord(opened: OpenedRecord, file: string): Capture {
  return captureReader(opened.files)(file);
}
