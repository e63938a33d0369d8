import type { Capture } from '../../spectrum/capture.ts';
import { formatFrequency } from '../../spectrum/units.ts';
import type { Remark } from '../verdict.ts';
import { readTone, TONE_CLEAR_DB, TONE_SEEN_DB } from './tone.ts';

/** Generator and analyzer share no clock, and each may be a few parts per million off. Under half a channel. */
const TONE_WITHIN_HZ = 6e3;

/** One tone from the generator, as the analyzer saw it. */
export interface Reading {
  frequencyHz: number;
  generatorDbm: number;
  analyzerDbm: number;
  /** The analyzer's level less the generator's. */
  throughDb: number;
  overNoiseDb: number;
  noiseErrorDb: number;
  overloaded: boolean;
  seen: boolean;
  /** Far enough over the noise, and with no overload, to give a gain. */
  clear: boolean;
}

export function readingOf(capture: Capture, frequencyHz: number, generatorDbm: number): Reading {
  const tone = readTone(capture, frequencyHz, TONE_WITHIN_HZ);
  const { level = Number.NaN, overNoiseDb = 0, noiseErrorDb = Number.NaN } = tone ?? {};
  const overloaded = capture.overloaded === true;
  return {
    frequencyHz,
    generatorDbm,
    analyzerDbm: level,
    throughDb: level - generatorDbm,
    overNoiseDb,
    noiseErrorDb,
    overloaded,
    seen: overNoiseDb >= TONE_SEEN_DB,
    clear: overNoiseDb >= TONE_CLEAR_DB && !overloaded,
  };
}

/** Readings by their frequency, in the order that they were taken. */
export function byFrequency(readings: Reading[]): Map<number, Reading[]> {
  const groups = new Map<number, Reading[]>();
  for (const reading of readings)
    groups.set(reading.frequencyHz, [...(groups.get(reading.frequencyHz) ?? []), reading]);
  return groups;
}

/** The leads and pads joined without the amplifier. */
export interface Reference {
  readings: Reading[];
  /** The pads, as the site states them. */
  padsDb: number;
}

/** The two instruments' level errors together stay under this; a pad that was left out does not. */
const REFERENCE_HIGH_DB = 4;
/** The leads add their loss too. More than this is a loose connector, which would pass for gain. */
const REFERENCE_LOW_DB = 8;

/** The reference reading that counts at a frequency: the clearest. */
export function referenceAt(reference: Reference, frequencyHz: number): Reading | undefined {
  const clear = reference.readings.filter((reading) => reading.frequencyHz === frequencyHz && reading.clear);
  return clear.sort((a, b) => b.overNoiseDb - a.overNoiseDb)[0];
}

/** What is wrong with the pads and leads, going by one reading through them. */
export function padFault(reading: Reading, padsDb: number): Remark | undefined {
  const lossDb = -reading.throughDb;
  const seen = `The leads and pads lose ${lossDb.toFixed(1)} dB at ${formatFrequency(reading.frequencyHz)}, and the site's pads add up to ${padsDb} dB.`;
  if (reading.seen && lossDb < padsDb - REFERENCE_HIGH_DB) {
    const next = `A pad of about ${Math.round(padsDb - lossDb)} dB is missing. Put it in, or correct the site, and take the reference again.`;
    return { verdict: 'inconclusive', seen, next };
  }
  if (reading.clear && lossDb > padsDb + REFERENCE_LOW_DB) {
    const next = 'Look for a loose connector, a bad lead or an extra pad, and take the reference again.';
    return { verdict: 'inconclusive', seen, next };
  }
  return undefined;
}

/** Why a reference cannot be used, or undefined if it can. */
export function referenceFault(reference: Reference): Remark | undefined {
  const wrongPads = reference.readings.map((reading) => padFault(reading, reference.padsDb)).find(Boolean);
  if (wrongPads) return wrongPads;
  const unclear = reference.readings.find((reading) => !referenceAt(reference, reading.frequencyHz));
  if (!unclear && reference.readings.length > 0) return undefined;
  return {
    verdict: 'inconclusive',
    seen: `The reference tone${unclear ? ` at ${formatFrequency(unclear.frequencyHz)}` : ''} did not come through clearly.`,
    next: 'Check that the generator, both pads and the analyzer are joined, and take the reference again.',
  };
}
