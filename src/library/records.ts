import { compareRecords as compare, type RecordComparison } from '../records/compare.ts';
import { captureReader } from '../records/evaluate/captures.ts';
import { readTrustFile as readKeys, type Trust } from '../records/keys/trust.ts';
import { type Replay, replayRecord as replay } from '../records/replay.ts';
import { type OpenedRecord, readRecordBytes, readRecord as readTrusting } from '../records/seal/open.ts';
import { type Verification, verifyRecord as verifyBytes } from '../records/seal/verify.ts';
import type { Capture } from '../spectrum/capture.ts';
import * as schemas from './schemas.ts';
import { checked, openedRecord, text } from './schemas.ts';

/** The keys in an `allowed_signers` file or a `.pub` file. */
export async function readTrustFile(path: string): Promise<Trust> {
  return readKeys(checked(text, path, 'path'));
}

/** Whether a record is as it was signed, and its signer among those in `trust`. */
export async function verifyRecord(path: string, trust: Trust = []): Promise<Verification> {
  const keys = checked(schemas.trust, trust, 'trust');
  return verifyBytes(await readRecordBytes(checked(text, path, 'path')), keys, path);
}

/** Throws if the record was altered. It opens whoever signed it, so look at `trusted`. */
export async function readRecord(path: string, trust: Trust = []): Promise<OpenedRecord> {
  return readTrusting(checked(text, path, 'path'), checked(schemas.trust, trust, 'trust'));
}

/** One of a record's captures, by its path among the record's `files`. */
export function captureInRecord(opened: OpenedRecord, file: string): Capture {
  return captureReader(checked(openedRecord, opened, 'opened').files)(checked(text, file, 'file'));
}

/** Runs every check again on the record's captures, and lists where the results differ. */
export function replayRecord(opened: OpenedRecord): Replay {
  return replay(checked(openedRecord, opened, 'opened'));
}

/** The drift of every gain between two records of a site, and what else has changed. */
export function compareRecords(older: OpenedRecord, newer: OpenedRecord): RecordComparison {
  return compare(checked(openedRecord, older, 'older'), checked(openedRecord, newer, 'newer'));
}
