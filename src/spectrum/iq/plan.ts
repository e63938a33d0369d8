import { BdacheckError } from '../../errors.ts';

// A recording is cut into frames (one FFT each, half overlapped), frames are averaged in blocks of about 10 ms, and
// blocks in slices. A slice becomes a sweep; the blocks serve to find what is too short to show in one.

/** Samples taken at one centre frequency without a break. */
export interface Stretch {
  firstSample: number;
  samples: number;
  centerHz: number;
}

/** A run of frames of one stretch. */
export interface Slice {
  stretch: Stretch;
  firstFrame: number;
  frames: number;
  blocks: number;
}

export interface Plan {
  sampleRateHz: number;
  /** The length of the FFT. */
  points: number;
  /** In the order of time. */
  slices: Slice[];
  maxBursts: number;
}

/** A line is 4 bins wide at its foot and NXDN, the narrowest carrier, 3.5 kHz: wider bins than this confuse them. */
const WIDEST_BIN_HZ = 700;
/** Finer still where that costs nothing, but not so fine that a frame outlasts a 20 ms burst. */
const WANTED_BIN_HZ = 200;
const CHEAP_POINTS = 16_384;
const MIN_POINTS = 64;
const MAX_POINTS = 262_144;
/** Half of the shortest burst that must show, so that one block lies wholly inside it. */
const BLOCK_S = 0.01;
/** With fewer spectra in an average, noise alone would stand out like a burst. */
const MIN_FRAMES_PER_BLOCK = 8;
const MAX_SLICES = 32;
/** The strongest are taken, and an oscillation grows until it is the strongest thing there is. */
const MAX_BURSTS = 16;
/** Bounds memory and the time of the checks: a longer FFT gets fewer slices. */
const MAX_SLICE_BINS = 2 ** 20;

export function planSpectrum(sampleRateHz: number, stretches: Stretch[]): Plan {
  if (stretches.length > MAX_SLICES) {
    throw new BdacheckError('limit', `it is retuned ${stretches.length} times; the limit is ${MAX_SLICES}`);
  }
  const points = pointsFor(sampleRateHz, Math.min(...stretches.map((stretch) => stretch.samples)));
  const maxSlices = Math.min(MAX_SLICES, MAX_SLICE_BINS / points);
  const framesPerBlock = Math.max(MIN_FRAMES_PER_BLOCK, Math.round((BLOCK_S * sampleRateHz) / (points / 2)));
  const share = Math.floor(maxSlices / stretches.length);

  const slices = stretches.flatMap((stretch) => {
    const frames = Math.ceil((stretch.samples - points) / (points / 2)) + 1;
    const count = Math.max(1, Math.min(share, Math.floor(frames / framesPerBlock)));
    return Array.from({ length: count }, (_, index) => {
      const part = evenPart({ firstFrame: 0, frames }, count, index);
      return { stretch, ...part, blocks: Math.max(1, Math.floor(part.frames / framesPerBlock)) };
    });
  });
  return { sampleRateHz, points, slices, maxBursts: Math.min(MAX_BURSTS, maxSlices) };
}

/** One block of a slice, as a slice of its own. */
export function blockOf(slice: Slice, index: number): Slice {
  return { stretch: slice.stretch, ...evenPart(slice, slice.blocks, index), blocks: 1 };
}

/** A frame's first sample in the recording. The last frame is moved back to end on the last sample, so none is lost. */
export function frameStart(stretch: Stretch, points: number, frame: number): number {
  return stretch.firstSample + Math.min((frame * points) / 2, stretch.samples - points);
}

function pointsFor(sampleRateHz: number, samples: number): number {
  if (samples < MIN_POINTS) {
    throw new BdacheckError(
      'format',
      `it has only ${samples} samples at one frequency; a spectrum needs ${MIN_POINTS}`,
    );
  }
  const forBin = (binHz: number): number => 2 ** Math.ceil(Math.log2(sampleRateHz / binHz));
  const wanted = Math.max(forBin(WIDEST_BIN_HZ), Math.min(forBin(WANTED_BIN_HZ), CHEAP_POINTS));
  // A short recording gives up resolution to fill one block, and its RBW tells the checks so.
  const fitting = 2 ** Math.floor(Math.log2((2 * samples) / (MIN_FRAMES_PER_BLOCK + 1)));
  return Math.max(MIN_POINTS, Math.min(wanted, fitting, MAX_POINTS));
}

type Frames = Pick<Slice, 'firstFrame' | 'frames'>;

function evenPart(all: Frames, parts: number, index: number): Frames {
  const edge = (part: number): number => Math.floor((all.frames * part) / parts);
  return { firstFrame: all.firstFrame + edge(index), frames: edge(index + 1) - edge(index) };
}
