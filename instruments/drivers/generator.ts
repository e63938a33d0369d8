import { BdacheckError } from '../../src/errors.ts';
import { formatFrequency } from '../../src/spectrum/units.ts';
import type { Generator, Tone } from '../instrument.ts';
import type { ScpiSession } from '../scpi/session.ts';
import { FinalError, withRetries } from './retry.ts';

/** What a generator's driver does itself. Limits, retries and the order that keeps RF safe are built on it. */
export interface Source extends Pick<Generator, 'identity' | 'minLevelDbm' | 'maxLevelDbm'> {
  /** Undoes modulation, sweeps, offsets and units. */
  cleanSlate(): Promise<void>;
  /** Each gives the value as read back. */
  setFrequency(hz: number): Promise<number>;
  setLevel(dbm: number): Promise<number>;
  /** Queues its command before it first waits, and throws unless the instrument confirms. */
  switchRf(on: boolean): Promise<void>;
  /** False after a trip, a power cycle or a hand on the RF key. */
  isStillOn(): Promise<boolean>;
  /** For an instrument that has stopped answering, and may still listen. It never throws. */
  switchOffUnconfirmed?(): Promise<void>;
  release(): Promise<void>;
}

/** Far inside the narrowest channel, and more than any generator rounds by. */
const FREQUENCY_TOLERANCE_HZ = 100;
/** The coarsest level step of any generator here. */
const LEVEL_TOLERANCE_DB = 0.5;

export function checkTone(tone: Tone, limits: Pick<Generator, 'identity' | 'minLevelDbm' | 'maxLevelDbm'>): void {
  const { identity, minLevelDbm, maxLevelDbm } = limits;
  if (!(tone.frequencyHz > 0 && tone.frequencyHz <= 1e12)) {
    throw new BdacheckError('usage', `A tone cannot be at ${tone.frequencyHz} Hz.`);
  }
  if (!(tone.levelDbm >= minLevelDbm && tone.levelDbm <= maxLevelDbm)) {
    const range = `${minLevelDbm} to ${maxLevelDbm} dBm`;
    throw new BdacheckError(
      'unsafe',
      `The ${identity.model} gives ${range}, not ${tone.levelDbm} dBm. Use another pad.`,
    );
  }
}

export function noToneYet(): BdacheckError {
  return new BdacheckError('unsafe', 'RF stays off until a tone has been set, since the level could be anything.');
}

/** Makes a whole generator of a driver's single commands. RF is off when it returns. */
export async function generatorOver(
  source: Source,
  session: ScpiSession,
  options: { ownsSession: boolean; signal?: AbortSignal },
): Promise<Generator> {
  const { identity, minLevelDbm, maxLevelDbm } = source;
  let tone: Tone | undefined;
  let shouldBeOn = false;
  /** Aborted by `rfOff`, so that a switching-on that is still under way cannot overtake it. */
  let switchingOn = new AbortController();
  let closing: Promise<boolean> | undefined;

  async function tune(wanted: Tone): Promise<Tone> {
    // With RF on, the new frequency must never get the old, higher level.
    if (tone && wanted.levelDbm < tone.levelDbm) await setLevel(wanted.levelDbm);
    const frequencyHz = await source.setFrequency(Math.round(wanted.frequencyHz));
    if (Math.abs(frequencyHz - wanted.frequencyHz) > FREQUENCY_TOLERANCE_HZ) {
      const tuned = `tuned to ${formatFrequency(frequencyHz)} when asked for ${formatFrequency(wanted.frequencyHz)}`;
      throw new FinalError('instrument', `The ${identity.model} ${tuned}. Check its range.`);
    }
    return { frequencyHz, levelDbm: await setLevel(wanted.levelDbm) };
  }

  async function setLevel(wantedDbm: number): Promise<number> {
    const levelDbm = await source.setLevel(wantedDbm);
    if (levelDbm <= wantedDbm + LEVEL_TOLERANCE_DB) return levelDbm;
    const set = `set ${levelDbm} dBm when asked for ${wantedDbm} dBm`;
    throw new FinalError('unsafe', `The ${identity.model} ${set}, which could harm the booster. Use a larger pad.`);
  }

  /** Whatever goes wrong, RF is not left on. */
  async function orSwitchOff<T>(work: () => Promise<T>): Promise<T> {
    if (closing) throw new BdacheckError('usage', `The ${identity.model} has been closed. Open it again.`);
    try {
      return await work();
    } catch (error) {
      tone = undefined;
      await rfOff();
      throw error;
    }
  }

  function setTone(wanted: Tone): Promise<Tone> {
    return orSwitchOff(async () => {
      checkTone(wanted, source);
      tone = await withRetries(session, undefined, async ({ isRepeat }) => {
        // Setting a tinySA up again would hide that it was restarted.
        if (isRepeat && shouldBeOn) await requireOn();
        if (isRepeat) await source.cleanSlate();
        return tune(wanted);
      });
      return tone;
    });
  }

  async function rfOn(): Promise<void> {
    const wanted = tone;
    if (!wanted) throw noToneYet();
    const { signal } = switchingOn;
    await orSwitchOff(() =>
      withRetries(session, signal, async () => {
        // Someone may have used the front panel since the tone was set.
        await source.cleanSlate();
        await tune(wanted);
        if (signal.aborted) throw new BdacheckError('stopped', 'RF was switched off before it came on.');
        await source.switchRf(true);
        shouldBeOn = !signal.aborted;
      }),
    );
  }

  async function requireOn(): Promise<void> {
    if (shouldBeOn && (await source.isStillOn())) return;
    throw new FinalError(
      'instrument',
      `The ${identity.model}'s RF went off, or lost its level, in mid-step. Check its power and screen, and repeat the step.`,
    );
  }

  function confirmOn(): Promise<void> {
    return orSwitchOff(() => withRetries(session, undefined, requireOn));
  }

  function rfOff(): Promise<boolean> {
    shouldBeOn = false;
    switchingOn.abort();
    switchingOn = new AbortController();
    return closing ?? confirmOff();
  }

  async function confirmOff(): Promise<boolean> {
    try {
      await withRetries(session, undefined, () => source.switchRf(false));
      return true;
    } catch {
      await source.switchOffUnconfirmed?.();
      return false;
    }
  }

  async function close(): Promise<void> {
    closing ??= rfOff().then(async (isOff) => {
      if (!options.ownsSession) return isOff;
      if (isOff) await source.release().catch(() => undefined);
      await session.close();
      return isOff;
    });
    await closing;
  }

  await withRetries(session, undefined, () => source.switchRf(false));
  await withRetries(session, options.signal, () => source.cleanSlate());
  return { identity, minLevelDbm, maxLevelDbm, setTone, rfOn, confirmOn, rfOff, close };
}
