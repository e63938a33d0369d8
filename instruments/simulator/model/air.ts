import type { Band } from '../../../src/rules/rule-set.ts';
import type { Span } from '../../../src/spectrum/capture.ts';
import { fromDb, toDb } from '../../../src/spectrum/units.ts';
import { onRaster } from './plan.ts';
import { chance, type Random } from './random.ts';
import type { Signal } from './spectrum.ts';

/** `quiet` has the agency's radios alone. `city` adds other licensees, their short calls and LTE. */
export type Traffic = 'none' | 'quiet' | 'city';

/** What an antenna line brings to a booster's input, in and near one band. */
export interface Air {
  signalsAt(timeS: number, radioKeyed: boolean): Signal[];
  /** Base stations' LTE, which is always on. */
  lteMwPerHz(hz: number): number;
  lteMw: number;
}

interface Transmitter {
  signal: Signal;
  /** The share of the time that it is on, in calls of `callS`. */
  duty: number;
  callS: number;
  seed: number;
}

interface AirPlan {
  band: Band;
  channelsHz: number[];
  /** The composite input at which the booster's level control sets in. An installer sets the gain to stay under it. */
  levellingDbm: number;
  traffic: Traffic;
}

const P25_WIDTH_HZ = 8100;
/** NXDN, DMR, P25 and analogue FM. */
const RADIO_WIDTHS_HZ = [3500, 7600, P25_WIDTH_HZ, P25_WIDTH_HZ, 11_000];
/** Licensees share this grid, and a coordinator keeps them two steps from each other in one place. */
const GRID_HZ = 12_500;
const NEIGHBOUR_SPACING_HZ = 2 * GRID_HZ;
/** Under an analyzer's own noise in the ambient capture, yet plain to see after the booster. */
const WEAKEST_NEIGHBOUR_DBM = -112;
/** In each slot of time, the chance that a passing radio is heard. */
const SHORT_CALL = { slotS: 2.5, chance: 0.2 };

/** The occupied parts of LTE bands 14, 26 and 5, which lie beside and inside the public-safety downlinks. */
const LTE_CARRIERS: Span[] = [
  { startHz: 758.5e6, stopHz: 767.5e6 },
  { startHz: 864.05e6, stopHz: 868.55e6 },
  { startHz: 870e6, stopHz: 879e6 },
];
/** A carrier further than this from a band is left out of its air. */
const LTE_NEAR_HZ = 3e6;
/** Beyond its edge a carrier falls by a factor of e in this distance. */
const LTE_EDGE_HZ = 15e3;

function p25(frequencyHz: number, levelDbm: number): Signal {
  return { frequencyHz, powerMw: fromDb(levelDbm), widthHz: P25_WIDTH_HZ };
}

function transmitter(signal: Signal, duty: number, random: Random): Transmitter {
  return { signal, duty, callS: random.between(3, 8), seed: random.seed() };
}

function isOn({ duty, callS, seed }: Transmitter, timeS: number): boolean {
  return chance(seed, Math.floor(timeS / callS + chance(seed, -1))) < duty;
}

/** A downlink's first channel is the control channel, which is always on. An uplink is mostly idle. */
function agency({ band, channelsHz, levellingDbm }: AirPlan, random: Random): Transmitter[] {
  const eachDbm = levellingDbm - toDb(Math.max(channelsHz.length, 4)) - random.between(2, 6);
  return channelsHz.map((hz, index) => {
    if (band.link === 'uplink') return transmitter(p25(hz, eachDbm - random.between(0, 25)), 0.03, random);
    const duty = index === 0 ? 1 : random.between(0.2, 0.6);
    return transmitter(p25(hz, eachDbm - random.between(0, 2)), duty, random);
  });
}

/**
 * Another licensee, on the channel raster and clear of `takenHz`; none if the channel drawn is in use. `draw` gives a
 * number between 0 and 1 for each of its channel (0), level (1) and width (2).
 */
function stranger(plan: AirPlan, takenHz: number[], draw: (which: number) => number): Signal | undefined {
  const { band, levellingDbm } = plan;
  const slots = Math.floor((band.stopHz - band.startHz) / GRID_HZ) - 1;
  const frequencyHz = onRaster(band, band.startHz + GRID_HZ * (1 + Math.floor(draw(0) * slots)));
  if (takenHz.some((hz) => Math.abs(hz - frequencyHz) < NEIGHBOUR_SPACING_HZ)) return undefined;
  const strongestDbm = levellingDbm - 14;
  return {
    frequencyHz,
    powerMw: fromDb(strongestDbm - draw(1) * Math.max(0, strongestDbm - WEAKEST_NEIGHBOUR_DBM)),
    widthHz: RADIO_WIDTHS_HZ[Math.floor(draw(2) * RADIO_WIDTHS_HZ.length)] ?? P25_WIDTH_HZ,
  };
}

/** Other licensees' repeaters, which a donor antenna hears and the antennas indoors do not. */
function neighbours(plan: AirPlan, random: Random): Transmitter[] {
  if (plan.traffic !== 'city' || plan.band.link === 'uplink') return [];
  const perMegahertz = random.between(0.5, 1.2);
  const takenHz = [...plan.channelsHz];
  const found: Transmitter[] = [];
  for (let n = 0; n < (perMegahertz * (plan.band.stopHz - plan.band.startHz)) / 1e6; n++) {
    const signal = stranger(plan, takenHz, () => random.uniform());
    if (!signal) continue;
    takenHz.push(signal.frequencyHz);
    const duty = random.uniform() < 0.35 ? 1 : random.between(0.15, 0.7);
    found.push(transmitter(signal, duty, random));
  }
  return found;
}

function lteCarriers({ band, levellingDbm, traffic }: AirPlan, random: Random): (Span & { powerMw: number })[] {
  if (traffic !== 'city' || band.link === 'uplink') return [];
  return LTE_CARRIERS.filter(
    (lte) => lte.startHz < band.stopHz + LTE_NEAR_HZ && lte.stopHz > band.startHz - LTE_NEAR_HZ,
  ).map((lte) => ({ ...lte, powerMw: fromDb(levellingDbm - random.between(12, 30)) }));
}

export function airOf(plan: AirPlan, random: Random): Air {
  const transmitters = plan.traffic === 'none' ? [] : [...agency(plan, random), ...neighbours(plan, random)];
  const takenHz = transmitters.map(({ signal }) => signal.frequencyHz);
  const lte = lteCarriers(plan, random);
  const callSeed = random.seed();
  const portable = p25(plan.channelsHz.at(-1) ?? plan.band.startHz, plan.levellingDbm - random.between(5, 15));

  function shortCall(timeS: number): Signal | undefined {
    const slot = Math.floor(timeS / SHORT_CALL.slotS);
    if (plan.traffic !== 'city' || chance(callSeed, slot) > SHORT_CALL.chance) return undefined;
    return stranger(plan, takenHz, (which) => chance(callSeed + 1 + which, slot));
  }

  return {
    signalsAt(timeS: number, radioKeyed: boolean): Signal[] {
      const call = shortCall(timeS);
      const on = transmitters.filter((each) => isOn(each, timeS)).map(({ signal }) => signal);
      if (call) on.push(call);
      return radioKeyed ? [portable, ...on.filter((signal) => signal.frequencyHz !== portable.frequencyHz)] : on;
    },
    lteMwPerHz(hz: number): number {
      let density = 0;
      for (const { startHz, stopHz, powerMw } of lte) {
        const outsideHz = Math.max(startHz - hz, hz - stopHz, 0);
        if (outsideHz < 20 * LTE_EDGE_HZ)
          density += (powerMw / (stopHz - startHz)) * Math.exp(-outsideHz / LTE_EDGE_HZ);
      }
      return density;
    },
    lteMw: lte.reduce((sum, { powerMw }) => sum + powerMw, 0),
  };
}
