import type { GainPoint } from '../../checks/gain-schema.ts';
import { BdacheckError } from '../../errors.ts';
import type { Inspection } from '../../records/inspection.ts';
import { channelsIn, type Subject } from '../../records/steps.ts';
import type { Band } from '../../rules/rule-set.ts';
import { contains } from '../../spectrum/capture.ts';
import { formatFrequency } from '../../spectrum/units.ts';

/** About one tone to every 4 MHz shows a passband's slope and ripple without keeping the booster off the air for long. */
const TONE_SPACING_HZ = 4e6;
const FEWEST_TONES = 3;
const MOST_TONES = 7;
/** A test tone keeps four channels away from any that is in use. */
const CLEAR_OF_CHANNELS_HZ = 50e3;
const CHANNEL_HZ = 12.5e3;
/** The first tone aims this far under the level at which the booster's level control acts. */
const UNDER_RATED_OUTPUT_DB = 20;

/** Frequencies spread over a band, each moved to the nearest place clear of the channels in use. */
function spreadOver(band: Band, channelsHz: number[]): number[] {
  const widthHz = band.stopHz - band.startHz;
  const count = Math.min(MOST_TONES, Math.max(FEWEST_TONES, Math.ceil(widthHz / TONE_SPACING_HZ)));
  const clearance = (hz: number): number =>
    Math.min(CLEAR_OF_CHANNELS_HZ, ...channelsHz.map((channel) => Math.abs(channel - hz)));
  return Array.from({ length: count }, (_, index) => {
    const middleHz = band.startHz + Math.round(((index + 0.5) * widthHz) / count / CHANNEL_HZ) * CHANNEL_HZ;
    let best = middleHz;
    for (let awayHz = CHANNEL_HZ; awayHz < widthHz / count / 2; awayHz += CHANNEL_HZ) {
      for (const hz of [middleHz + awayHz, middleHz - awayHz]) if (clearance(hz) > clearance(best)) best = hz;
    }
    return best;
  });
}

/** The points of the last substitution test, so that every year's test uses the same frequencies and levels. */
function earlierPoints({ history }: Inspection, { amplifier, band }: Subject): GainPoint[] {
  const measured = history
    .flatMap((summary) => summary.amplifiers.filter(({ id }) => id === amplifier.id))
    .flatMap(({ bands }) => bands.filter((earlier) => earlier.band === band.id));
  return measured.findLast(({ method, gainDb }) => method === 'substitution' && gainDb !== null)?.points ?? [];
}

function statedFrequencies({ amplifier, band, rating }: Subject): number[] | undefined {
  const outside = rating.testFrequenciesHz?.find((hz) => !contains(band, hz));
  if (outside !== undefined) {
    throw new BdacheckError(
      'usage',
      `${amplifier.id}: the test frequency ${formatFrequency(outside)} is outside the ${band.name}.`,
    );
  }
  return rating.testFrequenciesHz?.length ? [...new Set(rating.testFrequenciesHz)] : undefined;
}

/** Where the gain is measured. The antennas are off the booster then, so a Class A unit's own channels can be used. */
export function gainFrequencies(inspection: Inspection, subject: Subject): number[] {
  const { amplifier, band } = subject;
  const channelsHz = channelsIn(inspection.site, band);
  if (amplifier.class === 'A' && channelsHz.length > 0) return channelsHz;
  const stated = statedFrequencies(subject);
  if (stated) return stated;
  if (amplifier.class === 'A') {
    throw new BdacheckError(
      'usage',
      `${amplifier.id} is a Class A booster, and the site lists no channel in the ${band.name}. Add its programmed channels.`,
    );
  }
  const earlier = earlierPoints(inspection, subject).map((point) => point.frequencyHz);
  return earlier.length > 0 ? earlier : spreadOver(band, channelsHz);
}

/** Where the isolation is measured. These tones radiate: on the frequencies that the site states, or clear of its channels. */
export function isolationFrequencies(inspection: Inspection, subject: Subject): number[] {
  return statedFrequencies(subject) ?? spreadOver(subject.band, channelsIn(inspection.site, subject.band));
}

/** The level at the booster's input to begin with. */
export function firstInputDbm(inspection: Inspection, subject: Subject): number {
  const { rating } = subject;
  const earlier = earlierPoints(inspection, subject)[0]?.inputDbm;
  return earlier ?? Math.round(rating.outputPowerDbm - UNDER_RATED_OUTPUT_DB - rating.setGainDb);
}

/** The level of last year's test at a frequency. */
export function earlierInputDbm(inspection: Inspection, subject: Subject, frequencyHz: number): number | undefined {
  return earlierPoints(inspection, subject).find((point) => point.frequencyHz === frequencyHz)?.inputDbm;
}
