import type { Capture } from '../../src/spectrum/capture.ts';

/** Numbers as base64, which is several times smaller and quicker than JSON's, and keeps NaN. */
type Packed = string;

export type PackedCapture = Omit<Capture, 'frequenciesHz' | 'sweeps' | 'otherTraces'> & {
  frequenciesHz: Packed;
  sweeps: Packed[];
};

function pack(numbers: Float32Array | Float64Array): Packed {
  return Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength).toString('base64');
}

export function packLevels(levels: Float64Array): Packed {
  return pack(Float32Array.from(levels));
}

export function packCapture({ otherTraces: _, ...capture }: Capture): PackedCapture {
  return { ...capture, frequenciesHz: pack(capture.frequenciesHz), sweeps: capture.sweeps.map(packLevels) };
}

// The screens unpack, so from here on there is nothing of Node.
function bytesOf(packed: Packed): ArrayBuffer {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes.buffer;
}

export function unpackLevels(packed: Packed): Float64Array {
  return new Float64Array(new Float32Array(bytesOf(packed)));
}

export function unpackCapture(packed: PackedCapture): Capture {
  const frequenciesHz = new Float64Array(bytesOf(packed.frequenciesHz));
  return { ...packed, frequenciesHz, sweeps: packed.sweeps.map(unpackLevels) };
}
