import { LANES, type Lane } from './lanes.ts';
import { type Code, FunctionWriter, f32x4, i32, type Local, shuffle, v128 } from './wasm.ts';

// Writes the WebAssembly that takes one frame from stored samples to summed power: a decimation-in-frequency FFT, in
// place, four values at a time. A general FFT library spends half its time on what is not needed here: the conversion
// and window ride on the first pass, the power on the last, and the bins are never sorted.
//
// Complex values lie in groups: four real parts, then their four imaginary parts.

/** The addresses of what a frame works on. */
export interface FftMemory {
  /** One weight for each sample. */
  window: number;
  twiddles: number;
  /** Holds the spectrum afterwards, in the order of `placesOfBins`. */
  frame: number;
  /** Gets the spectrum's power added, in the same order. */
  power: number;
  /** Four values, raised to the largest I or Q. */
  peaks: number;
  /** One value: what stands for no signal. */
  zero: number;
}

/** Splits each run of `size` values into `radix` shorter runs. */
interface Pass {
  size: number;
  radix: number;
}

type Complex = [real: Code, imaginary: Code];
type Four<T> = [T, T, T, T];

const VECTOR_BYTES = 16;
const GROUP_BYTES = 32;
const GROUP = 4;
/** The last pass finishes runs of this size in registers. */
const LAST_SIZE = 16;

/** For a power of two from 64 up. */
function passesOf(points: number): Pass[] {
  const passes: Pass[] = [];
  for (let size = points; size >= LAST_SIZE; ) {
    const radix = size < points && Math.log2(size) % 2 === 1 ? 2 : 4;
    passes.push({ size, radix });
    size /= radix;
  }
  return passes;
}

/** The factors of every pass, in the order that it reads them. They take less room than a frame. */
export function fillTwiddles(points: number, into: Float32Array): void {
  let at = 0;
  for (const { size, radix } of passesOf(points)) {
    for (let first = 0; first < size / radix; first += GROUP) {
      for (let output = 1; output < radix; output++, at += 2 * GROUP) {
        for (let lane = 0; lane < GROUP; lane++) {
          const angle = (-2 * Math.PI * output * (first + lane)) / size;
          into[at + lane] = Math.cos(angle);
          into[at + lane + GROUP] = Math.sin(angle);
        }
      }
    }
  }
}

/** Where each bin ends up, from the lowest frequency to the highest. */
export function placesOfBins(points: number): Int32Array {
  const passes = passesOf(points).slice(0, -1);
  return new Int32Array(points).map((_, rising) => {
    let bin = (rising + points / 2) % points;
    let place = 0;
    for (const { size, radix } of passes) {
      place += (bin % radix) * (size / radix);
      bin = Math.floor(bin / radix);
    }
    // The last pass transposes, which leaves its 16 bins in order.
    return place + bin;
  });
}

/** A function of the address of a frame's first sample. */
export function writeFrame(points: number, lane: Lane, memory: FftMemory): FunctionWriter {
  const out = new FunctionWriter(1);
  let twiddles = memory.twiddles;
  for (const pass of passesOf(points)) {
    if (pass.size === points) firstPass(out, points, lane, memory);
    else if (pass.size === LAST_SIZE) lastPass(out, points, { ...memory, twiddles });
    else middlePass(out, points, pass, { ...memory, twiddles });
    twiddles += (pass.size / pass.radix / GROUP) * (pass.radix - 1) * GROUP_BYTES;
  }
  return out;
}

function firstPass(out: FunctionWriter, points: number, lane: Lane, memory: FftMemory): void {
  const { bytes, zero, loadFour } = LANES[lane];
  const samples = out.parameter(0);
  const [window, frame, twiddles] = pointers(out, memory.window, memory.frame, memory.twiddles);
  const peaks = out.vector(v128.load(i32.const(memory.peaks), 0));
  const quarter = points / 4;
  const centred = (offset: number): Code => {
    const stored = loadFour(samples.get, offset);
    return out.vector(zero ? f32x4.sub(stored, v128.load32_splat(i32.const(memory.zero), 0)) : stored).get;
  };
  const windowed = (input: number): Complex => {
    const [a, b] = [centred(input * quarter * 2 * bytes), centred((input * quarter * 2 + GROUP) * bytes)];
    out.set(peaks, f32x4.pmax(peaks.get, f32x4.pmax(f32x4.abs(a), f32x4.abs(b))));
    const weights = out.vector(v128.load(window.get, (input * quarter * VECTOR_BYTES) / GROUP)).get;
    return kept(out, [
      f32x4.mul(shuffle(a, b, [0, 2, 4, 6]), weights),
      f32x4.mul(shuffle(a, b, [1, 3, 5, 7]), weights),
    ]);
  };

  out.repeat(quarter / GROUP, () => {
    butterfly(out, 4, windowed).forEach((value, output) => {
      store(out, frame, (output * quarter * GROUP_BYTES) / GROUP, twiddled(out, value, twiddles, output));
    });
    out.advance(samples, 2 * GROUP * bytes);
    out.advance(window, VECTOR_BYTES);
    out.advance(frame, GROUP_BYTES);
    out.advance(twiddles, 3 * GROUP_BYTES);
  });
  out.run(v128.store(i32.const(memory.peaks), 0, peaks.get));
}

function middlePass(out: FunctionWriter, points: number, { size, radix }: Pass, memory: FftMemory): void {
  const [frame] = pointers(out, memory.frame);
  const groups = size / radix / GROUP;
  const stride = groups * GROUP_BYTES;
  out.repeat(points / size, () => {
    const [twiddles] = pointers(out, memory.twiddles);
    out.repeat(groups, () => {
      butterfly(out, radix, (input) => load(out, frame, input * stride)).forEach((value, output) => {
        store(out, frame, output * stride, twiddled(out, value, twiddles, output));
      });
      out.advance(frame, GROUP_BYTES);
      out.advance(twiddles, (radix - 1) * GROUP_BYTES);
    });
    out.advance(frame, (radix - 1) * stride);
  });
}

function lastPass(out: FunctionWriter, points: number, memory: FftMemory): void {
  const [frame, power, twiddles] = pointers(out, memory.frame, memory.power, memory.twiddles);
  out.repeat(points / LAST_SIZE, () => {
    const runs = butterfly(out, 4, (input) => load(out, frame, input * GROUP_BYTES)).map((value, output) =>
      kept(out, twiddled(out, value, twiddles, output)),
    );
    // Each run of four now fills one vector. Transposed, the four runs can be finished side by side.
    const [reals, imaginaries] = [0, 1].map((part) => transposed(out, runs.map((run) => run[part]) as Four<Code>));
    butterfly(out, 4, (input) => [reals?.[input], imaginaries?.[input]] as Complex).forEach((value, output) => {
      const [real, imaginary] = kept(out, value);
      const squares = f32x4.add(f32x4.mul(real, real), f32x4.mul(imaginary, imaginary));
      store(out, frame, output * GROUP_BYTES, [real, imaginary]);
      out.run(
        v128.store(power.get, output * VECTOR_BYTES, f32x4.add(v128.load(power.get, output * VECTOR_BYTES), squares)),
      );
    });
    out.advance(frame, 4 * GROUP_BYTES);
    out.advance(power, 4 * VECTOR_BYTES);
  });
}

/** The DFT of two or four values. */
function butterfly(out: FunctionWriter, radix: number, input: (index: number) => Complex): Complex[] {
  const sumAndDifference = (a: Complex, b: Complex): [Complex, Complex] => [
    kept(out, [f32x4.add(a[0], b[0]), f32x4.add(a[1], b[1])]),
    kept(out, [f32x4.sub(a[0], b[0]), f32x4.sub(a[1], b[1])]),
  ];
  if (radix === 2) return sumAndDifference(input(0), input(1));
  const [evenSum, even] = sumAndDifference(input(0), input(2));
  const [oddSum, odd] = sumAndDifference(input(1), input(3));
  const [first, third] = sumAndDifference(evenSum, oddSum);
  const second = kept(out, [f32x4.add(even[0], odd[1]), f32x4.sub(even[1], odd[0])]);
  const fourth = kept(out, [f32x4.sub(even[0], odd[1]), f32x4.add(even[1], odd[0])]);
  return [first, second, third, fourth];
}

function twiddled(out: FunctionWriter, [real, imaginary]: Complex, twiddles: Local, output: number): Complex {
  if (output === 0) return [real, imaginary];
  const [cos, sin] = load(out, twiddles, (output - 1) * GROUP_BYTES);
  return [
    f32x4.sub(f32x4.mul(real, cos), f32x4.mul(imaginary, sin)),
    f32x4.add(f32x4.mul(real, sin), f32x4.mul(imaginary, cos)),
  ];
}

function transposed(out: FunctionWriter, [a, b, c, d]: Four<Code>): Code[] {
  return [0, 2].flatMap((lane) => {
    const interleaved = [lane, lane + 4, lane + 1, lane + 5];
    const [upper, lower] = kept(out, [shuffle(a, b, interleaved), shuffle(c, d, interleaved)]);
    return kept(out, [shuffle(upper, lower, [0, 1, 4, 5]), shuffle(upper, lower, [2, 3, 6, 7])]);
  });
}

/** Works a value out once, for use more than once. */
function kept(out: FunctionWriter, [real, imaginary]: Complex): Complex {
  return [out.vector(real).get, out.vector(imaginary).get];
}

function load(out: FunctionWriter, from: Local, offset: number): Complex {
  return kept(out, [v128.load(from.get, offset), v128.load(from.get, offset + VECTOR_BYTES)]);
}

function store(out: FunctionWriter, to: Local, offset: number, [real, imaginary]: Complex): void {
  out.run(v128.store(to.get, offset, real));
  out.run(v128.store(to.get, offset + VECTOR_BYTES, imaginary));
}

function pointers<T extends number[]>(out: FunctionWriter, ...addresses: T): { [K in keyof T]: Local } {
  return addresses.map((address) => out.address(i32.const(address))) as { [K in keyof T]: Local };
}
