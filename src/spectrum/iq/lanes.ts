import { f32x4, i32x4, type Load, v128 } from './wasm.ts';

/** The types of I and Q that the SIMD loops read directly, little-endian. */
export type Lane = 'u8' | 'i8' | 'u16' | 'i16' | 'i32' | 'f32';

interface LaneFacts {
  array: new (buffer: ArrayBuffer, byteOffset: number, length: number) => ArrayLike<number>;
  bytes: number;
  /** The stored value that stands for no signal. */
  zero: number;
  /** The magnitude of I and Q together that is 0 dBFS. */
  fullScale: number;
  /** Four stored values as floats. */
  loadFour: Load;
}

function whole(load: Load): Load {
  return (address, offset) => f32x4.convert_i32x4_s(load(address, offset));
}

/** Reads eight bytes and uses four, so the samples need a little room behind them. */
function narrow(load: Load): Load {
  return whole((address, offset) => i32x4.extend_low_i16x8_s(load(address, offset)));
}

export const LANES: Record<Lane, LaneFacts> = {
  u8: { array: Uint8Array, bytes: 1, zero: 127.5, fullScale: 2 ** 7, loadFour: narrow(v128.load8x8_u) },
  i8: { array: Int8Array, bytes: 1, zero: 0, fullScale: 2 ** 7, loadFour: narrow(v128.load8x8_s) },
  u16: { array: Uint16Array, bytes: 2, zero: 32_767.5, fullScale: 2 ** 15, loadFour: whole(v128.load16x4_u) },
  i16: { array: Int16Array, bytes: 2, zero: 0, fullScale: 2 ** 15, loadFour: whole(v128.load16x4_s) },
  i32: { array: Int32Array, bytes: 4, zero: 0, fullScale: 2 ** 31, loadFour: whole(v128.load) },
  f32: { array: Float32Array, bytes: 4, zero: 0, fullScale: 1, loadFour: v128.load },
};
