import { BdacheckError } from '../../src/errors.ts';
import type { Simulation } from '../instrument.ts';
import { parseBoolean, parseNumber } from '../scpi/values.ts';
import { pauseFor } from './retry.ts';

/** The time that passes for an instrument. A simulated one can skip it. */
export interface Pace {
  wait(seconds: number, signal: AbortSignal | undefined): Promise<void>;
  /** To be called as a sweep starts. It gives the seconds since. */
  stopwatch(): () => Promise<number>;
  /** Sends a query that starts a sweep. Gives its reply, and how long that took. */
  timed(text: string, query: Line['query']): Promise<{ reply: string; elapsedS: number }>;
}

/** The way to an instrument's `:SIMulate` commands. */
interface Line {
  write(command: string): Promise<unknown>;
  query(command: string): Promise<string>;
}

const TICK_MS = 200;
/** A longer gap between ticks is a computer that slept or a program that was suspended, and nothing was watched. */
const LONGEST_TICK_MS = 500;

const awake = { ms: 0, tickedAtMs: 0, ticker: undefined as NodeJS.Timeout | undefined };

/** A clock that stands still while the computer sleeps. On Windows and macOS, `performance.now` runs on. */
function awakeS(): number {
  awake.ticker ??= setInterval(awakeS, TICK_MS).unref();
  const nowMs = performance.now();
  awake.ms += Math.min(Math.max(0, nowMs - awake.tickedAtMs), LONGEST_TICK_MS);
  awake.tickedAtMs = nowMs;
  return awake.ms / 1000;
}

export const REAL_PACE: Pace = {
  wait: pauseFor,
  stopwatch() {
    const startedS = awakeS();
    return async () => awakeS() - startedS;
  },
  async timed(text, query) {
    const elapsedS = this.stopwatch();
    return { reply: await query(text), elapsedS: await elapsedS() };
  },
};

export async function simulatedPace(line: Line): Promise<Pace> {
  if (parseBoolean(await line.query(':SIM:REAL?'))) return REAL_PACE;
  return {
    wait: async (seconds) => void (seconds > 0 && (await line.write(`:SIM:WAIT ${seconds}`))),
    stopwatch: () => async () => parseNumber(await line.query(':SIM:ELAP?')),
    async timed(text, query) {
      const [reply = '', elapsed = ''] = (await query(`${text};:SIM:ELAP?`)).split(';');
      return { reply, elapsedS: parseNumber(elapsed) };
    },
  };
}

export function simulationOver(query: Line['query']): Simulation {
  const quoted = (text: string): string => `"${encodeURIComponent(text)}"`;
  async function order(command: string): Promise<void> {
    const reply = await query(command);
    if (reply !== 'OK') throw new BdacheckError('usage', `The simulator refused: ${decodeURIComponent(reply)}`);
  }
  return {
    connect: ({ kind, amplifier, link, inputPadDb, outputPadDb }) =>
      order(`:SIM:HOOK? ${[kind, quoted(amplifier), link, inputPadDb, outputPadDb].join()}`),
    keyRadio: (band) => order(`:SIM:RAD? ${quoted(band ?? '')}`),
  };
}
