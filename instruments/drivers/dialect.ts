import type { Identity } from '../instrument.ts';

/**
 * A command, and how far its query can be relied on.
 *
 * - `sure`: it is read back, and no answer is a failure.
 * - `doubtful`: the model or its firmware may lack it. It is read back, and left alone if it goes unanswered.
 * - `checked`: it is never asked for. The error queue tells whether it was taken.
 * - `blind`: it is only sent. The model may lack both it and the setting, or the result would show that it failed.
 */
export interface Command {
  header: string;
  value: string;
  trust: 'sure' | 'doubtful' | 'checked' | 'blind';
}

function command(trust: Command['trust']): (text: string) => Command {
  return (text) => {
    const [header = '', value = ''] = text.split(' ');
    return { header, value, trust };
  };
}

export const sure = command('sure');
export const doubtful = command('doubtful');
export const checked = command('checked');
export const blind = command('blind');

/** Which instruments a driver is for. */
export interface Family {
  id: string;
  name: string;
  make: RegExp;
  model: RegExp;
  /** Its parser is sound enough for several lines in a packet, and several queries in a line. That saves round trips. */
  takesBatches?: boolean;
}

/** A mode that must be selected. It is asked for first, because a change is slow and resets settings. */
export interface Mode {
  ask: Command;
  expect: RegExp;
  select: string;
  changeS: number;
}

export interface StatusRegister {
  ask: Command;
  overloadBits: number;
  /** The trace is uncalibrated, or is not of the present settings. */
  spoiledBits?: number;
  /** It holds its bits until it is read. */
  latches?: boolean;
}

export interface TraceQuery {
  text: string;
  /** Each level comes after its frequency. */
  withFrequencies?: boolean;
}

export interface AnalyzerDialect extends Family {
  /** What differs on one model of the family. */
  variant?(identity: Identity): Partial<AnalyzerDialect>;
  /** More does harm, even with no attenuation. */
  maxInputDbm: number;
  modes: Mode[];
  /** Switches off a tracking generator that was left on. */
  sourceOff?: Command;
  /** Undoes what the last user may have left: offsets, units, hold traces, continuous sweep, the trace format. */
  cleanSlate: Command[];
  /** Set where a frequency without a unit is not taken as hertz. */
  hertzSuffix?: boolean;
  rbw: Command;
  vbw: Command;
  preamp: Command;
  attenuation: Command & { maxDb: number };
  referenceLevel: Command;
  detector: Command & { words: Record<'rms' | 'peak' | 'sample', string> };
  /** What makes the average detector an RMS detector. */
  powerAverage?: Command;
  /** Either a setting, or the counts that the family's models are known to send, the likeliest first. */
  points: (Command & { min: number; max: number }) | { fixed: [number, ...number[]] };
  /**
   * - `exact`: its query tells how long a sweep will take, and it can be set longer.
   * - `minimum`: it can be set longer, but the sweep may take any time more.
   * - `last`: its query tells how long the sweep before took.
   */
  sweepTime?: Command & { kind: 'exact' | 'minimum' | 'last' };
  /** The longest sweep to start, on an instrument that cannot be interrupted. */
  longestSweepS?: number;
  /**
   * - `opc`: `*OPC?` answers when the sweep has ended.
   * - `opc-and-time`: it may answer early or never, so the sweep time is waited out too.
   * - `status`: bit 8 of the operation register is polled.
   */
  completion: 'opc' | 'opc-and-time' | 'status';
  /** A register whose bit 0 is set while the instrument aligns itself, and will not sweep. */
  aligning?: Command;
  /** If a query has never been answered, the next is tried. */
  trace: { queries: TraceQuery[]; format: 'text' | 'real32le' | 'int32le' };
  /** Left out, overload is recorded as unknown. */
  status?: StatusRegister[];
  /** A CW source that runs while it sweeps. */
  source?: SourceDialect;
  /** Gives the front panel back on a link that cannot do that by itself. */
  toLocal?: string;
}

export interface SourceDialect {
  /** What every model of the family can give. */
  minLevelDbm: number;
  maxLevelDbm: number;
  /** Undoes what the last user may have left: modulation, sweeps, offsets, units. */
  cleanSlate: Command[];
  frequency: string;
  level: string;
  output: string;
  /** A register with bits for an output that is tripped or not levelled. */
  fault?: { ask: Command; bits: number };
  toLocal?: string;
}

export type GeneratorDialect = Family & SourceDialect;
