// Just enough of the WebAssembly binary format to spell a few SIMD loops, so that the package needs no compiler and
// ships no binary of its own. Each function returns the bytes of an expression; the names are the specification's.

export type Code = number[];

export interface WasmFunction {
  /** All are i32: addresses and counts. They are the first locals. */
  parameters: number;
  /** How many v128 locals follow the parameters. */
  vectors: number;
  body: Code[];
}

const I32 = 0x7f;
const V128 = 0x7b;
const END = 0x0b;

function unsigned(value: number): Code {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

function simd(opcode: number): (...operands: Code[]) => Code {
  return (...operands) => [...operands.flat(), 0xfd, ...unsigned(opcode)];
}

export type Load = (address: Code, offset: number) => Code;

function load(opcode: number): Load {
  return (address, offset) => [...simd(opcode)(address), 0, ...unsigned(offset)];
}

export const local = {
  get: (index: number): Code => [0x20, index],
  set: (index: number, value: Code): Code => [...value, 0x21, index],
};

export const v128 = {
  load: load(0x00),
  load16x4_s: load(0x03),
  load16x4_u: load(0x04),
  load8x8_s: load(0x01),
  load8x8_u: load(0x02),
  load32_splat: load(0x09),
  store: (address: Code, offset: number, value: Code): Code => [...simd(0x0b)(address, value), 0, ...unsigned(offset)],
  zero: [...simd(0x0c)(), ...new Array<number>(16).fill(0)],
  bitselect: simd(0x52),
};

export const i32x4 = { splat: simd(0x11), extend_low_i16x8_s: simd(0xa7) };

export const f32x4 = {
  gt: simd(0x44),
  abs: simd(0xe0),
  add: simd(0xe4),
  sub: simd(0xe5),
  mul: simd(0xe6),
  pmax: simd(0xeb),
  convert_i32x4_s: simd(0xfa),
};

/** Adds a number of bytes to the address in a local. */
export function advance(index: number, bytes: number): Code {
  return local.set(index, [...local.get(index), 0x41, ...signed(bytes), 0x6a]);
}

/** Runs the body, and again for as long as the address in one local is under that in another. */
export function repeatUntil(address: number, end: number, body: Code[]): Code {
  return [0x03, 0x40, ...body.flat(), ...local.get(address), ...local.get(end), 0x49, 0x0d, 0, END];
}

/** A module that exports the functions and works on the memory that it imports as `env.memory`. */
export function assemble(functions: Record<string, WasmFunction>): Uint8Array<ArrayBuffer> {
  const sized = (bytes: Code): Code => [...unsigned(bytes.length), ...bytes];
  const list = (items: Code[]): Code => [...unsigned(items.length), ...items.flat()];
  const name = (text: string): Code => sized([...new TextEncoder().encode(text)]);
  const section = (id: number, items: Code[]): Code => [id, ...sized(list(items))];
  const all = Object.values(functions);

  const types = all.map(({ parameters }) => [0x60, ...sized(new Array<number>(parameters).fill(I32)), 0]);
  const imports = [[...name('env'), ...name('memory'), 0x02, 0, 0]];
  const typeOfEach = all.map((_, index) => [index]);
  const exported = Object.keys(functions).map((key, index) => [...name(key), 0, index]);
  const bodies = all.map(({ vectors, body }) => sized([...list([[vectors, V128]]), ...body.flat(), END]));
  return Uint8Array.from([
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, types),
    ...section(2, imports),
    ...section(3, typeOfEach),
    ...section(7, exported),
    ...section(10, bodies),
  ]);
}
