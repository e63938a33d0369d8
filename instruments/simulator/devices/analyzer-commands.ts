import { choiceField, clamped, type Fit, numberArgument, numberField, switchField, withEffect } from './fields.ts';
import { type Commands, type Handler, Refusal, spelling } from './scpi-device.ts';
import type { SweptAnalyzer } from './swept-analyzer.ts';

export interface Tuning {
  maxHz: number;
  /** What becomes of a start above the stop, or a stop below the start. */
  crossing: 'pushes the other end' | 'is clamped';
  /** `within` refuses a frequency past the range; left out, it is clamped. */
  limit?: (minHz: number, maxHz: number) => Fit;
  /** The hertz in a number that comes without a unit. */
  bareUnitHz?: number;
  minSpanHz?: number;
}

export function frequencyCommands(state: SweptAnalyzer, tuning: Tuning): Commands {
  const { maxHz, bareUnitHz, minSpanHz = 10, limit = clamped } = tuning;
  const pushes = tuning.crossing === 'pushes the other end';
  const centerHz = (): number => (state.startHz + state.stopHz) / 2;
  const spanHz = (): number => state.stopHz - state.startHz;
  const field = (now: () => number, take: (hz: number) => void): Handler => ({
    ask: () => now().toExponential(11).toUpperCase(),
    set: (argument) => {
      take(limit(0, maxHz)(numberArgument(argument, bareUnitHz)));
      state.coupleRbw();
    },
  });
  const setStart = (hz: number): void => {
    state.startHz = Math.min(hz, (pushes ? maxHz : state.stopHz) - minSpanHz);
    state.stopHz = Math.max(state.stopHz, state.startHz + minSpanHz);
  };
  const setStop = (hz: number): void => {
    state.stopHz = Math.max(hz, (pushes ? 0 : state.startHz) + minSpanHz);
    state.startHz = Math.min(state.startHz, state.stopHz - minSpanHz);
  };
  const setAround = (middleHz: number, widthHz: number): void => {
    const halfHz = Math.min(widthHz / 2, middleHz, maxHz - middleHz);
    state.startHz = middleHz - halfHz;
    state.stopHz = middleHz + halfHz;
  };
  return {
    '[:SENSe]:FREQuency:STARt': field(() => state.startHz, setStart),
    '[:SENSe]:FREQuency:STOP': field(() => state.stopHz, setStop),
    '[:SENSe]:FREQuency:CENTer': field(centerHz, (hz) => setAround(hz, spanHz())),
    '[:SENSe]:FREQuency:OFFSet': numberField(state, 'frequencyOffsetHz', clamped(-1e11, 1e11)),
    '[:SENSe]:FREQuency:SPAN': field(spanHz, (hz) => setAround(centerHz(), hz)),
  };
}

export function bandwidthCommands(state: SweptAnalyzer, rbw: Fit, vbw: Fit, word = 'BANDwidth|BWIDth'): Commands {
  state.nearestFilter = rbw;
  return {
    [`[:SENSe]:${word}[:RESolution]`]: withEffect(numberField(state, 'rbwHz', rbw), () => {
      state.rbwAuto = false;
    }),
    [`[:SENSe]:${word}[:RESolution]:AUTO`]: withEffect(switchField(state, 'rbwAuto'), () => state.coupleRbw()),
    [`[:SENSe]:${word}:VIDeo`]: numberField(state, 'vbwHz', vbw),
  };
}

export function sweepTimeCommands(state: SweptAnalyzer): Commands {
  const manual = withEffect(numberField(state, 'manualSweepS', clamped(0.001, 1500)), () => {
    state.sweepTimeAuto = false;
  });
  return {
    '[:SENSe]:SWEep:TIME': { set: manual.set, ask: () => state.sweepTimeS().toExponential(6) },
    '[:SENSe]:SWEep:TIME:AUTO': switchField(state, 'sweepTimeAuto'),
  };
}

/** Single sweeps with an `*OPC?` that waits for the end of the sweep, and `overheadS` more. */
export function singleSweepCommands(state: SweptAnalyzer, overheadS = 0): Commands {
  return {
    ':INITiate:CONTinuous': switchField(state, 'continuous'),
    ':INITiate[:IMMediate]': { set: () => state.startSweep() },
    '*OPC': { ask: async () => ((await state.finishSweep(overheadS)) ? '1' : null) },
    '*RST': { set: () => state.preset() },
    '*WAI': { set: () => state.finishSweep(overheadS) },
  };
}

export function unitField(state: SweptAnalyzer): Handler {
  return choiceField(state, 'unit', { DBM: 'dBm', DBMV: 'dBmV', DBUV: 'dBuV', W: 'W' });
}

export function byteOrderField(state: SweptAnalyzer, littleEndianWord: 'SWAPped' | 'NORMal' = 'SWAPped'): Handler {
  return choiceField(state, 'littleEndian', { NORMal: false, SWAPped: false, [littleEndianWord]: true });
}

export const FORMATS = { 'ASCii[,0]': 'text', 'REAL,32': 'real32', 'REAL,64': 'real64' } as const;

/** A trace query, which each family wants with an argument of its own. */
export function traceQuery(argumentForm: string, reply: () => string | Uint8Array): Handler {
  const pattern = spelling(argumentForm);
  return {
    ask: (argument) => {
      if (!pattern.test(argument)) throw new Refusal(argument ? 224 : 109);
      return reply();
    },
  };
}

export function listed(levels: Float64Array, separator = ','): string {
  return Array.from(levels, (level) => level.toExponential(6)).join(separator);
}

/** A status register whose `bit` tells of overload, as a condition and as an event that reading clears. */
export function overloadRegister(state: SweptAnalyzer, header: string, bit: number, otherBits = 0): Commands {
  const takeLatched = (): boolean => {
    state.sweeping();
    const latched = state.overloadLatched;
    state.overloadLatched = false;
    return latched;
  };
  return {
    [`${header}:CONDition`]: { ask: () => String(state.overloaded() ? bit : otherBits) },
    [`${header}[:EVENt]`]: { ask: () => String(takeLatched() ? bit : otherBits) },
  };
}
