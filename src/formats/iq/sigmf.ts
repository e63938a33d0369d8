import { basename, dirname, join } from 'node:path';
import { BdacheckError } from '../../errors.ts';
import { quoted } from '../table.ts';
import { BinaryFile } from './binary-file.ts';
import {
  positive,
  type Recording,
  type SampleLayout,
  type SampleRun,
  sampleBytes,
  type ValueType,
  wholeSamples,
} from './recording.ts';
import { type Member, memberText } from './tar.ts';

type Fields = Record<string, unknown>;

interface Metadata {
  name: string;
  global: Fields;
  captures: Fields[];
  annotations: Fields[];
}

const DATATYPE = /^c(f32|f64|i32|i16|u32|u16|i8|u8)(?:_(le|be))?$/;

export function isSigmfMetadata(start: string): boolean {
  return /^\s*\{/.test(start) && /"(?:core:\w+|global|annotations|captures)"\s*:/.test(start);
}

/** A `.sigmf-meta` file and the samples beside it. */
export function sigmfPair(metaFile: BinaryFile): Recording {
  const { path, size } = metaFile;
  const metadata = parse(path, memberText(metaFile, { name: path, byteOffset: 0, bytes: size }));
  const named = metadata.global['core:dataset'];
  const dataName = typeof named === 'string' ? basename(named) : `${basename(path).replace(/\.[^.]*$/, '')}.sigmf-data`;
  return BinaryFile.with(join(dirname(path), dataName), (data) => ({
    ...describe(metadata, data.path, { name: dataName, byteOffset: 0, bytes: data.size }),
    metadataPath: path,
  }));
}

/** Undefined if the archive holds no SigMF. */
export function sigmfArchive(file: BinaryFile, members: Member[]): Recording | undefined {
  const [meta, another] = members.filter(({ name }) => name.endsWith('.sigmf-meta'));
  const data = members.find(({ name }) => name.endsWith('.sigmf-data'));
  if (!meta && !data) return undefined;
  if (!meta || !data)
    throw refusal(file.path, `the archive is cut off, or lacks its .sigmf-${meta ? 'data' : 'meta'} file`);
  if (another) throw refusal(file.path, 'the archive holds several recordings. Unpack it and open one of them');
  return describe(parse(file.path, memberText(file, meta)), file.path, data);
}

function refusal(name: string, cause: string): BdacheckError {
  return new BdacheckError('format', `${name}: ${cause}.`);
}

function parse(name: string, text: string): Metadata {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw refusal(name, 'the SigMF metadata is cut off, or is not valid JSON');
  }
  const fields = (value: unknown): Fields => (typeof value === 'object' && value !== null ? (value as Fields) : {});
  const list = (value: unknown): Fields[] => (Array.isArray(value) ? value.map(fields) : []);
  const { global, captures, annotations } = fields(json);
  return { name, global: fields(global), captures: list(captures), annotations: list(annotations) };
}

function describe(metadata: Metadata, dataPath: string, data: Member): Recording {
  const { global, captures } = metadata;
  const text = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);
  const layout = layoutOf(metadata);
  const digest = text(global['core:sha512'])?.toLowerCase();
  return {
    format: 'sigmf',
    dataPath,
    layout,
    runs: runsOf(metadata, dataPath, data, layout),
    sampleRateHz: positive(global['core:sample_rate']),
    sha512: digest ? { digest, byteOffset: data.byteOffset, bytes: data.bytes } : undefined,
    instrument: text(global['core:hw']),
    takenAt: text(captures[0]?.['core:datetime']),
    notes: [],
  };
}

function layoutOf(metadata: Metadata): SampleLayout {
  const written = metadata.global['core:datatype'];
  if (typeof written !== 'string') throw refusal(metadata.name, 'the SigMF metadata gives no core:datatype');
  const [, type, order] = DATATYPE.exec(written.trim().toLowerCase()) ?? [];
  if (!type) throw refusal(metadata.name, `${quoted(written)} is not a complex (IQ) sample type, such as ci16_le`);
  const channels = countIn(metadata, metadata.global, 'core:num_channels') || 1;
  return { type: type as ValueType, bigEndian: order === 'be', channels };
}

function countIn(metadata: Metadata, fields: Fields, key: string): number {
  const value = fields[key] ?? 0;
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
  throw refusal(metadata.name, `${key} must be a whole number, and is ${quoted(JSON.stringify(value))}`);
}

/** Works out each capture's bytes in turn, since any of them may begin with a header of its own. */
function runsOf(metadata: Metadata, dataPath: string, data: Member, layout: SampleLayout): SampleRun[] {
  const count = (fields: Fields, key: string): number => countIn(metadata, fields, key);
  const captures = metadata.captures.length > 0 ? metadata.captures : [{}];
  const headerBytes = captures.map((capture) => count(capture, 'core:header_bytes'));
  const otherBytes = headerBytes.reduce((sum, bytes) => sum + bytes, count(metadata.global, 'core:trailing_bytes'));
  const samples = wholeSamples(dataPath, data.bytes - otherBytes, layout);

  // A recording that is one part of a longer one may count its samples from the start of the whole.
  const starts = captures.map((capture) => count(capture, 'core:sample_start'));
  const origin = Math.min(count(metadata.global, 'core:offset'), starts[0] as number);
  const described = metadata.annotations.reduce(
    (end, note) => Math.max(end, count(note, 'core:sample_start') + count(note, 'core:sample_count')),
    starts.at(-1) as number,
  );
  if (described - count(metadata.global, 'core:offset') > samples) {
    throw refusal(
      dataPath,
      `it is cut off: it has ${samples} samples, and its metadata describes ${described - origin}`,
    );
  }

  const edges = [0, ...starts.slice(1).map((start) => start - origin), samples];
  let byteOffset = data.byteOffset;
  let centerHz: number | undefined;
  const runs = captures.map((capture, index) => {
    const length = (edges[index + 1] as number) - (edges[index] as number);
    if (length < 0) throw refusal(metadata.name, 'its captures are not in the order of their core:sample_start');
    centerHz = positive(capture['core:frequency']) ?? centerHz;
    const run = { byteOffset: byteOffset + (headerBytes[index] as number), samples: length, centerHz };
    byteOffset = run.byteOffset + length * sampleBytes(layout);
    return run;
  });
  return runs.filter((run) => run.samples > 0);
}
