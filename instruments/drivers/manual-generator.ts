import { BdacheckError } from '../../src/errors.ts';
import { formatFrequency, rounded } from '../../src/spectrum/units.ts';
import type { Generator, Tone } from '../instrument.ts';
import { checkTone, noToneYet } from './generator.ts';

const LIMITS = {
  identity: {
    make: '',
    model: 'generator set by hand',
    serial: '',
    firmware: '',
    text: 'Generator set by hand',
    driver: 'manual',
    simulated: false,
  },
  // What nearly any generator or service monitor can give.
  minLevelDbm: -110,
  maxLevelDbm: 0,
};

export const SWITCH_RF_OFF = "Switch the generator's RF output off.";

/** Any generator, with a person for its link. `ask` shows an instruction, and tells whether it was carried out. */
export function manualGenerator(ask: (instruction: string) => Promise<boolean>): Generator {
  let tone: Tone | undefined;
  /** Nobody has vouched for the RF switch until the first instruction. */
  let rf: 'on' | 'off' | 'unknown' = 'unknown';
  let wasUsed = false;

  async function instruct(instruction: string): Promise<void> {
    wasUsed = true;
    if (!(await ask(instruction))) throw new BdacheckError('stopped', 'The generator was not set as asked.');
  }

  async function setTone(asked: Tone): Promise<Tone> {
    checkTone(asked, LIMITS);
    const wanted = { frequencyHz: rounded(asked.frequencyHz, -1), levelDbm: rounded(asked.levelDbm, 1) };
    if (wanted.frequencyHz === tone?.frequencyHz && wanted.levelDbm === tone.levelDbm) return wanted;
    const setting = `${formatFrequency(wanted.frequencyHz)} at ${wanted.levelDbm} dBm`;
    const steps = [
      rf === 'unknown' && SWITCH_RF_OFF,
      `Set the generator to ${setting}${tone ? '' : ', with no modulation and no level offset'}.`,
      // It cannot be asked, and a lost tone would pass for good isolation.
      rf === 'on' && 'Check that its RF is still on.',
    ];
    tone = undefined;
    await instruct(steps.filter(Boolean).join(' '));
    if (rf === 'unknown') rf = 'off';
    tone = wanted;
    return wanted;
  }

  async function rfOn(): Promise<void> {
    if (!tone) throw noToneYet();
    if (rf === 'on') return;
    rf = 'unknown';
    await instruct("Switch the generator's RF output on.");
    rf = 'on';
  }

  async function rfOff(): Promise<boolean> {
    if (rf === 'off') return true;
    rf = 'unknown';
    try {
      await instruct(SWITCH_RF_OFF);
      rf = 'off';
      return true;
    } catch {
      return false;
    }
  }

  return { ...LIMITS, setTone, rfOn, rfOff, close: async () => void (wasUsed && (await rfOff())) };
}
