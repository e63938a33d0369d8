import { BdacheckError } from '../../errors.ts';
import { quoted } from '../table.ts';
import type { BinaryFile } from './binary-file.ts';
import { positive, type Recording, sampleBytes, type ValueType } from './recording.ts';
import { type Member, memberText } from './tar.ts';

/** Each with the stored value that bdacheck takes as full scale. */
const DATA_TYPES = new Map<string, [ValueType, fullScale: number]>([
  ['int8', ['i8', 2 ** 7]],
  ['int16', ['i16', 2 ** 15]],
  ['int32', ['i32', 2 ** 31]],
  ['float32', ['f32', 1]],
  ['float64', ['f64', 1]],
]);

/** Rohde & Schwarz `.iq.tar`. Undefined if the archive has no description of that kind. */
export function iqTar(file: BinaryFile, members: Member[]): Recording | undefined {
  const description = members.find(({ name }) => /\.xml$/i.test(name));
  const xml = description ? memberText(file, description) : '';
  if (!xml.includes('<RS_IQ_TAR_FileFormat')) return undefined;
  const refusal = (cause: string): BdacheckError => new BdacheckError('format', `${file.path}: ${cause}.`);
  // The elements that matter hold plain text, and the first of each name is the recording's own.
  const element = (name: string): string =>
    new RegExp(`<${name}(?: [^<>]{0,99})?>([^<]*)<`).exec(xml)?.[1]?.trim() ?? '';

  const [type, fullScale] = DATA_TYPES.get(element('DataType')) ?? [];
  if (!type || !fullScale) throw refusal(`${quoted(element('DataType'))} is not a known sample type`);
  const format = element('Format');
  if (format !== 'complex' && format !== 'polar') throw refusal(`its samples are ${quoted(format)}, not IQ`);
  const layout = { type, channels: positive(element('NumberOfChannels')) ?? 1, polar: format === 'polar' };
  const samples = positive(element('Samples')) ?? Number.NaN;
  if (!Number.isInteger(samples) || !Number.isInteger(layout.channels)) throw refusal('it states no number of samples');

  // Names outside ASCII are spelled differently in the XML and in the archive, but the ending is fixed.
  const data =
    members.find(({ name }) => name === element('DataFilename')) ??
    members.find(({ name }) => /\.(?:complex|polar)\.\d+ch\.\w+$/.test(name));
  if (!data || data.bytes < samples * sampleBytes(layout))
    throw refusal(`it is cut off: it lacks some of its ${samples} samples`);

  const centerHz =
    element('CenterFrequency') || /<Key name="Ch1_(?:Center ?)?Freq[^"<>]{0,20}">([^<]*)</.exec(xml)?.[1];
  return {
    format: 'rs-iq-tar',
    dataPath: file.path,
    layout,
    runs: [
      {
        byteOffset: data.byteOffset,
        samples: Math.floor(data.bytes / sampleBytes(layout)),
        centerHz: positive(centerHz),
      },
    ],
    sampleRateHz: positive(element('Clock')),
    scaleDb: 20 * Math.log10(fullScale * (positive(element('ScalingFactor')) ?? 1)),
    instrument: element('Name') || undefined,
    notes: ['In this file 0 dBFS stands for 1 V, so --calibration-db 13.01 gives dBm in 50 ohms.'],
  };
}
