import type { WasmFunction } from './wasm.ts';
import { advance, assemble, type Code, f32x4, i32x4, type Load, local, repeatUntil, v128 } from './wasm.ts';

// The loops around the FFT, four values at a time. Every argument is an address in the FFT's own memory.

/** The types of I and Q that the loops read directly, little-endian. */
export type Lane = 'u8' | 'i8' | 'u16' | 'i16' | 'i32' | 'f32';

export interface Kernels {
  /** output = (samples - zero) × window. Also raises the four values at `peaks` to the largest magnitude seen. */
  applyWindow(samples: number, window: number, output: number, outputEnd: number, zero: number, peaks: number): void;
  /** power += re² + im², from PFFFT's own order: four real parts, then their four imaginary parts. */
  addPower(spectrum: number, power: number, powerEnd: number): void;
  /** Scales a block's power, adds it to `sum`, keeps in `most` each bin's highest and in `when` its block, and clears it. */
  closeBlock(
    power: number,
    powerEnd: number,
    sum: number,
    most: number,
    when: number,
    block: number,
    scale: number,
  ): void;
}

const { get, set } = local;
const VECTOR_BYTES = 16;
/** Four vectors a round spread the cost of the loop's own counting. */
const UNROLLED = [0, 1, 2, 3];

const whole =
  (read: Load): Load =>
  (address, offset) =>
    f32x4.convert_i32x4_s(read(address, offset));
/** Reads eight bytes and uses four, so the samples need a little room behind them. */
const narrow =
  (read: Load): Load =>
  (address, offset) =>
    i32x4.extend_low_i16x8_s(read(address, offset));

const READ_FOUR: Record<Lane, [bytes: number, read: Load]> = {
  u8: [4, whole(narrow(v128.load8x8_u))],
  i8: [4, whole(narrow(v128.load8x8_s))],
  u16: [8, whole(v128.load16x4_u)],
  i16: [8, whole(v128.load16x4_s)],
  i32: [16, whole(v128.load)],
  f32: [16, v128.load],
};

export function createKernels(memory: WebAssembly.Memory, lane: Lane): Kernels {
  const bytes = assemble({ applyWindow: applyWindow(lane), addPower: addPower(), closeBlock: closeBlock() });
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } }).exports as unknown as Kernels;
}

function applyWindow(lane: Lane): WasmFunction {
  const [samples, window, output, outputEnd, zeroAt, peaksAt, zero, peaks, value] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  const [bytes, read] = READ_FOUR[lane];
  const centred = (raw: Code): Code => (lane.startsWith('u') ? f32x4.sub(raw, get(zero)) : raw);
  const step = (index: number): Code[] => [
    set(value, centred(read(get(samples), index * bytes))),
    set(peaks, f32x4.pmax(get(peaks), f32x4.abs(get(value)))),
    v128.store(get(output), index * VECTOR_BYTES, f32x4.mul(get(value), v128.load(get(window), index * VECTOR_BYTES))),
  ];
  const body = [
    set(zero, v128.load32_splat(get(zeroAt), 0)),
    set(peaks, v128.load(get(peaksAt), 0)),
    repeatUntil(output, outputEnd, [
      ...UNROLLED.flatMap(step),
      advance(samples, UNROLLED.length * bytes),
      advance(window, UNROLLED.length * VECTOR_BYTES),
      advance(output, UNROLLED.length * VECTOR_BYTES),
    ]),
    v128.store(get(peaksAt), 0, get(peaks)),
  ];
  return { parameters: 6, vectors: 3, body };
}

function addPower(): WasmFunction {
  const [spectrum, power, powerEnd, real, imaginary] = [0, 1, 2, 3, 4];
  const squared = (part: number): Code => f32x4.mul(get(part), get(part));
  const step = (index: number): Code[] => [
    set(real, v128.load(get(spectrum), 2 * index * VECTOR_BYTES)),
    set(imaginary, v128.load(get(spectrum), (2 * index + 1) * VECTOR_BYTES)),
    v128.store(
      get(power),
      index * VECTOR_BYTES,
      f32x4.add(v128.load(get(power), index * VECTOR_BYTES), f32x4.add(squared(real), squared(imaginary))),
    ),
  ];
  const loop = repeatUntil(power, powerEnd, [
    ...UNROLLED.flatMap(step),
    advance(spectrum, 2 * UNROLLED.length * VECTOR_BYTES),
    advance(power, UNROLLED.length * VECTOR_BYTES),
  ]);
  return { parameters: 3, vectors: 2, body: [loop] };
}

function closeBlock(): WasmFunction {
  const [power, powerEnd, sum, most, when, block, scaleAt, mean, before] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  const at = (address: number): Code => v128.load(get(address), 0);
  const put = (address: number, value: Code): Code => v128.store(get(address), 0, value);
  const loop = repeatUntil(power, powerEnd, [
    put(sum, f32x4.add(at(sum), at(power))),
    set(mean, f32x4.mul(at(power), v128.load32_splat(get(scaleAt), 0))),
    set(before, at(most)),
    put(when, v128.bitselect(i32x4.splat(get(block)), at(when), f32x4.gt(get(mean), get(before)))),
    put(most, f32x4.pmax(get(before), get(mean))),
    put(power, v128.zero),
    ...[power, sum, most, when].map((address) => advance(address, VECTOR_BYTES)),
  ]);
  return { parameters: 7, vectors: 2, body: [loop] };
}
