import type { Band } from '../../../src/rules/rule-set.ts';
import { contains } from '../../../src/spectrum/capture.ts';

export interface PlannedBand {
  band: string;
  setGainDb: number;
  outputPowerDbm: number;
  testFrequenciesHz?: number[];
}

export interface PlannedAmplifier {
  id: string;
  class: 'A' | 'B';
  delayUs?: number;
  bands: PlannedBand[];
  ports: { service: { couplerDb: number } };
}

/** What the model needs to know of a site. */
export interface SitePlan {
  amplifiers: PlannedAmplifier[];
  channels: { frequencyHz: number }[];
}

/** A repeater listens 30 MHz above its output at 700 MHz, and 45 MHz below it at 800 MHz. */
const UPLINK_OFFSETS_HZ = [30e6, -45e6];

export function onRaster(band: Band, hz: number): number {
  return band.startHz + Math.round((hz - band.startHz) / band.rasterHz) * band.rasterHz;
}

/** The agency's channels in a band: those listed, else the other halves of listed pairs, else three made up. */
export function agencyChannelsHz(plan: SitePlan, band: Band): number[] {
  const listed = plan.channels.map((channel) => channel.frequencyHz);
  // From a listed downlink to its uplink, or back.
  const direction = band.link === 'uplink' ? 1 : -1;
  const paired = listed.flatMap((hz) => UPLINK_OFFSETS_HZ.map((offsetHz) => hz + direction * offsetHz));
  const madeUp = [0.11, 0.23, 0.41].map((share) => onRaster(band, band.startHz + share * (band.stopHz - band.startHz)));
  const choices = [listed, paired].map((all) => [...new Set(all.filter((hz) => contains(band, hz)))]);
  return choices.find((choice) => choice.length > 0) ?? madeUp;
}
