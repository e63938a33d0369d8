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

type Past = Pick<Track, 'earlier' | 'baseline'>;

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
 * Whether a new baseline that was signed for the amplifier takes in this band. It does where the unit or the band's
 * setting is another, so that signing one change excuses no loss elsewhere. If no setting was changed, it is a repair,
 * and takes in a gain that has come nearer to its setting.
 */
function signatureCovers(amplifier: string, now: Reading | undefined, { earlier, baseline }: Past): boolean {
  const last = earlier.at(-1);
  if (!hasGain(now) || !baseline || !last) return true;
  const unitAt = ({ inspection }: Reading): Summary['amplifiers'][number] | undefined =>
    inspection.amplifiers.find(({ id }) => id === amplifier);
  const [then, serial] = [unitAt(baseline)?.serial, unitAt(now)?.serial];
  if ((then && serial && !sameSerial(then, serial)) || now.setGainDb !== baseline.setGainDb) return true;

  const settingsAt = (reading: Reading): string | undefined =>
    unitAt(reading)
      ?.bands.map(({ band, setGainDb }) => `${band} ${setGainDb}`)
      .sort()
      .join();
  const offSettingDb = ({ gainDb, setGainDb }: GainReading): number => Math.abs(gainDb - setGainDb);
  return settingsAt(last) === settingsAt(now) && offSettingDb(now) < offSettingDb(baseline);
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
    const covered = signatureCovers(amplifier, now, { earlier, baseline });
    const signedReason = covered ? newBaselineReason(current, amplifier) : undefined;
    return now || earlier.length > 0 ? [{ amplifier, band, title, earlier, baseline, now, signedReason }] : [];
  });
}

/**
 * The baseline is set by the oldest inspection, by an acceptance test and by a signed change, and by nothing else:
 * if each year's gain became the next year's baseline, a slow loss would never show.
 */
function follow(history: Summary[], amplifier: string, band: string): Past {
  let earlier: Reading[] = [];
  let baseline: GainReading | undefined;
  for (const [index, inspection] of history.entries()) {
    const reading = readingOf(inspection, amplifier, band);
    const signed: boolean =
      newBaselineReason(inspection, amplifier) !== undefined &&
      signatureCovers(amplifier, reading, { earlier, baseline });
    if (reading) earlier.push(reading);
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
