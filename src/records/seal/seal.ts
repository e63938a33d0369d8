import { type Zippable, zipSync } from 'fflate';
import { BdacheckError } from '../../errors.ts';
import type { InspectionFiles } from '../inspection.ts';
import { publicKeyLine } from '../keys/public-key.ts';
import type { Signer } from '../keys/signer.ts';
import { signDetached } from '../keys/sshsig.ts';
import type { InspectionRecord } from '../results.ts';
import { checkFileCount, checkSizes } from './limits.ts';
import { pathProblems, RECORD_JSON, REPORT, SIGNATURE, SIGNER, SUMS } from './members.ts';
import { writeSums } from './sums.ts';

export const RECORD_ENDING = '.bdacheck.zip';

const PACKED_ALREADY = /\.(pdf|png|jpe?g|zip)$/i;
/** Captures are mostly noise, on which a higher level spends much time to save little. */
const DEFLATE_LEVEL = 1;
/** Info-ZIP's unzip garbles accents in names unless the ZIP says that it was made on Unix. */
const AS_UNIX_FILES = { os: 3, attrs: 0o100644 * 2 ** 16 };

interface RecordParts {
  recordJson: Uint8Array;
  files: InspectionFiles;
  report: Uint8Array;
  signer: Signer;
}

/** Signs and zips a record. What could not be opened again is refused. */
export function sealRecord({ recordJson, files, report, signer }: RecordParts): Uint8Array {
  refuseBadPaths([...files.keys()]);
  const listed = new Map([
    [RECORD_JSON, recordJson],
    ...[...files].sort(([a], [b]) => (a < b ? -1 : 1)),
    [REPORT, report],
    [SIGNER, Buffer.from(publicKeyLine(signer))],
  ]);
  const sums = Buffer.from(writeSums(listed));
  const members = new Map([...listed, [SUMS, sums], [SIGNATURE, Buffer.from(signDetached(sums, signer))]]);
  checkFileCount(members.size, 'This inspection');

  const zippable: Zippable = {};
  for (const [path, bytes] of members)
    zippable[path] = [bytes, { level: PACKED_ALREADY.test(path) ? 0 : DEFLATE_LEVEL }];
  const zip = zipSync(zippable, AS_UNIX_FILES);
  const sizes = [...members].map(([path, bytes]) => ({ path, size: bytes.length }));
  checkSizes(sizes, zip.length, 'This inspection');
  return zip;
}

function refuseBadPaths(paths: string[]): void {
  const misplaced = paths.filter((path) => !/^(captures|attachments)\//.test(path) || path !== path.normalize('NFC'));
  const [problem] = [
    ...misplaced.map((path) => `"${path}" is not a plain name under captures/ or attachments/.`),
    ...pathProblems(paths),
  ];
  if (problem) throw new BdacheckError('record', `This inspection cannot be sealed. ${problem}`);
}

/** Such as `2026-03-09_174502_harbor-tower_annual.bdacheck.zip`, in UTC, so that names sort by date. */
export function recordFileName(
  record: Pick<InspectionRecord, 'startedAt' | 'site' | 'kind' | 'simulated' | 'correction'>,
): string {
  const when = new Date(record.startedAt).toISOString().slice(0, 19).replace('T', '_').replaceAll(':', '');
  const parts = [when, record.site.id, record.kind, record.simulated && 'SIMULATED', record.correction && 'correction'];
  return parts.filter(Boolean).join('_') + RECORD_ENDING;
}
