import type { Hookup } from '../src/checks/hookup.ts';
import type { Capture, Span } from '../src/spectrum/capture.ts';

export interface Identity {
  make: string;
  model: string;
  serial: string;
  firmware: string;
  /** The reply as it came. */
  text: string;
  /** The id of the driver in use. */
  driver: string;
  simulated: boolean;
}

export interface SweepRequest extends Span {
  rbwHz: number;
  /** The fewest sweeps to make. */
  sweeps: number;
  /** Keep sweeping until every frequency has been under watch this long. */
  watchS?: number;
  /** `rms` if left out. An analyzer that has no such detector uses its nearest, and the capture says which. */
  detector?: 'rms' | 'peak' | 'sample';
  /** The widest step between points; the span is cut into as many segments as that takes. Half the RBW if left out. */
  maxStepHz?: number;
  /** The strongest signal expected at the analyzer's input. It sets the reference level. */
  referenceLevelDbm?: number;
  /** Left out, it follows the reference level. */
  attenuationDb?: number;
}

export interface SweepProgress {
  fraction: number;
  secondsLeft: number;
  /** The newest whole sweep, when this report completes one. */
  latest?: Capture;
}

export interface SweepControl {
  signal?: AbortSignal;
  onProgress?(progress: SweepProgress): void;
}

/** The hands that move cables and key radios on a simulated bench. A real instrument has none. */
export interface Simulation {
  connect(hookup: Hookup): Promise<void>;
  /** Keys a portable radio in an uplink band, or releases it. */
  keyRadio(band: string | null): Promise<void>;
}

export interface Analyzer {
  readonly identity: Identity;
  readonly range: Span;
  /** More than this at the input does harm. */
  readonly maxInputDbm: number;
  readonly simulation?: Simulation;
  /** Fresh sweeps, with the settings as read back. It recovers from a time-out or a dropped link by itself. */
  capture(request: SweepRequest, control?: SweepControl): Promise<Capture>;
  /** The analyzer's own CW source, where it has one that can run while it sweeps. */
  source?(): Promise<Generator>;
  /** Returns the instrument to local control. It never throws. */
  close(): Promise<void>;
}

export interface Tone {
  frequencyHz: number;
  levelDbm: number;
}

export interface Generator {
  readonly identity: Identity;
  readonly minLevelDbm: number;
  readonly maxLevelDbm: number;
  /** Sets an unmodulated tone, and gives it as read back. It leaves RF on or off as it was. */
  setTone(tone: Tone): Promise<Tone>;
  rfOn(): Promise<void>;
  /** Throws if RF has gone off since `rfOn`, when a lost tone would pass for isolation. Left out, nobody can tell. */
  confirmOn?(): Promise<void>;
  /** Whether the instrument confirmed that RF is off. It tries a dropped link again, and never throws. */
  rfOff(): Promise<boolean>;
  /** Switches RF off and returns the instrument to local control. It never throws. */
  close(): Promise<void>;
}
