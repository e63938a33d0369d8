import { BdacheckError } from '../../errors.ts';

/** How one I or Q value is stored. */
export type ValueType = 'u8' | 'i8' | 'u16' | 'i16' | 'i24' | 'u32' | 'i32' | 'f32' | 'f64';

export interface SampleLayout {
  type: ValueType;
  bigEndian?: boolean;
  /** How many receivers' samples alternate. The first is read. */
  channels?: number;
  /** Magnitude and phase in place of I and Q. */
  polar?: boolean;
}

/** Samples that lie in one piece in the file. */
export interface SampleRun {
  byteOffset: number;
  samples: number;
  centerHz?: number;
}

/** Where an IQ recording keeps its samples, and what its container tells of them. */
export interface Recording {
  format: string;
  dataPath: string;
  /** Where the description is a file of its own. */
  metadataPath?: string;
  layout: SampleLayout;
  /** In the order of time. */
  runs: SampleRun[];
  sampleRateHz?: number;
  /** What to add to dBFS so that the levels are in the container's own scale. */
  scaleDb?: number;
  /** The digest that the container gives for a range of the data file. */
  sha512?: { digest: string; byteOffset: number; bytes: number };
  instrument?: string;
  takenAt?: string;
  notes: string[];
}

export function valueBytes(type: ValueType): number {
  return Number(type.slice(1)) / 8;
}

export function sampleBytes(layout: SampleLayout): number {
  return 2 * valueBytes(layout.type) * (layout.channels ?? 1);
}

/** The samples in so many bytes. A part of one at the end means that the file was cut off. */
export function wholeSamples(name: string, bytes: number, layout: SampleLayout): number {
  if (bytes <= 0) throw new BdacheckError('format', `${name} holds no samples.`);
  if (bytes % sampleBytes(layout) !== 0) {
    throw new BdacheckError('format', `${name} is cut off: it ends in the middle of a sample.`);
  }
  return bytes / sampleBytes(layout);
}

export function totalSamples(recording: Recording): number {
  return recording.runs.reduce((sum, run) => sum + run.samples, 0);
}

/** A number from a container, if it is one and is over zero. Recorders write 0 for a frequency that they do not know. */
export function positive(value: unknown): number | undefined {
  const number = typeof value === 'string' ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) && number > 0 ? number : undefined;
}
