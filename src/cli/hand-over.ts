import { basename, resolve } from 'node:path';
import { openRecord, readRecordBytes } from '../records/seal/open.ts';
import { RECORD_ENDING } from '../records/seal/seal.ts';
import { writeWhole } from '../storage/files.ts';

/** Copies a record out of the archive with its report beside it, and gives the two paths. */
export async function copyOut(path: string, folder: string): Promise<string[]> {
  const zip = await readRecordBytes(path);
  const recordPath = resolve(folder, basename(path));
  const reportPath = `${recordPath.slice(0, -RECORD_ENDING.length)}.pdf`;
  await writeWhole(recordPath, zip, { overwrite: false });
  await writeWhole(reportPath, openRecord(zip, [], path).report);
  return [recordPath, reportPath];
}
