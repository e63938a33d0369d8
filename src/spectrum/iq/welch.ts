import { isClipped, LANES } from './clipping.ts';
import type { BinMeans } from './dc-offset.ts';
import { createKernels, type Kernels, type Lane } from './kernels.ts';
import { blockOf, frameStart, type Slice } from './plan.ts';

/** The parts of the PFFFT library that are used here. */
export interface Pffft {
  memory: WebAssembly.Memory;
  _pffft_aligned_malloc(bytes: number): number;
  _pffft_new_setup(points: number, kind: number): number;
  _pffft_transform(setup: number, input: number, output: number, work: number, direction: number): void;
  _pffft_zreorder(setup: number, input: number, output: number, direction: number): void;
}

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

type Region = 'samples' | 'window' | 'frame' | 'work' | 'power' | 'sum' | 'most' | 'when' | 'zero' | 'scale' | 'peaks';

const COMPLEX = 1;
const FORWARD = 0;
const FLOAT_BYTES = 4;
/** Enough to make the cost of a read small, and little enough to stay in the processor's cache. */
const SAMPLES_PER_READ = 2 ** 17;
const SPARE_BYTES = 16;

/** Averages Hann-windowed spectra in WebAssembly SIMD. It owns its PFFFT instance, whose memory goes when it does. */
export class Welch {
  private readonly kernels: Kernels;
  private readonly setup: number;
  private readonly at: Record<Region, number>;
  private readonly floats: Float32Array;
  /** For each bin, where PFFFT leaves its power. */
  private readonly places: Int32Array;
  private readonly framesPerRead: number;
  private readonly sampleBytes: number;

  constructor(
    private readonly fft: Pffft,
    private readonly lane: Lane,
    private readonly points: number,
    private readonly read: ReadSamples,
  ) {
    this.sampleBytes = 2 * LANES[lane].bytes;
    this.framesPerRead = Math.max(4, (2 * SAMPLES_PER_READ) / points);
    const reserve = (floats: number): number => fft._pffft_aligned_malloc(floats * FLOAT_BYTES);
    this.setup = fft._pffft_new_setup(points, COMPLEX);
    this.at = {
      samples: fft._pffft_aligned_malloc((this.framesPerRead + 1) * (points / 2) * this.sampleBytes + SPARE_BYTES),
      window: reserve(2 * points),
      frame: reserve(2 * points),
      work: reserve(2 * points),
      power: reserve(points),
      sum: reserve(points),
      most: reserve(points),
      when: reserve(points),
      zero: reserve(1),
      scale: reserve(1),
      peaks: reserve(4),
    };
    this.floats = new Float32Array(fft.memory.buffer);
    this.kernels = createKernels(fft.memory, lane);
    this.places = this.findPlaces();
    this.fillWindow();
    this.view('zero', 1)[0] = LANES[lane].zero;
  }

  /** `onFrames` hears of the frames as they are done, and may throw to stop. */
  spectrumOf(slice: Slice, onFrames?: (frames: number) => void): SliceSpectrum {
    const { at, points } = this;
    for (const region of ['power', 'sum', 'most', 'when'] as const) this.view(region, points).fill(0);
    const center = [0, 1, 2].map(() => ({ real: 0, imaginary: 0, power: 0 }));
    const found = { center, peak: 0, clippedPeak: 0 };

    for (let index = 0; index < slice.blocks; index++) {
      const block = blockOf(slice, index);
      for (let done = 0; done < block.frames; done += this.framesPerRead) {
        const frames = Math.min(this.framesPerRead, block.frames - done);
        this.addFrames({ ...block, firstFrame: block.firstFrame + done, frames }, found, 1 / slice.frames);
        onFrames?.(frames);
      }
      this.view('scale', 1)[0] = 1 / block.frames;
      this.kernels.closeBlock(at.power, at.power + points * FLOAT_BYTES, at.sum, at.most, at.when, index, at.scale);
    }
    return { ...found, ...this.inOrder(slice.frames) };
  }

  private addFrames(run: Slice, found: Omit<SliceSpectrum, 'mean' | 'most' | 'when'>, weight: number): void {
    const { at, points, fft, kernels } = this;
    const startOf = (frame: number): number => frameStart(run.stretch, points, run.firstFrame + frame);
    const samples = startOf(run.frames - 1) + points - startOf(0);
    this.read(startOf(0), new Uint8Array(fft.memory.buffer, at.samples, samples * this.sampleBytes));
    const peaks = this.view('peaks', 4).fill(0);

    for (let frame = 0; frame < run.frames; frame++) {
      const from = at.samples + (startOf(frame) - startOf(0)) * this.sampleBytes;
      kernels.applyWindow(from, at.window, at.frame, at.frame + 2 * points * FLOAT_BYTES, at.zero, at.peaks);
      fft._pffft_transform(this.setup, at.frame, at.frame, at.work, FORWARD);
      kernels.addPower(at.frame, at.power, at.power + points * FLOAT_BYTES);
      this.addCenter(found.center, weight);
    }

    const peak = Math.max(...peaks);
    found.peak = Math.max(found.peak, peak);
    const values = new LANES[this.lane].array(fft.memory.buffer, at.samples, 2 * samples);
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
    const blocks = new Int32Array(this.fft.memory.buffer, this.at.when, points);
    const [mean, most, when] = [new Float32Array(points), new Float32Array(points), new Int32Array(points)];
    for (let bin = 0; bin < points; bin++) {
      const place = places[bin] as number;
      mean[bin] = (sums[place] as number) / frames;
      most[bin] = highest[place] as number;
      when[bin] = blocks[place] as number;
    }
    return { mean, most, when };
  }

  /** Sorting every spectrum would cost a fifth of the time, so PFFFT sorts one list of places instead. */
  private findPlaces(): Int32Array {
    const { points } = this;
    const numbered = this.view('frame', 2 * points);
    for (let place = 0; place < points; place++) numbered[2 * place - (place % 4)] = place;
    this.fft._pffft_zreorder(this.setup, this.at.frame, this.at.work, FORWARD);
    const sorted = this.view('work', 2 * points);
    return new Int32Array(points).map((_, bin) => sorted[2 * ((bin + points / 2) % points)] as number);
  }

  /** A periodic Hann window, once for I and once for Q, scaled so that a full-scale tone sums to 1. */
  private fillWindow(): void {
    const { points } = this;
    const window = this.view('window', 2 * points);
    for (let index = 0; index < points; index++) {
      const weight = (1 - Math.cos((2 * Math.PI * index) / points)) / (points * LANES[this.lane].fullScale);
      window[2 * index] = weight;
      window[2 * index + 1] = weight;
    }
  }

  private view(region: Region, length: number): Float32Array {
    return new Float32Array(this.fft.memory.buffer, this.at[region], length);
  }
}
