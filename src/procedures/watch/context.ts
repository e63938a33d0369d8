import type { WatchSubject } from '../../records/watch-result.ts';
import type { Capture } from '../../spectrum/capture.ts';
import type { SweepTools } from './sweeper.ts';

export type BandContext = WatchSubject & SweepTools;

export interface Kept {
  file: string;
  capture: Capture;
}

export interface WatchContext extends BandContext {
  /** Stores a capture, and gives it back as it will be read from the record. */
  keep(label: string, capture: Capture): Promise<Kept>;
  /** False if the operator said that an antenna is off. Left out, they have confirmed the hook-up. */
  loopClosed?: boolean;
}

/** Stores a capture under a name that tells whose it is. */
export function keepAs({ amplifier, band, keep }: WatchContext, what: string, capture: Capture): Promise<Kept> {
  return keep(`${amplifier.id} ${band.id} ${what}`, capture);
}
