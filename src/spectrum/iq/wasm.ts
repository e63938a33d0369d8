// Just enough of the WebAssembly binary format to spell a few SIMD loops, so that the package needs no compiler and
// ships no binary of its own. Each function returns the bytes of an expression; the names are the specification's.

export type Code = number[];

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

export const i32 = {
  const: (value: number): Code => [0x41, ...signed(value)],
  add: (a: Code, b: Code): Code => [...a, ...b, 0x6a],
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

/** Four of the eight 32-bit lanes of two vectors. */
export function shuffle(a: Code, b: Code, lanes: number[]): Code {
  return [...simd(0x0d)(a, b), ...lanes.flatMap((lane) => [0, 1, 2, 3].map((byte) => 4 * lane + byte))];
}

/** A local variable. `get` is the expression that reads it. */
export interface Local {
  index: number;
  get: Code;
}

/** Collects the statements of one function, whose parameters are all i32 and which returns nothing. */
export class FunctionWriter {
  readonly code: Code = [];
  readonly localTypes: number[] = [];

  constructor(readonly parameters: number) {}

  parameter(index: number): Local {
    return { index, get: [0x20, ...unsigned(index)] };
  }

  run(statement: Code): void {
    this.code.push(...statement);
  }

  set(local: Local, value: Code): void {
    this.run([...value, 0x21, ...unsigned(local.index)]);
  }

  vector(value: Code): Local {
    return this.declare(V128, value);
  }

  address(value: Code): Local {
    return this.declare(I32, value);
  }

  advance(address: Local, bytes: number): void {
    this.set(address, i32.add(address.get, i32.const(bytes)));
  }

  /** Runs what `body` writes a fixed number of times, at least once. */
  repeat(times: number, body: () => void): void {
    const left = this.declare(I32, i32.const(times));
    this.run([0x03, 0x40]);
    body();
    this.advance(left, -1);
    this.run([...left.get, 0x0d, 0, END]);
  }

  private declare(type: number, value: Code): Local {
    const local = this.parameter(this.parameters + this.localTypes.push(type) - 1);
    this.set(local, value);
    return local;
  }
}

/** A module that exports the functions, and works on the memory that it imports as `env.memory`. */
export function assemble(functions: Record<string, FunctionWriter>): Uint8Array<ArrayBuffer> {
  const sized = (bytes: Code): Code => [...unsigned(bytes.length), ...bytes];
  const list = (items: Code[]): Code => [...unsigned(items.length), ...items.flat()];
  const name = (text: string): Code => sized([...new TextEncoder().encode(text)]);
  const section = (id: number, items: Code[]): Code => [id, ...sized(list(items))];
  const all = Object.values(functions);

  const types = all.map(({ parameters }) => [0x60, ...sized(new Array<number>(parameters).fill(I32)), 0]);
  const imports = [[...name('env'), ...name('memory'), 0x02, 0, 0]];
  const typeOfEach = all.map((_, index) => [index]);
  const exported = Object.keys(functions).map((key, index) => [...name(key), 0, index]);
  const bodies = all.map(({ localTypes, code }) => sized([...list(localTypes.map((type) => [1, type])), ...code, END]));
  return Uint8Array.from([
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, types),
    ...section(2, imports),
    ...section(3, typeOfEach),
    ...section(7, exported),
    ...section(10, bodies),
  ]);
}
