import type { RuleSet } from '../../rules/rule-set.ts';
import type { BandSummary, Summary } from '../comparison-schema.ts';
import { sameSerial } from './serials.ts';

/** One band of one amplifier at one inspection. */
export interface Reading extends BandSummary {
  inspection: Summary;
}
export type GainReading = Reading & { gainDb: number };

/** One band of one amplifier through the years. */
export interface Track {
  amplifier: string;
  band: string;
  /** Such as `BDA-1, 800 MHz downlink`. */
  title: string;
  /** Oldest first. */
  earlier: Reading[];
  baseline: GainReading | undefined;
  /** Undefined when the site no longer lists it. */
  now: Reading | undefined;
  /** Set when the present inspection signs this band's gain as its new baseline. */
  signedReason: string | undefined;
}

export function hasGain(reading: Reading | undefined): reading is GainReading {
  return typeof reading?.gainDb === 'number';
}

export function dayOf(inspection: Summary): string {
  return inspection.date.slice(0, 10);
}

/** The signed reason why this inspection sets the amplifier's baseline anew, if it does. */
export function newBaselineReason(inspection: Summary, amplifier: string): string | undefined {
  return inspection.newBaselines.find((signed) => signed.amplifier === amplifier)?.reason.trim() || undefined;
}

/**
 * Whether an amplifier is the same unit as before, and was changed in other bands than this one alone. Signing that
 * change must not excuse a loss here.
 */
function changedElsewhere(before: Summary | undefined, after: Summary, amplifier: string, band: string): boolean {
  const [then, now] = [before, after].map((summary) => summary?.amplifiers.find(({ id }) => id === amplifier));
  if (!then || !now || !sameSerial(then.serial ?? now.serial ?? '', now.serial ?? then.serial ?? '')) return false;
  const settingIn = (bands: BandSummary[], id: string): number | undefined =>
    bands.find((one) => one.band === id)?.setGainDb;
  const changed = (id: string): boolean => settingIn(then.bands, id) !== settingIn(now.bands, id);
  return !changed(band) && [...then.bands, ...now.bands].some((one) => changed(one.band));
}

/** Every band that the site has now, and every one that it had and that nobody signed off. */
export function tracksOf(history: Summary[], current: Summary, rules: RuleSet): Track[] {
  const places = new Map<string, { amplifier: string; band: string }>();
  for (const { id, bands } of [current, ...history].flatMap((inspection) => inspection.amplifiers)) {
    for (const { band } of bands) places.set(JSON.stringify([id, band]), { amplifier: id, band });
  }
  return [...places.values()].flatMap(({ amplifier, band }) => {
    const { earlier, baseline } = follow(history, amplifier, band);
    const now = readingOf(current, amplifier, band);
    const title = `${amplifier}, ${rules.bands.find(({ id }) => id === band)?.name ?? band}`;
    const kept = now && baseline && changedElsewhere(history.at(-1), current, amplifier, band);
    const signedReason = kept ? undefined : newBaselineReason(current, amplifier);
    return now || earlier.length > 0 ? [{ amplifier, band, title, earlier, baseline, now, signedReason }] : [];
  });
}

/**
 * The baseline is set by the oldest inspection, by an acceptance test and by a signed change, and by nothing else:
 * if each year's gain became the next year's baseline, a slow loss would never show.
 */
function follow(history: Summary[], amplifier: string, band: string): Pick<Track, 'earlier' | 'baseline'> {
  let earlier: Reading[] = [];
  let baseline: GainReading | undefined;
  for (const [index, inspection] of history.entries()) {
    const reading = readingOf(inspection, amplifier, band);
    if (reading) earlier.push(reading);
    const kept = reading && baseline && changedElsewhere(history[index - 1], inspection, amplifier, band);
    const signed = !kept && newBaselineReason(inspection, amplifier) !== undefined;
    const setsBaseline: boolean = index === 0 || inspection.kind === 'acceptance' || signed;
    if (setsBaseline && hasGain(reading)) baseline = reading;
    if (setsBaseline && !reading) [earlier, baseline] = [[], undefined];
  }
  return { earlier, baseline };
}

function readingOf(inspection: Summary, amplifier: string, band: string): Reading | undefined {
  const found = inspection.amplifiers.find(({ id }) => id === amplifier)?.bands.find((one) => one.band === band);
  return found && { ...found, inspection };
}
