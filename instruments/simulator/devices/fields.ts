import { type Handler, Refusal, spelling } from './scpi-device.ts';

const MULTIPLIERS: Record<string, number> = { HZ: 1, KHZ: 1e3, MHZ: 1e6, GHZ: 1e9, DB: 1, DBM: 1, S: 1, MS: 1e-3 };

/** Turns the value asked for into the value taken, or refuses it. */
export type Fit = (value: number) => number;

export function numberArgument(argument: string, bareUnit = 1): number {
  if (argument === '') throw new Refusal(109);
  const [, digits, suffix] = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([a-z]*)$/i.exec(argument) ?? [];
  const value = Number(digits) * (suffix ? (MULTIPLIERS[suffix.toUpperCase()] ?? Number.NaN) : bareUnit);
  if (!Number.isFinite(value)) throw new Refusal(104);
  return value;
}

function switchArgument(argument: string): boolean {
  if (!/^(?:0|1|ON|OFF)$/i.test(argument)) throw new Refusal(argument ? 224 : 109);
  return /^(?:1|ON)$/i.test(argument);
}

export function numberField<Key extends string>(state: Record<Key, number>, key: Key, fit: Fit): Required<Handler> {
  return {
    set: (argument) => {
      state[key] = fit(numberArgument(argument));
    },
    ask: () => state[key].toExponential(11).toUpperCase(),
  };
}

export function switchField<Key extends string>(state: Record<Key, boolean>, key: Key): Required<Handler> {
  return {
    set: (argument) => {
      state[key] = switchArgument(argument);
    },
    ask: () => (state[key] ? '1' : '0'),
  };
}

/** A query gives the short form of the first word that stands for the value. */
export function choiceField<State, Key extends keyof State>(
  state: State,
  key: Key,
  words: Record<string, State[Key]>,
): Required<Handler> {
  const choices = Object.entries(words).map(([word, value]) => ({
    pattern: spelling(word),
    short: word.replace(/[a-z]|\[.*\]/g, ''),
    value,
  }));
  return {
    set: (argument) => {
      const choice = choices.find(({ pattern }) => pattern.test(argument.replaceAll(' ', '')));
      if (!choice) throw new Refusal(argument ? 224 : 109);
      state[key] = choice.value;
    },
    ask: () => choices.find(({ value }) => value === state[key])?.short ?? null,
  };
}

/** The handler, and then whatever setting the value brings with it. */
export function withEffect({ set, ask }: Handler, effect: () => void): Handler {
  if (!set) return { ask };
  return {
    ask,
    set: (argument) => {
      set(argument);
      effect();
    },
  };
}

/** Takes the nearest value within the limits, and says nothing. */
export function clamped(min: number, max: number, step?: number): Fit {
  return (value) => Math.min(max, Math.max(min, step ? Math.round(value / step) * step : value));
}

/** Refuses a value outside the limits, which leaves the old one. */
export function within(min: number, max: number, step?: number): Fit {
  return (value) => {
    if (value < min || value > max) throw new Refusal(222);
    return clamped(min, max, step)(value);
  };
}

/** Filters in steps such as 1-3-10. */
export function filters(steps: number[], minHz: number, maxHz: number, rounding: 'up' | 'down' | 'nearest'): Fit {
  const decades = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7];
  const widthsHz = decades
    .flatMap((decade) => steps.map((step) => Number((step * decade).toPrecision(3))))
    .filter((hz) => hz >= minHz && hz <= maxHz);
  return (askedHz) => {
    const below = widthsHz.findLast((hz) => hz <= askedHz) ?? minHz;
    const above = widthsHz.find((hz) => hz >= askedHz) ?? maxHz;
    if (rounding === 'nearest') return askedHz - below <= above - askedHz ? below : above;
    return rounding === 'up' ? above : below;
  };
}

/** A definite-length block. `digits` pads the count with zeros. */
export function block(payload: string | Uint8Array, digits = 1): Uint8Array {
  const count = String(payload.length).padStart(digits, '0');
  const bytes = typeof payload === 'string' ? Buffer.from(payload) : payload;
  return Buffer.concat([Buffer.from(`#${count.length}${count}`), bytes]);
}
