import { isDeepStrictEqual } from 'node:util';
import { siteHistory, storeRecord } from '../records/archive/archive.ts';
import type { Draft } from '../records/draft.ts';
import { evaluate } from '../records/evaluate.ts';
import { type Inspection, type InspectionFiles, inspectionSchema } from '../records/inspection.ts';
import type { Signer } from '../records/keys/signer.ts';
import { localTime } from '../records/local-time.ts';
import { FORMAT_VERSION, type InspectionRecord, recordSchema } from '../records/results.ts';
import { readRecord } from '../records/seal/open.ts';
import { sealRecord } from '../records/seal/seal.ts';
import { digestOf } from '../records/seal/sums.ts';
import { renderReport } from '../report/report.ts';
import { packageVersion } from '../storage/package-files.ts';

export interface Sealed {
  /** Where the record lies in the archive. */
  path: string;
  record: InspectionRecord;
  digest: string;
}

function recordOf(inspection: Inspection, files: InspectionFiles, sealedAt: string): InspectionRecord {
  const heading = { formatVersion: FORMAT_VERSION, software: `bdacheck ${packageVersion()}`, sealedAt };
  return recordSchema.parse({ ...heading, ...inspection, results: evaluate(inspection, files) });
}

/** The report as it would be now, marked as an unsigned draft. */
export function previewReport(inspection: Inspection, files: InspectionFiles): Promise<Uint8Array> {
  return renderReport({ record: recordOf(inspection, files, localTime(new Date())), digest: null, files });
}

/** A crash between filing a record and removing its draft must not lead to a second record of the same visit. */
async function sealedAlready(home: string, inspection: Inspection): Promise<Sealed | undefined> {
  const filed = (await siteHistory(home, inspection.site.id))?.records ?? [];
  for (const { path } of filed.filter(({ date }) => date === inspection.startedAt)) {
    const { record, digest } = await readRecord(path, []);
    if (isDeepStrictEqual(asJson(inspectionSchema.parse(record)), asJson(inspection))) return { path, record, digest };
  }
  return undefined;
}

function asJson(inspection: Inspection): unknown {
  return JSON.parse(JSON.stringify(inspection));
}

async function sealNew(draft: Draft, signer: Signer, home: string): Promise<Sealed> {
  const { inspection, files } = draft;
  const record = recordOf(inspection, files, draft.now());
  const recordJson = new TextEncoder().encode(`${JSON.stringify(record, null, 1)}\n`);
  const digest = digestOf(recordJson);
  const report = await renderReport({ record, digest, files, signerFingerprint: signer.fingerprint });
  await draft.requireCurrent();
  return { path: await storeRecord(home, sealRecord({ recordJson, files, report, signer })), record, digest };
}

/** Works out the results, writes the report, signs it all and files the record. Only then is the draft removed. */
export async function sealInspection(draft: Draft, signer: Signer, home: string): Promise<Sealed> {
  const sealed = (await sealedAlready(home, draft.inspection)) ?? (await sealNew(draft, signer, home));
  await draft.discard();
  return sealed;
}
