import { basename, extname } from 'node:path';
import { BdacheckError } from '../../errors.ts';
import type { BinaryFile } from './binary-file.ts';
import { positive, type Recording, type ValueType, wholeSamples } from './recording.ts';

const RAW_TYPES = { cu8: 'u8', cs8: 'i8', cs16: 'i16', cf32: 'f32' } as const satisfies Record<string, ValueType>;
export type RawType = keyof typeof RAW_TYPES;
export const RAW_TYPE_NAMES = Object.keys(RAW_TYPES) as RawType[];

const ENDINGS: Record<RawType, string[]> = {
  cu8: ['.cu8', '.u8'],
  cs8: ['.cs8', '.ci8', '.sc8', '.s8', '.c8'],
  cs16: ['.cs16', '.ci16', '.sc16', '.s16', '.c16'],
  cf32: ['.cf32', '.fc32', '.cfile', '.complex'],
};
/** Gqrx records cf32 under a name that holds the centre and the sample rate. */
const GQRX_NAME = /^gqrx_\d{8}_\d{6}_(\d+)_(\d+)_fc\.raw$/;
const SNIFF_BYTES = 2 ** 16;
/** How much smaller the samples must look as one type than as the other before that is believed. */
const CLEARLY_LESS = 0.7;

/** Bare samples have no content to be recognised by, only a name. */
export function rawTypeInName(path: string): RawType | undefined {
  if (GQRX_NAME.test(basename(path))) return 'cf32';
  return RAW_TYPE_NAMES.find((type) => ENDINGS[type].includes(extname(path).toLowerCase()));
}

export function rawRecording(file: BinaryFile, stated: RawType | undefined): Recording {
  const type = stated ?? evidentType(file);
  if (!type || !Object.hasOwn(RAW_TYPES, type)) {
    const names = RAW_TYPE_NAMES.join(', ');
    throw new BdacheckError('usage', `${file.path} does not show its sample type. Give --sample-type: ${names}.`);
  }
  const layout = { type: RAW_TYPES[type] };
  const [, centerHz, sampleRateHz] = GQRX_NAME.exec(basename(file.path)) ?? [];
  return {
    format: 'raw-iq',
    dataPath: file.path,
    layout,
    runs: [{ byteOffset: 0, samples: wholeSamples(file.path, file.size, layout), centerHz: positive(centerHz) }],
    sampleRateHz: positive(sampleRateHz),
    notes: stated ? [] : [`The samples look like ${type}, and were read so. If they are not, give --sample-type.`],
  };
}

/** Read as the wrong type, samples jump about over the whole range. Undefined unless one type clearly fits. */
function evidentType(file: BinaryFile): RawType | undefined {
  const piece = file.bytesAt(Math.floor(file.size / 16) * 8, SNIFF_BYTES);
  const { buffer } = Uint8Array.from(piece.subarray(0, piece.length - (piece.length % 8)));
  const floats = new Float32Array(buffer).filter((value) => value !== 0);
  if (floats.length > 0 && floats.every((value) => Math.abs(value) > 1e-15 && Math.abs(value) < 1e6)) return 'cf32';

  const signed = Array.from(new Int8Array(buffer));
  const unsigned = Array.from(new Uint8Array(buffer), (byte) => byte - 127.5);
  const size = (values: number[]): number => values.reduce((sum, value) => sum + Math.abs(value), 0);
  const jumps = (values: number[]): number => size(values.slice(2).map((value, at) => value - (values[at] as number)));
  const [low, high] = [0, 1].map((parity) => size(signed.filter((_, at) => at % 2 === parity))) as [number, number];
  if (high < CLEARLY_LESS * low) return 'cs16';
  const fits = (values: number[], others: number[]): boolean =>
    jumps(values) < CLEARLY_LESS * jumps(others) && (size(values) < size(others) || jumps(values) < size(values));
  if (fits(unsigned, signed)) return 'cu8';
  return fits(signed, unsigned) ? 'cs8' : undefined;
}
