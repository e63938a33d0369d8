import { BdacheckError } from '../../../src/errors.ts';

export type OscillationKind = 'steady' | 'drifting' | 'modes' | 'hopping' | 'bursts' | 'band-edge' | 'on-channel';

interface Spur {
  frequencyHz: number;
  /** At the booster's port. */
  levelDbm: number;
  /** Left out, it is a line. Otherwise it is a hump of noise this wide. */
  widthHz?: number;
}

/** How one band of a booster differs from a healthy one. */
export interface BandFaults {
  /** Negative for more gain than was set. */
  gainLossDb?: number;
  /** Isolation less gain at the worst frequency. At 0 or less the booster oscillates. */
  marginDb?: number;
  /** Takes the margin below zero, and says how the oscillation behaves. */
  oscillation?: OscillationKind;
  spurs?: Spur[];
  /** Each carrier's second harmonic, relative to the carrier. */
  harmonicDbc?: number;
  shutdown?: boolean;
  /** The input that opens the squelch; null for none. A healthy uplink opens at -95 dBm, and a downlink has none. */
  squelchDbm?: number | null;
  /** The composite output at which level control holds, in place of the rated one. */
  levelControlDbm?: number;
  /** A load in place of the output antenna. */
  openLoop?: boolean;
}

/** The faults of all of an amplifier's bands, and of single ones by their ids. */
export interface Faults extends BandFaults {
  bands?: Record<string, BandFaults>;
}

/** How the test equipment differs from the ideal. */
export interface BenchFaults {
  /** Of each of the two test leads, at 800 MHz. */
  leadLossDb?: number;
  /** The most that the level is wrong by. The error varies with frequency. */
  generatorErrorDb?: number;
  analyzerErrorDb?: number;
  /** A pad that the hook-up calls for, and the operator forgot. */
  padLeftOut?: 'input' | 'output';
}

interface NamedFault {
  id: string;
  label: string;
  faults: Faults;
}

export const NAMED_FAULTS: readonly NamedFault[] = [
  { id: 'gain-loss', label: 'Gain has fallen by 6 dB', faults: { gainLossDb: 6 } },
  { id: 'low-margin', label: 'Isolation only 11 dB above gain', faults: { marginDb: 11 } },
  { id: 'ringing', label: 'Ringing, 3 dB from oscillation', faults: { marginDb: 3 } },
  { id: 'oscillation', label: 'Steady oscillation', faults: { oscillation: 'steady' } },
  { id: 'drifting', label: 'Oscillation that drifts', faults: { oscillation: 'drifting' } },
  { id: 'modes', label: 'Oscillation in several modes', faults: { oscillation: 'modes' } },
  { id: 'hopping', label: 'Oscillation that hops between modes', faults: { oscillation: 'hopping' } },
  { id: 'bursts', label: 'Oscillation in bursts', faults: { oscillation: 'bursts' } },
  { id: 'band-edge', label: "Oscillation at the band's edge", faults: { oscillation: 'band-edge' } },
  { id: 'on-channel', label: 'Oscillation on a listed channel', faults: { oscillation: 'on-channel' } },
  { id: 'spur', label: 'Spurious emission at 881.3 MHz', faults: { spurs: [{ frequencyHz: 881.3e6, levelDbm: -5 }] } },
  { id: 'gnss', label: 'Second harmonic in the GNSS band', faults: { bands: { '700-ul': { harmonicDbc: -38 } } } },
  { id: 'shutdown', label: 'Booster has shut itself down', faults: { shutdown: true } },
  { id: 'squelch', label: 'Squelch set too high', faults: { squelchDbm: -35 } },
  { id: 'open-loop', label: 'Output antenna disconnected', faults: { openLoop: true } },
];

/** The named faults together. Where two set the same thing, the later one holds. */
export function namedFaults(ids: readonly string[]): Faults {
  const chosen = ids.map((id) => {
    const found = NAMED_FAULTS.find((fault) => fault.id === id);
    if (found) return found.faults;
    const known = NAMED_FAULTS.map((fault) => fault.id).join(', ');
    throw new BdacheckError('usage', `"${id}" is not a fault that the simulator has. It has ${known}.`);
  });
  return Object.assign({}, ...chosen);
}

export function faultsInBand({ bands, ...everywhere }: Faults, band: string): BandFaults {
  return { ...everywhere, ...bands?.[band] };
}
