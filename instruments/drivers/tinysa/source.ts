import { BdacheckError } from '../../../src/errors.ts';
import { rounded } from '../../../src/spectrum/units.ts';
import type { Identity } from '../../instrument.ts';
import type { Source } from '../generator.ts';
import type { Shell } from './shell.ts';

/** Neither its level nor its output can be read back, so the shell's taking a command is all the proof there is. */
export function tinySaSource(shell: Shell, identity: Identity): Source {
  const requireAll = async (...commands: string[]): Promise<void> => {
    for (const command of commands) await shell.require(command);
  };
  async function steadyHz(): Promise<number | undefined> {
    const [startHz, stopHz] = ((await shell.run('sweep')).at(-1) ?? '').split(/\s+/).map(Number);
    return startHz && startHz === stopHz ? startHz : undefined;
  }
  /** The frequency last read back, and the last asked for. They differ while a change is under way. */
  let heldHz: number | undefined;
  let askedHz: number | undefined;
  let isOn = false;
  return {
    identity,
    // It clamps a level outside these without a word.
    minLevelDbm: -115,
    maxLevelDbm: -18.5,
    async cleanSlate() {
      // The output mode starts muted. Asking for it again changes nothing.
      await requireAll('mode output', 'modulation off', 'ext_gain 0');
      await shell.accepts('ultra on');
    },
    async setFrequency(hz) {
      // Not `freq`, which pauses the unit without retuning it.
      askedHz = hz;
      await shell.require(`sweep cw ${hz}`);
      heldHz = await steadyHz();
      if (heldHz) return heldHz;
      throw new BdacheckError('instrument', 'The tinySA is sweeping its output, and will not hold one frequency.');
    },
    async setLevel(dbm) {
      await shell.require(`level ${rounded(dbm, 1)}`);
      // A mute cannot be read back, so each tone lifts it.
      if (isOn) await shell.require('output on');
      return rounded(dbm, 1);
    },
    switchRf(on) {
      isOn = on;
      // A paused unit does not act on the switch.
      return requireAll(on ? 'output on' : 'output off', 'resume');
    },
    // A restart or a change of mode shows in the frequency. The mute alone does not show.
    isStillOn: async () => [heldHz, askedHz].includes((await steadyHz()) ?? 0),
    // As an analyzer it cannot transmit at all.
    release: async () => void (await shell.accepts('mode input')),
  };
}
