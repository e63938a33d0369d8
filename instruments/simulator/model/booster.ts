import type { Band } from '../../../src/rules/rule-set.ts';
import { fromDb, toDb } from '../../../src/spectrum/units.ts';
import { type Air, airOf, type Traffic } from './air.ts';
import type { BandFaults } from './faults.ts';
import { type Loop, loopOf } from './loop.ts';
import { type Passband, passbandOf } from './passband.ts';
import { agencyChannelsHz, type PlannedAmplifier, type PlannedBand, type SitePlan } from './plan.ts';
import { Random, seedFor } from './random.ts';

/** One band of one amplifier with its antennas: all that stays the same from one instant to the next. */
export interface Booster {
  band: Band;
  faults: BandFaults;
  passband: Passband;
  loop: Loop;
  air: Air;
  /** For a small signal, before the passband's shape. */
  gainDb: number;
  /** Isolation less gain at the worst frequency. */
  marginDb: number;
  noiseFactor: number;
  /** The composite output at which level control holds. */
  limitMw: number;
  /** The output's third-order intercept. */
  interceptMw: number;
  squelchMw: number;
}

interface BoosterPlan {
  site: SitePlan;
  amplifier: PlannedAmplifier;
  planned: PlannedBand;
  band: Band;
  faults: BandFaults;
  traffic: Traffic;
  seed: number;
}

const UPLINK_SQUELCH_DBM = -95;
const OSCILLATING_MARGIN_DB = -3;
/** What leaks past a load that stands in place of an antenna. */
const OPEN_LOOP_MARGIN_DB = 70;
/** Wide analogue filters are quick; narrow digital ones are slow. */
const USUAL_DELAY_US = { A: 35, B: 4 };

function marginOf(faults: BandFaults, healthyDb: number): number {
  if (faults.openLoop) return OPEN_LOOP_MARGIN_DB;
  if (faults.marginDb !== undefined) return faults.marginDb;
  if (faults.oscillation) return OSCILLATING_MARGIN_DB;
  return healthyDb + (faults.gainLossDb ?? 0);
}

function squelchMwOf(faults: BandFaults, band: Band): number {
  const usualDbm = band.link === 'uplink' ? UPLINK_SQUELCH_DBM : null;
  const levelDbm = faults.squelchDbm === undefined ? usualDbm : faults.squelchDbm;
  return levelDbm === null ? 0 : fromDb(levelDbm);
}

export function boosterOf({ site, amplifier, planned, band, faults, traffic, seed }: BoosterPlan): Booster {
  const randomFor = (part: string): Random => new Random(seedFor(seed, `${amplifier.id}/${band.id}/${part}`));
  // How this unit differs from others of its model. The order of the draws decides every seeded site.
  const unit = randomFor('unit');
  const channelsHz = agencyChannelsHz(site, band);
  const windowsHz = amplifier.class === 'A' ? [...new Set([...channelsHz, ...(planned.testFrequenciesHz ?? [])])] : [];
  const boosterDelayUs = amplifier.delayUs ?? USUAL_DELAY_US[amplifier.class];
  const levellingDbm = planned.outputPowerDbm - planned.setGainDb;
  return {
    band,
    faults,
    passband: passbandOf(band, windowsHz, randomFor('passband')),
    loop: loopOf({ band, boosterDelayUs, channelsHz, windowsHz, kind: faults.oscillation }, randomFor('loop')),
    air: airOf({ band, channelsHz, levellingDbm, traffic }, randomFor('air')),
    gainDb: planned.setGainDb + unit.between(-0.4, 0.4) - (faults.gainLossDb ?? 0),
    marginDb: marginOf(faults, unit.between(28, 36)),
    noiseFactor: fromDb(unit.between(4, 6.5)),
    limitMw: fromDb(faults.levelControlDbm ?? planned.outputPowerDbm),
    interceptMw: fromDb(planned.outputPowerDbm + unit.between(22, 27)),
    squelchMw: squelchMwOf(faults, band),
  };
}

/** The gain for a small signal with the loop open. */
export function gainDbAt({ gainDb, passband }: Booster, hz: number): number {
  return gainDb + passband.bandDb(hz) + passband.windowDb(hz);
}

/** The loss from the output's antenna line to the input's. */
export function isolationDbAt({ band, gainDb, marginDb, passband, loop }: Booster, hz: number): number {
  // The antennas know nothing of the booster's filters, so the isolation stays level beyond the band's edges.
  const insideHz = Math.min(Math.max(hz, band.startHz), band.stopHz);
  return gainDb + passband.bandDb(insideHz) + marginDb + loop.reliefDb(insideHz);
}

/** The squelch listens to single signals, after the filters. */
export function opensSquelch(booster: Booster, frequencyHz: number, powerMw: number): boolean {
  return toDb(powerMw) + gainDbAt(booster, frequencyHz) - booster.gainDb >= toDb(booster.squelchMw);
}
