import type { Hookup } from '../../../src/checks/hookup.ts';
import { fromDb } from '../../../src/spectrum/units.ts';
import type { Tone } from '../../instrument.ts';
import { amplify } from './amplify.ts';
import { type Booster, isolationDbAt } from './booster.ts';
import { type NoiseProfile, noiseProfile } from './noise-profile.ts';
import { attenuated, combined, type Signal, type Spectrum, signalsOnly } from './spectrum.ts';

/** The cables as they are, and what is driving them. */
export interface Wiring {
  /** With the pads that are really in place. */
  hookup: Hookup;
  /** The bands that share the link's two ports. */
  boosters: Booster[];
  tone: Tone | null;
  keyedBand: string | null;
  leadLossDb(hz: number): number;
}

/** The output stage's own noise, which a booster that is switched on sends at every frequency. */
const WIDEBAND_MW_PER_HZ = fromDb(-142);
/** Between antennas, at a frequency that the booster has no band for. */
const FAR_ISOLATION_DB = 120;

const profiles = { terminated: new WeakMap<Booster, NoiseProfile>(), antennas: new WeakMap<Booster, NoiseProfile>() };

function profileOf(booster: Booster, antennas: boolean): NoiseProfile {
  const known = antennas ? profiles.antennas : profiles.terminated;
  const profile = known.get(booster) ?? noiseProfile(booster, antennas);
  known.set(booster, profile);
  return profile;
}

export function nearestBooster(boosters: Booster[], hz: number): Booster | undefined {
  const distanceHz = ({ band }: Booster): number => Math.max(band.startHz - hz, hz - band.stopHz, 0);
  return boosters.toSorted((a, b) => distanceHz(a) - distanceHz(b))[0];
}

/** The generator's tone after its lead, its pad and `moreLossDb`. */
export function toneAfterPad({ tone, hookup, leadLossDb }: Wiring, moreLossDb = 0): Signal[] {
  if (!tone) return [];
  const levelDbm = tone.levelDbm - leadLossDb(tone.frequencyHz) - hookup.inputPadDb - moreLossDb;
  return [{ frequencyHz: tone.frequencyHz, powerMw: fromDb(levelDbm), widthHz: 0 }];
}

function antennaLine({ boosters, keyedBand }: Wiring, timeS: number): Spectrum {
  return combined(
    boosters.map(({ air, band }) => ({
      signals: air.signalsAt(timeS, keyedBand === band.id),
      noiseMw: air.lteMw,
      density: air.lteMwPerHz,
    })),
  );
}

function boosterOutput(wiring: Wiring, antennas: boolean, timeS: number): Spectrum {
  const running = wiring.boosters.filter((booster) => !booster.faults.shutdown);
  const toneBooster = nearestBooster(wiring.boosters, wiring.tone?.frequencyHz ?? 0);
  const bands = running.map((booster) => {
    const tone = booster === toneBooster ? toneAfterPad(wiring) : [];
    const inputs = antennas ? booster.air.signalsAt(timeS, wiring.keyedBand === booster.band.id) : tone;
    return amplify(booster, { inputs, noise: profileOf(booster, antennas), loopClosed: antennas, timeS });
  });
  // A spur of the whole amplifier is listed by each of its bands, and leaves the port once.
  const spurs = [...new Set(running.flatMap((booster) => booster.faults.spurs ?? []))].map((spur) => ({
    frequencyHz: spur.frequencyHz,
    powerMw: fromDb(spur.levelDbm),
    widthHz: spur.widthHz ?? 0,
    flat: spur.widthHz !== undefined,
  }));
  const widebandMwPerHz = running.length > 0 ? WIDEBAND_MW_PER_HZ : 0;
  return combined([...bands, { signals: spurs, noiseMw: 0, density: () => widebandMwPerHz }]);
}

function beforeOutputPad(wiring: Wiring, timeS: number): Spectrum {
  switch (wiring.hookup.kind) {
    case 'reference':
      return signalsOnly(toneAfterPad(wiring));
    case 'ambient':
      return antennaLine(wiring, timeS);
    case 'isolation': {
      const hz = wiring.tone?.frequencyHz ?? 0;
      const booster = nearestBooster(wiring.boosters, hz);
      const leak = toneAfterPad(wiring, booster ? isolationDbAt(booster, hz) : FAR_ISOLATION_DB);
      return combined([antennaLine(wiring, timeS), signalsOnly(leak)]);
    }
    case 'gain':
      return boosterOutput(wiring, false, timeS);
    case 'watch':
      return boosterOutput(wiring, true, timeS);
    case 'in-service':
      return signalsOnly([]);
  }
}

/** What reaches the analyzer's connector at one instant. */
export function analyzerInput(wiring: Wiring, timeS: number): Spectrum {
  const { hookup, tone, boosters } = wiring;
  // A coupler's stated loss includes its lead. The test lead's loss changes too slowly to matter within one link.
  const leadDb = hookup.kind === 'watch' ? 0 : wiring.leadLossDb(tone?.frequencyHz ?? boosters[0]?.band.startHz ?? 0);
  return attenuated(beforeOutputPad(wiring, timeS), hookup.outputPadDb + leadDb);
}
