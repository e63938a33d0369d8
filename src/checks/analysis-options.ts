import type { RuleSet } from '../rules/rule-set.ts';
import type { Capture } from '../spectrum/capture.ts';
import type { Finding } from './analysis-schema.ts';

/** What follow-up captures or the technician showed an otherwise unexplained peak to be. */
export type Identified = Pick<Finding, 'frequencyHz' | 'kind' | 'verdict' | 'reason' | 'statement'>;

export interface AnalysisOptions {
  rules: RuleSet;
  /** The bands to judge. Left out, those that the capture touches. */
  bands?: readonly string[];
  /** The loss from the booster's port to the analyzer. */
  offsetDb?: number;
  /** The agency's channels. */
  channelsHz?: readonly number[];
  /** Taken at the booster's input, with the booster off. */
  ambient?: Capture;
  boosterClass?: 'A' | 'B';
  /** All the bands that this port passes. Left out, it may pass any band of the same link. */
  passedBands?: readonly string[];
  /** From the port to its antenna. Without it, limits on ERP and EIRP are not evaluated. */
  antenna?: { cableLossDb: number; gainDbi: number };
  /** The booster's gain, given only if its input was terminated. The output noise then tells the noise figure. */
  terminatedGainDb?: number;
  /** Whether both antennas were connected. Left out, the result says that it assumes so. */
  loop?: 'closed' | 'open';
  /** Wide captures of the same port through the same loss, for emissions. */
  searches?: readonly Capture[];
  /** These never override a measured oscillation. */
  identified?: readonly Identified[];
}
