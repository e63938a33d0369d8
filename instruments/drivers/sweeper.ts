import type { CaptureSettings, Span } from '../../src/spectrum/capture.ts';
import type { Analyzer, SweepRequest } from '../instrument.ts';
import type { Attempt } from './retry.ts';
import type { Segment } from './segments.ts';

/** A request as the instrument took it. */
export interface SweepPlan {
  segments: Segment[];
  settings: Pick<CaptureSettings, 'vbwHz' | 'detector' | 'attenuationDb' | 'referenceLevelDbm' | 'preamp'> & {
    rbwHz: number;
  };
  notes: string[];
}

/** One fresh sweep of one segment, with the span as read back. */
export interface Trace extends Span {
  /** NaN where the instrument gave no level. */
  levels: Float64Array;
  /** Undefined where the instrument cannot tell. */
  overloaded: boolean | undefined;
  durationS: number;
  /** What a reader of the capture should know of it. */
  note?: string;
}

/** What a driver does itself. Segments, watching and retries are the same for all, and are built on it. */
export interface Sweeper extends Pick<Analyzer, 'identity' | 'range' | 'maxInputDbm' | 'simulation' | 'source'> {
  /** Sets everything, whatever came before. Where it can, it slows the sweep to last `dwellS`. */
  setUp(request: SweepRequest, dwellS: number, attempt: Attempt): Promise<SweepPlan>;
  sweep(segment: Segment, attempt: Attempt): Promise<Trace>;
  /** Reads the settings again, and names those that are no longer as they were set up. */
  changedSettings(attempt: Attempt): Promise<string[]>;
  /** Leaves the instrument sweeping, for whoever looks at it next. */
  release(): Promise<void>;
}

/** What to expect at the input when the caller does not say. */
export const DEFAULT_REFERENCE_LEVEL_DBM = -10;
