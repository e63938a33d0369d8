import type { Band } from '../../rules/rule-set.ts';
import type { Capture } from '../../spectrum/capture.ts';
import type { AnalysisOptions } from '../analysis-options.ts';
import type { Analysis } from '../analysis-schema.ts';

/** The amplifier and band under watch. */
export interface WatchSetting {
  band: Band;
  /** What `analyze` is told. */
  options: AnalysisOptions & { offsetDb: number };
  setGainDb: number;
  /** The composite power at which level control holds the output. */
  outputPowerDbm: number;
  delayUs: number | undefined;
}

/** A close look at one peak: at the watch's attenuation, or with more. */
export interface CloseLook {
  kind: 'zoom' | 'attenuated';
  frequencyHz: number;
  capture: Capture;
}

/** All that was captured in one band. */
export interface Watched {
  watch: Capture;
  secondWatch?: Capture;
  /** In the order of time. */
  looks: readonly CloseLook[];
  searches: readonly Capture[];
}

/** What is known when a peak is to be settled. */
export interface Clues {
  setting: WatchSetting;
  watchRbwHz: number;
  /** Of the watch, and of the second watch if there was one. */
  analyses: readonly Analysis[];
  looks: readonly CloseLook[];
}
