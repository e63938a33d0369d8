import { fromDb } from '../../../src/spectrum/units.ts';
import { type Booster, gainDbAt, isolationDbAt, opensSquelch } from './booster.ts';
import { harmonic, intermodulation } from './distortion.ts';
import { closedLoopGain } from './loop.ts';
import { HIGHEST_LOOP_AMPLITUDE, type NoiseProfile, outputNoise } from './noise-profile.ts';
import { WINDOW_WIDTH_HZ } from './passband.ts';
import { powerOf, type Signal, type Spectrum, signalsOnly, THERMAL_MW_PER_HZ } from './spectrum.ts';

interface Drive {
  inputs: Signal[];
  noise: NoiseProfile;
  loopClosed: boolean;
  timeS: number;
}

/** A closed squelch leaks this much of the signal. */
const SQUELCHED_SHARE = fromDb(-70);
/** Between its tries, a booster that has noticed an oscillation runs with this much of its gain. */
const BACKED_OFF_SHARE = fromDb(-30);
/** After the duplexer, relative to the carrier. */
const HEALTHY_HARMONIC_DBC = { second: -95, third: -100 };
/** Products weaker than this are under any analyzer's noise. */
const PRODUCT_FLOOR_MW = fromDb(-85);
/** Carriers can take the rest of the output from an oscillation, but no more. */
const LEAST_OSCILLATION_SHARE = 0.2;

/** The noise in each open window of a Class A booster, at full gain. Each window has its own squelch. */
function windowNoise(booster: Booster, heard: Signal[], lines: { frequencyHz: number }[], antennas: boolean): Signal[] {
  const inUse = (centreHz: number): boolean =>
    [...heard, ...lines].some(({ frequencyHz }) => Math.abs(frequencyHz - centreHz) < WINDOW_WIDTH_HZ / 2);
  return booster.passband.windowsHz
    .filter((centreHz) => booster.squelchMw === 0 || inUse(centreHz))
    .map((frequencyHz) => {
      const mwPerHz = THERMAL_MW_PER_HZ * booster.noiseFactor + (antennas ? booster.air.lteMwPerHz(frequencyHz) : 0);
      const powerMw = mwPerHz * WINDOW_WIDTH_HZ * fromDb(gainDbAt(booster, frequencyHz));
      return { frequencyHz, powerMw, widthHz: WINDOW_WIDTH_HZ, flat: true };
    });
}

/** What the output stage adds: intermodulation, which the duplexer filters, and harmonics. */
function distortion(booster: Booster, carriers: Signal[]): Signal[] {
  const products = intermodulation(carriers, booster.interceptMw, PRODUCT_FLOOR_MW);
  for (const product of products) product.powerMw *= fromDb(booster.passband.bandDb(product.frequencyHz));
  const secondShare = fromDb(booster.faults.harmonicDbc ?? HEALTHY_HARMONIC_DBC.second);
  const harmonics = carriers.flatMap((carrier) => [
    harmonic(carrier, 2, carrier.powerMw * secondShare),
    harmonic(carrier, 3, carrier.powerMw * fromDb(HEALTHY_HARMONIC_DBC.third)),
  ]);
  return [...products, ...harmonics].filter((signal) => signal.powerMw > PRODUCT_FLOOR_MW);
}

/** What the feedback does to a signal. One that is modulated is spread over the comb, and feels its average. */
function feedbackGain(booster: Booster, signal: Signal, share: number, toothHz: number): number {
  const { frequencyHz, widthHz } = signal;
  const { delayS } = booster.loop;
  const a = Math.sqrt(share * fromDb(gainDbAt(booster, frequencyHz) - isolationDbAt(booster, frequencyHz)));
  // A signal's width is about five standard deviations of its bell.
  const smoothing = Math.exp(-2 * ((Math.PI * widthHz * delayS) / 5) ** 2);
  return closedLoopGain(Math.min(a, HIGHEST_LOOP_AMPLITUDE), 2 * Math.PI * (frequencyHz - toothHz) * delayS, smoothing);
}

/** What leaves one band of a booster at one instant. */
export function amplify(booster: Booster, { inputs, noise, loopClosed, timeS }: Drive): Spectrum {
  if (booster.faults.shutdown) return signalsOnly([]);
  const { loop, limitMw } = booster;
  const heard = inputs.filter((input) => opensSquelch(booster, input.frequencyHz, input.powerMw));
  const awake = booster.squelchMw === 0 || heard.length > 0;
  const backedOff = loopClosed && !loop.tryingAt(timeS);
  const amplified = inputs.map((input) => ({
    ...input,
    powerMw: input.powerMw * fromDb(gainDbAt(booster, input.frequencyHz)),
  }));

  // Each share is of the full power gain.
  // Level control holds the composite power. If the loop gain is still over one, an oscillation grows until it is one.
  const wantedShare = (awake ? 1 : SQUELCHED_SHARE) * (backedOff ? BACKED_OFF_SHARE : 1);
  const levelledShare = Math.min(wantedShare, limitMw / (powerOf(amplified) + noise.totalMw));
  const oscillating = loopClosed && levelledShare >= fromDb(booster.marginDb);
  const share = oscillating ? fromDb(booster.marginDb) : levelledShare;
  const lines = oscillating ? loop.linesAt(timeS) : [];

  const toothHz = loop.toothHz(timeS);
  const passed = [...amplified, ...windowNoise(booster, heard, lines, loopClosed)];
  for (const signal of passed) {
    signal.powerMw *= share * (loopClosed ? feedbackGain(booster, signal, share, toothHz) : 1);
  }
  const roomMw = limitMw * (oscillating ? 1 - LEAST_OSCILLATION_SHARE : 1);
  const squeeze = Math.min(1, roomMw / powerOf(passed));
  for (const signal of passed) signal.powerMw *= squeeze;

  const spareMw = limitMw - powerOf(passed);
  const carriers = [
    ...passed,
    ...lines.map((line) => ({ frequencyHz: line.frequencyHz, powerMw: spareMw * line.share, widthHz: 0 })),
  ];
  return {
    ...outputNoise(noise, share, toothHz, loop.delayS),
    signals: [...carriers, ...distortion(booster, carriers)],
  };
}
