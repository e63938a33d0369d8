/**
 * How each point sums up its bucket. `rms` averages power. `average` averages voltage or decibels, and so reads noise
 * low. `normal` shows a signal's peak and alternates between the highest and lowest noise.
 */
export type Detector = 'rms' | 'peak' | 'sample' | 'normal' | 'average' | 'min';

export type TraceMode = 'write' | 'max-hold' | 'min-hold' | 'average';

/** A stretch of frequency, both ends included. */
export interface Span {
  startHz: number;
  stopHz: number;
}

/** The stretch of an IQ recording that one sweep shows. */
export interface IqSlice {
  startS: number;
  durationS: number;
  /** How many spectra were averaged. */
  spectra: number;
  /** Cut around a short event. Its time lies inside an ordinary slice, which holds it too, but diluted. */
  burst?: boolean;
}

/** How a capture was computed from an IQ recording. */
export interface IqOrigin {
  sampleRateHz: number;
  centerHz: number;
  /** The length of an ordinary slice. */
  sliceS: number;
  spectraPerSlice: number;
  /** One for each sweep. */
  slices?: readonly IqSlice[];
  /** The power of the receiver's own DC offset, where one was found and subtracted. */
  dcOffsetDbfs?: number;
}

/** What the instrument or the file told of a capture. A missing value is unknown, and is never guessed. */
export interface CaptureSettings {
  /** `dBm` for absolute power. Any other unit (`dBFS`, `dB`, `dBµV/m`) is kept, and no absolute limit applies to it. */
  unit: string;
  /** True for a response in dB (S21, tracking generator), which is not a spectrum. */
  response?: boolean;
  /** True for a response that is a reflection (S11), which says nothing of gain. */
  reflection?: boolean;
  rbwHz?: number;
  /** Where it is known to differ from a Gaussian filter's 1.06 RBW. */
  noiseBandwidthHz?: number;
  vbwHz?: number;
  detector?: Detector;
  traceMode?: TraceMode;
  attenuationDb?: number;
  referenceLevelDbm?: number;
  preamp?: boolean;
  /** The offset that the instrument has already added to the levels. */
  appliedOffsetDb?: number;
  /** True if any sweep overloaded the analyzer or clipped the receiver; false only if it was asked and said no. */
  overloaded?: boolean;
  /** How long each frequency was under watch: the sum of the sweep times of one segment. */
  watchedS?: number;
  /** How many separately swept segments were joined into each sweep. */
  segments?: number;
  /** The instrument's identity. */
  instrument?: string;
  /** ISO 8601. */
  takenAt?: string;
  simulated?: boolean;
  /** Set when the spectrum was computed from an IQ recording, and each sweep is a slice of its time. */
  iq?: IqOrigin;
  /** What a reader should know, such as how many bins were missing. */
  notes?: readonly string[];
}

/** Raw sweeps and the settings behind them. Nothing alters a capture. */
export interface Capture extends CaptureSettings {
  /** Ascending. */
  readonly frequenciesHz: Float64Array;
  /** In the order of time, each with a level for every frequency. NaN is a missing bin. */
  readonly sweeps: readonly Float64Array[];
  /** Other traces saved beside the sweeps, such as a max hold. They cover the same time; they are not later sweeps. */
  readonly otherTraces?: readonly { mode: TraceMode | undefined; levels: Float64Array }[];
}

export function spanOf(capture: Capture): Span {
  return { startHz: capture.frequenciesHz[0] ?? Number.NaN, stopHz: capture.frequenciesHz.at(-1) ?? Number.NaN };
}

export function contains(span: Span, hz: number): boolean {
  return hz >= span.startHz && hz <= span.stopHz;
}

export function overlaps(a: Span, b: Span): boolean {
  return a.startHz <= b.stopHz && b.startHz <= a.stopHz;
}

/** The index of the first value that is not under `hz`; the length if there is none. */
export function indexAtOrAbove(frequenciesHz: ArrayLike<number>, hz: number): number {
  let low = 0;
  let high = frequenciesHz.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((frequenciesHz[middle] as number) < hz) low = middle + 1;
    else high = middle;
  }
  return low;
}
