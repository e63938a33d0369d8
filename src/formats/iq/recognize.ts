import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { BdacheckError, throwIfStopped } from '../../errors.ts';
import { fileError } from '../../storage/files.ts';
import { looksLikeText, refuseOtherKinds } from '../text.ts';
import { BinaryFile } from './binary-file.ts';
import { iqTar } from './iq-tar.ts';
import { type RawType, rawRecording, rawTypeInName } from './raw.ts';
import type { Recording } from './recording.ts';
import { isSigmfMetadata, sigmfArchive, sigmfPair } from './sigmf.ts';
import { isTarHeader, tarMembers } from './tar.ts';
import { iqWav, isWav } from './wav.ts';

/** What the user says of a file of bare samples. */
export interface RawHints {
  sampleRateHz?: number;
  sampleType?: RawType;
  /** Whether the type gives way to one that the file's name tells. */
  onlyWhereMissing?: boolean;
}

const SNIFF_BYTES = 4096;

/** Describes the IQ recording that a file is, or belongs to. Undefined for a text file, which may be a trace. */
export function findRecording(path: string, hints: RawHints): Recording | undefined {
  const recording = BinaryFile.with(path, (file) => recognize(file, hints));
  const channels = recording?.layout.channels ?? 1;
  if (channels > 1) recording?.notes.push(`The file holds ${channels} channels, of which only the first was read.`);
  return recording;
}

function recognize(file: BinaryFile, hints: RawHints): Recording | undefined {
  const start = file.bytesAt(0, SNIFF_BYTES);
  if (file.size === 0) throw new BdacheckError('format', `${file.path} is empty.`);
  if (isWav(start)) return iqWav(file);
  if (isTarHeader(start)) return inArchive(file);
  const overriding = hints.onlyWhereMissing ? undefined : hints.sampleType;
  if (file.path.endsWith('.sigmf-data') && !overriding) {
    return BinaryFile.with(file.path.replace(/data$/, 'meta'), sigmfPair);
  }
  const isText = looksLikeText(start);
  if (isText && isSigmfMetadata(start.toString('latin1').replace(/^[\x80-\xff]+|\0/g, ''))) return sigmfPair(file);
  // Quiet samples can pass for text by their bytes, but have no lines of digits.
  if (
    isText &&
    /\d.*[\r\n]/s.test(start.toString('latin1')) &&
    start.filter((byte) => byte > 126).length < start.length / 10
  ) {
    return undefined;
  }
  const type = overriding ?? rawTypeInName(file.path) ?? (isText ? undefined : hints.sampleType);
  if (type) return rawRecording(file, type);
  refuseOtherKinds(start, file.path);
  if (hints.sampleRateHz !== undefined) return rawRecording(file, undefined);
  if (isText) return undefined;
  throw new BdacheckError(
    'format',
    `${file.path} is no trace or recording that bdacheck knows. If it is raw IQ, give --sample-rate and --sample-type.`,
  );
}

function inArchive(file: BinaryFile): Recording {
  const members = tarMembers(file);
  const recording = sigmfArchive(file, members) ?? iqTar(file, members);
  if (recording) return recording;
  throw new BdacheckError(
    'format',
    `${file.path} is an archive that is cut off, or holds no SigMF or iq.tar recording.`,
  );
}

/** Where the container gives a digest of the samples, it is what shows that none is missing. */
export async function checkDigest({ dataPath, sha512 }: Recording, signal?: AbortSignal): Promise<void> {
  if (!sha512) return;
  const hash = createHash('sha512');
  const range = { start: sha512.byteOffset, end: sha512.byteOffset + sha512.bytes - 1, highWaterMark: 2 ** 18 };
  try {
    for await (const piece of createReadStream(dataPath, range)) {
      throwIfStopped(signal);
      hash.update(piece);
    }
  } catch (error) {
    throw fileError('read', dataPath, error);
  }
  if (hash.digest('hex') !== sha512.digest) {
    throw new BdacheckError('format', `${dataPath} is cut off or altered: it does not match its own core:sha512.`);
  }
}
