import { basename } from 'node:path';
import { BdacheckError } from '../../errors.ts';
import { formatFrequency, parseFrequency } from '../../spectrum/units.ts';
import type { BinaryFile } from './binary-file.ts';
import { positive, type Recording, type ValueType, wholeSamples } from './recording.ts';

interface Chunk {
  id: string;
  byteOffset: number;
  bytes: number;
}

const EXTENSIBLE = 0xfffe;
/** By format tag and bits. */
const TYPES: Record<string, ValueType> = {
  '1/8': 'u8',
  '1/16': 'i16',
  '1/24': 'i24',
  '1/32': 'i32',
  '3/32': 'f32',
  '3/64': 'f64',
};
const MAX_CHUNKS = 200;
/** What a recorder leaves in place of the length when it cannot know it, or when the file outgrows the field. */
const UNSTATED_BYTES = 0x7fff_0000;

export function isWav(start: Buffer): boolean {
  return /^(?:RIFF|RF64|BW64)....WAVE/s.test(start.toString('latin1', 0, 12));
}

/** A two-channel WAV, with I on the left. */
export function iqWav(file: BinaryFile): Recording {
  const refusal = (cause: string): BdacheckError => new BdacheckError('format', `${file.path} ${cause}.`);
  const chunks = chunksOf(file);
  const content = (id: string): Buffer => {
    const chunk = chunks.find((found) => found.id === id);
    return chunk ? file.bytesAt(chunk.byteOffset, Math.min(chunk.bytes, 4096)) : Buffer.alloc(0);
  };
  const format = content('fmt ');
  const data = chunks.find(({ id }) => id === 'data');
  if (format.length < 16 || !data) throw refusal('is cut off or damaged: its WAV header is incomplete');
  if (format.readUInt16LE(2) !== 2)
    throw refusal(`is not IQ, which has two channels: it has ${format.readUInt16LE(2)}`);
  const tag = format.readUInt16LE(format.readUInt16LE(0) === EXTENSIBLE && format.length >= 26 ? 24 : 0);
  const type = TYPES[`${tag}/${format.readUInt16LE(14)}`];
  if (!type) throw refusal('holds compressed audio, not IQ samples');

  const notes: string[] = [];
  const present = file.size - data.byteOffset;
  const unstated =
    data.bytes === 0xffff_ffff || (data.bytes >= UNSTATED_BYTES && data.bytes <= 0x8000_0000 && data.bytes > present);
  if (data.bytes > present && !unstated)
    throw refusal(`is cut off: it has ${present} of its ${data.bytes} bytes of samples`);
  // A recorder that was not stopped in order leaves too small a length. What follows it is samples, and must be seen.
  const runsOn = unstated || (data === chunks.at(-1) && present - data.bytes >= 256);
  if (runsOn)
    notes.push('The WAV header does not state the true length, so the file was read to its end and may be incomplete.');

  const layout = { type };
  const samples = wholeSamples(file.path, runsOn ? present : data.bytes, layout);
  const stated = centerIn(content('auxi'));
  const named = stated ? undefined : centerInName(file.path);
  if (named) notes.push(`The centre, ${formatFrequency(named)}, is taken from the file's name.`);
  return {
    format: 'iq-wav',
    dataPath: file.path,
    layout,
    runs: [{ byteOffset: data.byteOffset, samples, centerHz: stated ?? named }],
    sampleRateHz: positive(format.readUInt32LE(4)),
    notes,
  };
}

function chunksOf(file: BinaryFile): Chunk[] {
  const chunks: Chunk[] = [];
  let longDataBytes: number | undefined;
  for (let position = 12; position + 8 <= file.size && chunks.length < MAX_CHUNKS; ) {
    const header = file.bytesAt(position, 24);
    const id = header.toString('latin1', 0, 4);
    const bytes = (id === 'data' ? longDataBytes : undefined) ?? header.readUInt32LE(4);
    if (!/^[\w ]{4}$/.test(id) || (id !== 'data' && position + 8 + bytes > file.size)) break;
    if (id === 'ds64' && header.length === 24) longDataBytes = Number(header.readBigUInt64LE(16));
    chunks.push({ id, byteOffset: position + 8, bytes });
    position += 8 + bytes + (bytes % 2);
  }
  return chunks;
}

/** SDR programs write two 16-byte times and then the centre; SDR Console writes XML instead, mostly in UTF-16. */
function centerIn(auxi: Buffer): number | undefined {
  const xml = auxi.toString('latin1').replaceAll('\0', '');
  if (/<\?xml|<SDR-XML/.test(xml)) return positive(/RadioCenterFreq="(\d+)"/.exec(xml)?.[1]);
  return auxi.length >= 36 ? positive(auxi.readUInt32LE(32)) : undefined;
}

/** As in SDRSharp_20260301_101500Z_851012500Hz_IQ.wav. */
function centerInName(path: string): number | undefined {
  const written = /^(?:SDRSharp|HDSDR|SDRuno|SDRconnect|baseband)(?:_[^_]+){0,3}_(\d+k?Hz)/i.exec(basename(path))?.[1];
  return written === undefined ? undefined : positive(parseFrequency(written));
}
