import { BdacheckError } from '../../errors.ts';

const MB = 2 ** 20;

/** A record is checked in memory, so these keep it within a small laptop's. */
export const RECORD_LIMITS = {
  zipBytes: 512 * MB,
  unpackedBytes: 1024 * MB,
  fileBytes: 256 * MB,
  /** 200 amplifiers of four bands leave about 20,000 captures. */
  files: 50_000,
  /** Captures pack about 3 to 1. A large ZIP that packs far better was built to exhaust its reader. */
  packingRatio: 100,
  packingRatioFromBytes: 64 * MB,
};

/** The files that are parsed before anything is known to be sound are held to far less. */
const PARSED_FILE_BYTES: Record<string, number> = {
  'record.json': 64 * MB,
  SHA256SUMS: 16 * MB,
  'SHA256SUMS.sig': MB,
  'signer.pub': MB,
};

function refuse(name: string, what: string): never {
  throw new BdacheckError('limit', `${name} is past the limits of a record: ${what}.`);
}

const megabytes = (bytes: number): string => `${Math.ceil(bytes / MB)} MB`;

export function checkFileCount(count: number, name: string): void {
  if (count > RECORD_LIMITS.files) refuse(name, `it holds ${count} files, and the limit is ${RECORD_LIMITS.files}`);
}

/** Takes the sizes that the ZIP declares, so that nothing is unpacked before it is refused. */
export function checkSizes(files: readonly { path: string; size: number }[], zipBytes: number, name: string): void {
  const { zipBytes: maxZipBytes, unpackedBytes, packingRatio, packingRatioFromBytes } = RECORD_LIMITS;
  if (zipBytes > maxZipBytes) refuse(name, `it is ${megabytes(zipBytes)}, and the limit is ${megabytes(maxZipBytes)}`);
  for (const { path, size } of files) {
    const limit = (Object.hasOwn(PARSED_FILE_BYTES, path) && PARSED_FILE_BYTES[path]) || RECORD_LIMITS.fileBytes;
    if (size > limit) refuse(name, `${path} is ${megabytes(size)}, and the limit is ${megabytes(limit)}`);
  }
  const total = files.reduce((sum, file) => sum + file.size, 0);
  if (total > unpackedBytes) {
    refuse(name, `it unpacks to ${megabytes(total)}, and the limit is ${megabytes(unpackedBytes)}`);
  }
  if (total > packingRatioFromBytes && total > zipBytes * packingRatio) {
    refuse(name, `it unpacks to ${megabytes(total)}, more than ${packingRatio} times its size`);
  }
}
