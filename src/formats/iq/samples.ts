import type { Lane } from '../../spectrum/iq/lanes.ts';
import { type ReadSamples, Welch } from '../../spectrum/iq/welch.ts';
import type { BinaryFile } from './binary-file.ts';
import { type Recording, type SampleLayout, sampleBytes, type ValueType, valueBytes } from './recording.ts';

/** Samples in a form that the SIMD loops read. */
interface SampleSource {
  lane: Lane;
  read: ReadSamples;
}

/** One value of each type, with full scale at 1. */
const DECODERS: Record<ValueType, (view: DataView, at: number, littleEndian: boolean) => number> = {
  u8: (view, at) => (view.getUint8(at) - 127.5) / 2 ** 7,
  i8: (view, at) => view.getInt8(at) / 2 ** 7,
  u16: (view, at, littleEndian) => (view.getUint16(at, littleEndian) - 32_767.5) / 2 ** 15,
  i16: (view, at, littleEndian) => view.getInt16(at, littleEndian) / 2 ** 15,
  i24: (view, at) => (view.getInt8(at + 2) * 2 ** 16 + view.getUint16(at, true)) / 2 ** 23,
  u32: (view, at, littleEndian) => (view.getUint32(at, littleEndian) - (2 ** 31 - 0.5)) / 2 ** 31,
  i32: (view, at, littleEndian) => view.getInt32(at, littleEndian) / 2 ** 31,
  f32: (view, at, littleEndian) => view.getFloat32(at, littleEndian),
  f64: (view, at, littleEndian) => view.getFloat64(at, littleEndian),
};
const DECODED_BYTES_PER_READ = 2 ** 20;

/** A Welch estimator that reads its samples from an open recording. */
export function welchFor(file: BinaryFile, recording: Recording, points: number): Welch {
  const { lane, read } = sampleSource(file, recording);
  return new Welch(lane, points, read);
}

/** The common types go from the file straight into the FFT's memory. The rare ones are turned into floats on the way. */
function sampleSource(file: BinaryFile, recording: Recording): SampleSource {
  const { type, bigEndian, channels = 1, polar } = recording.layout;
  const stored = storedSamples(file, recording);
  if (type === 'i24' || type === 'u32' || type === 'f64' || channels > 1 || polar) {
    return { lane: 'f32', read: decoded(stored, recording.layout) };
  }
  if (!bigEndian || valueBytes(type) === 1) return { lane: type, read: stored };
  const read: ReadSamples = (firstSample, into) => {
    stored(firstSample, into);
    Buffer.from(into.buffer, into.byteOffset, into.length)[valueBytes(type) === 2 ? 'swap16' : 'swap32']();
  };
  return { lane: type, read };
}

/** Reads across the runs as if they were one. */
function storedSamples(file: BinaryFile, { layout, runs }: Recording): ReadSamples {
  const size = sampleBytes(layout);
  let index = 0;
  let runStart = 0;
  return (firstSample, into) => {
    // Reads mostly go forward, so the search for the run starts where the last one ended.
    while (runStart > firstSample) runStart -= runs[--index]?.samples ?? 0;
    for (let filled = 0; filled < into.length; ) {
      const run = runs[index];
      if (!run) throw new RangeError('Read past the end of the recording.');
      const skipped = firstSample + filled / size - runStart;
      if (skipped >= run.samples) {
        runStart += run.samples;
        index++;
      } else {
        const piece = into.subarray(filled, filled + (run.samples - skipped) * size);
        file.fill(piece, run.byteOffset + skipped * size);
        filled += piece.length;
      }
    }
  };
}

function decoded(stored: ReadSamples, layout: SampleLayout): ReadSamples {
  const [size, step, decode] = [sampleBytes(layout), valueBytes(layout.type), DECODERS[layout.type]];
  const samplesPerRead = Math.ceil(DECODED_BYTES_PER_READ / size);
  const bytes = new Uint8Array(samplesPerRead * size);
  const view = new DataView(bytes.buffer);
  return (firstSample, into) => {
    const floats = new Float32Array(into.buffer, into.byteOffset, into.length / 4);
    for (let done = 0; done < floats.length / 2; done += samplesPerRead) {
      const samples = Math.min(samplesPerRead, floats.length / 2 - done);
      stored(firstSample + done, bytes.subarray(0, samples * size));
      for (let sample = 0; sample < samples; sample++) {
        const first = decode(view, sample * size, !layout.bigEndian);
        const second = decode(view, sample * size + step, !layout.bigEndian);
        floats[2 * (done + sample)] = layout.polar ? first * Math.cos(second) : first;
        floats[2 * (done + sample) + 1] = layout.polar ? first * Math.sin(second) : second;
      }
    }
  };
}
