import type { AnalysisOptions } from '../checks/analysis-options.ts';
import type { Channel } from '../formats/channels.ts';
import type { OpenOptions } from '../formats/open.ts';
import type { RuleSet } from '../rules/rule-set.ts';

export type ReadOptions = Pick<
  OpenOptions,
  'rbwHz' | 'sampleRateHz' | 'centerHz' | 'sampleType' | 'calibrationDb' | 'signal' | 'onProgress'
>;

export interface ConnectOptions {
  /** A driver's id. Left out, the instrument's identity picks one. */
  driver?: string;
  timeoutMs?: number;
  /** Stops the connecting. */
  signal?: AbortSignal;
}

export interface CheckOptions {
  /** Left out, `san-diego-2017`. */
  rules?: RuleSet;
}

export interface AnalyzeOptions
  extends CheckOptions,
    Pick<
      AnalysisOptions,
      'bands' | 'passedBands' | 'offsetDb' | 'ambient' | 'searches' | 'boosterClass' | 'antenna' | 'terminatedGainDb'
    > {
  /** The agency's channels. */
  channels?: readonly Channel[];
}

export interface CapturesGainOptions extends CheckOptions {
  /** A band's id, such as `800-dl`. */
  band: string;
  /** Added to the input's levels: negative for a pad between it and the amplifier. */
  inputOffsetDb?: number;
  /** Added to the output's levels: the pad after the amplifier. */
  outputOffsetDb?: number;
}

export interface ResponseGainOptions extends CapturesGainOptions {
  /** The tracking generator's level, for a sweep that was saved in dBm. */
  sourceDbm?: number;
}
