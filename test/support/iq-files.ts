import { writeFileSync } from 'node:fs';
import { scratchFile } from './scratch.ts';

/** Seeded Gaussian noise of unit variance. */
function gaussian(seed) {
  let state = seed;
  const uniform = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state + 0.5) / 2 ** 32;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** I and Q in turn, with full scale at 1. Tones are `{hz, dbfs, fromS?, toS?}`; `noiseDbfs` is the whole noise power. */
export function signal({ samples, rateHz, tones = [], noiseDbfs = -Infinity, seed = 1 }) {
  const values = new Float64Array(2 * samples);
  const [noise, sigma] = [gaussian(seed), 10 ** (noiseDbfs / 20) / Math.SQRT2];
  if (sigma > 0) for (let at = 0; at < values.length; at++) values[at] = sigma * noise();
  for (const { hz, dbfs, fromS = 0, toS = Infinity } of tones) {
    const amplitude = 10 ** (dbfs / 20);
    for (let at = Math.round(fromS * rateHz); at < Math.min(samples, toS * rateHz); at++) {
      const phase = (2 * Math.PI * hz * at) / rateHz + 0.7;
      values[2 * at] += amplitude * Math.cos(phase);
      values[2 * at + 1] += amplitude * Math.sin(phase);
    }
  }
  return values;
}

/** The values as a type such as `i16` or `f32`, clipped as a converter would. */
export function encode(values, type, bigEndian = false) {
  const size = Number(type.slice(1)) / 8;
  const bytes = Buffer.alloc(values.length * size);
  const [half, order] = [2 ** (8 * size - 1), bigEndian ? 'BE' : 'LE'];
  const kind = { f32: 'Float', f64: 'Double' }[type] ?? (type[0] === 'u' ? 'UInt' : 'Int');
  const write = bytes[`write${kind}${order}`].bind(bytes);
  const stored = {
    f: (value) => value,
    i: (value) => Math.max(-half, Math.min(half - 1, Math.round(value * half))),
    u: (value) => Math.max(0, Math.min(2 * half - 1, Math.round(value * half + half - 0.5))),
  }[type[0]];
  for (let at = 0; at < values.length; at++) write(stored(values[at]), at * size, size);
  return bytes;
}

export function sigmfMeta({
  datatype = 'ci16_le',
  rateHz = 48000,
  captures = undefined,
  global = {},
  annotations = [],
}) {
  return JSON.stringify({
    global: { 'core:datatype': datatype, 'core:sample_rate': rateHz, 'core:version': '1.0.0', ...global },
    captures: captures ?? [{ 'core:sample_start': 0, 'core:frequency': 855e6 }],
    annotations,
  });
}

/** Writes a SigMF pair, and gives the path of its metadata. */
export function sigmfPair(data, description = {}) {
  const path = scratchFile('a.sigmf-meta', sigmfMeta(description));
  writeFileSync(path.replace(/meta$/, 'data'), data);
  return path;
}

export function tar(files) {
  const blocks = Object.entries(files).flatMap(([name, content]) => {
    const bytes = Buffer.from(content);
    const header = Buffer.alloc(512);
    header.write(name);
    header.write(bytes.length.toString(8).padStart(11, '0'), 124);
    header.write('        0', 148);
    header.write('ustar', 257);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, '0')}\0`,
      148,
    );
    return [header, bytes, Buffer.alloc((512 - (bytes.length % 512)) % 512)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export function iqTar(data, { samples, type = 'float32', scale = 1, channels = 1, format = 'complex' }) {
  const xml = `<?xml version="1.0"?><RS_IQ_TAR_FileFormat fileFormatVersion="1"><Name>Test</Name>
    <Samples>${samples}</Samples><Clock unit="Hz">4.8e+004</Clock><Format>${format}</Format><DataType>${type}</DataType>
    <ScalingFactor unit="V">${scale}</ScalingFactor><NumberOfChannels>${channels}</NumberOfChannels>
    <DataFilename>a.complex.1ch.${type}</DataFilename>
    <UserData><CenterFrequency unit="Hz">855000000</CenterFrequency></UserData></RS_IQ_TAR_FileFormat>`;
  return tar({ 'a.xml': xml, [`a.complex.1ch.${type}`]: data });
}

export function wav(
  data,
  {
    bits = 16,
    tag = 1,
    channels = 2,
    centerHz = undefined,
    statedBytes = data.length,
    xml = undefined,
    rf64 = false,
  } = {},
) {
  const chunk = (id, content, length = content.length) => {
    const header = Buffer.from(`${id}....`);
    header.writeUInt32LE(length, 4);
    return Buffer.concat([header, content]);
  };
  const format = Buffer.alloc(16);
  format.writeUInt16LE(tag, 0);
  format.writeUInt16LE(channels, 2);
  format.writeUInt32LE(48000, 4);
  format.writeUInt16LE(bits, 14);
  const auxi = Buffer.alloc(68);
  auxi.writeUInt32LE(centerHz ?? 0, 32);
  const sizes = Buffer.alloc(28);
  sizes.writeUInt32LE(statedBytes, 8);
  const chunks = [
    ...(rf64 ? [chunk('ds64', sizes)] : []),
    chunk('fmt ', format),
    ...(centerHz || xml ? [chunk('auxi', xml ?? auxi)] : []),
    chunk('data', data, rf64 ? 0xffff_ffff : statedBytes),
  ];
  return chunk(rf64 ? 'RF64' : 'RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));
}
