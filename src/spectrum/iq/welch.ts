import { isClipped } from './clipping.ts';
import type { BinMeans } from './dc-offset.ts';
import { fillTwiddles, placesOfBins, writeFrame } from './fft.ts';
import { LANES, type Lane } from './lanes.ts';
import { blockOf, frameStart, type Slice } from './plan.ts';
import { assemble, type Code, FunctionWriter, f32x4, i32, i32x4, v128 } from './wasm.ts';

/** Fills `into` with I and Q values, from the given sample of the recording on. */
export type ReadSamples = (firstSample: number, into: Uint8Array) => void;

/** The spectrum of one slice. Bins rise in frequency; a full-scale tone on a bin has a power of 1. */
export interface SliceSpectrum {
  mean: Float32Array;
  /** The highest mean of any one block. */
  most: Float32Array;
  /** Which block that was. */
  when: Int32Array;
  /** The bins under, at and over the centre. */
  center: BinMeans[];
  /** The largest I or Q, as stored. */
  peak: number;
  /** The largest I or Q of the parts that were clipped; 0 if none was. */
  clippedPeak: number;
}

type Region =
  'window' | 'twiddles' | 'frame' | 'power' | 'sum' | 'most' | 'when' | 'zero' | 'scale' | 'peaks' | 'samples';
type Addresses = Record<Region, number>;

interface Kernels {
  addFrame(samplesAddress: number): void;
  closeBlock(index: number): void;
}

const FLOAT_BYTES = 4;
const PAGE_BYTES = 2 ** 16;
/** Enough to make the cost of a read small, and little enough to stay in the processor's cache. */
const SAMPLES_PER_READ = 2 ** 16;
/** Keeps arrays whose lengths are powers of two from competing for the same places in the cache. */
const GAP_BYTES = 320;

/** Averages Hann-windowed spectra in WebAssembly SIMD, in a memory of its own. */
export class Welch {
  private readonly kernels: Kernels;
  private readonly at: Addresses;
  private readonly floats: Float32Array<ArrayBuffer>;
  private readonly places: Int32Array;
  private readonly framesPerRead: number;
  private readonly sampleBytes: number;

  constructor(
    private readonly lane: Lane,
    private readonly points: number,
    private readonly read: ReadSamples,
  ) {
    this.sampleBytes = 2 * LANES[lane].bytes;
    this.framesPerRead = Math.max(4, (2 * SAMPLES_PER_READ) / points);
    const { at, bytes } = layOut(points, (this.framesPerRead + 1) * (points / 2) * this.sampleBytes);
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    const code = assemble({ addFrame: writeFrame(points, lane, at), closeBlock: writeCloseBlock(points, at) });
    const instance = new WebAssembly.Instance(new WebAssembly.Module(code), { env: { memory } });
    this.kernels = instance.exports as unknown as Kernels;
    this.at = at;
    this.floats = new Float32Array(memory.buffer);
    this.places = placesOfBins(points);

    fillTwiddles(points, this.view('twiddles', 2 * points));
    this.view('zero', 1)[0] = LANES[lane].zero;
    // A periodic Hann window, scaled so that a full-scale tone sums to 1.
    const weight = (sample: number): number => 1 - Math.cos((2 * Math.PI * sample) / points);
    this.view('window', points).set(
      new Float32Array(points).map((_, sample) => weight(sample) / (points * LANES[lane].fullScale)),
    );
  }

  /** `onFrames` hears of the frames as they are done. */
  spectrumOf(slice: Slice, onFrames?: (frames: number) => void): SliceSpectrum {
    for (const region of ['power', 'sum', 'most', 'when'] as const) this.view(region, this.points).fill(0);
    const center = [0, 1, 2].map(() => ({ real: 0, imaginary: 0, power: 0 }));
    const found = { center, peak: 0, clippedPeak: 0 };

    for (let index = 0; index < slice.blocks; index++) {
      const block = blockOf(slice, index);
      for (let done = 0; done < block.frames; done += this.framesPerRead) {
        const frames = Math.min(this.framesPerRead, block.frames - done);
        this.addFrames({ ...block, firstFrame: block.firstFrame + done, frames }, found, 1 / slice.frames);
      }
      this.view('scale', 1)[0] = 1 / block.frames;
      this.kernels.closeBlock(index);
      onFrames?.(block.frames);
    }
    return { ...found, ...this.inOrder(slice.frames) };
  }

  private addFrames(run: Slice, found: Omit<SliceSpectrum, 'mean' | 'most' | 'when'>, weight: number): void {
    const { at, points } = this;
    const startOf = (frame: number): number => frameStart(run.stretch, points, run.firstFrame + frame);
    const samples = startOf(run.frames - 1) + points - startOf(0);
    this.read(startOf(0), new Uint8Array(this.floats.buffer, at.samples, samples * this.sampleBytes));
    const peaks = this.view('peaks', 4).fill(0);

    for (let frame = 0; frame < run.frames; frame++) {
      this.kernels.addFrame(at.samples + (startOf(frame) - startOf(0)) * this.sampleBytes);
      this.addCenter(found.center, weight);
    }

    const peak = Math.max(...peaks);
    found.peak = Math.max(found.peak, peak);
    const values = new LANES[this.lane].array(this.floats.buffer, at.samples, 2 * samples);
    if (peak > found.clippedPeak && isClipped(this.lane, values, peak)) found.clippedPeak = peak;
  }

  /** In double precision, because a strong DC offset is later subtracted from these sums. */
  private addCenter(center: BinMeans[], weight: number): void {
    center.forEach((bin, index) => {
      const place = this.places[this.points / 2 - 1 + index] as number;
      const realAt = this.at.frame / FLOAT_BYTES + 2 * place - (place % 4);
      const [real, imaginary] = [this.floats[realAt] as number, this.floats[realAt + 4] as number];
      bin.real += weight * real;
      bin.imaginary += weight * imaginary;
      bin.power += weight * (real ** 2 + imaginary ** 2);
    });
  }

  private inOrder(frames: number): Pick<SliceSpectrum, 'mean' | 'most' | 'when'> {
    const { points, places } = this;
    const [sums, highest] = [this.view('sum', points), this.view('most', points)];
    const blocks = new Int32Array(this.floats.buffer, this.at.when, points);
    const [mean, most, when] = [new Float32Array(points), new Float32Array(points), new Int32Array(points)];
    for (let bin = 0; bin < points; bin++) {
      const place = places[bin] as number;
      mean[bin] = (sums[place] as number) / frames;
      most[bin] = highest[place] as number;
      when[bin] = blocks[place] as number;
    }
    return { mean, most, when };
  }

  private view(region: Region, length: number): Float32Array {
    return new Float32Array(this.floats.buffer, this.at[region], length);
  }
}

function layOut(points: number, sampleBytes: number): { at: Addresses; bytes: number } {
  let bytes = 0;
  const reserve = (floats: number): number => {
    const address = bytes;
    bytes += floats * FLOAT_BYTES + GAP_BYTES;
    return address;
  };
  const at = {
    window: reserve(points),
    twiddles: reserve(2 * points),
    frame: reserve(2 * points),
    power: reserve(points),
    sum: reserve(points),
    most: reserve(points),
    when: reserve(points),
    zero: reserve(16),
    scale: reserve(16),
    peaks: reserve(16),
    samples: reserve(sampleBytes / FLOAT_BYTES),
  };
  return { at, bytes };
}

/** Adds a block's power to the slice's sum, keeps each bin's highest mean and the block that had it, and starts afresh. */
function writeCloseBlock(points: number, at: Addresses): FunctionWriter {
  const out = new FunctionWriter(1);
  const block = out.vector(i32x4.splat(out.parameter(0).get)).get;
  const scale = out.vector(v128.load32_splat(i32.const(at.scale), 0)).get;
  const offset = out.address(i32.const(0));
  const get = (region: Region): Code => v128.load(offset.get, at[region]);
  const put = (region: Region, value: Code): void => out.run(v128.store(offset.get, at[region], value));
  out.repeat(points / 4, () => {
    const mean = out.vector(f32x4.mul(get('power'), scale)).get;
    put('sum', f32x4.add(get('sum'), get('power')));
    put('when', v128.bitselect(block, get('when'), f32x4.gt(mean, get('most'))));
    put('most', f32x4.pmax(get('most'), mean));
    put('power', v128.zero);
    out.advance(offset, 4 * FLOAT_BYTES);
  });
  return out;
}
