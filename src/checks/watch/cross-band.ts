import { contains } from '../../spectrum/capture.ts';
import { formatFrequency } from '../../spectrum/units.ts';
import type { Identified } from '../analysis-options.ts';
import type { Finding } from '../analysis-schema.ts';
import type { Clues } from './watched.ts';

/** With so many triples a chance fit is common, so the peak must also be far too weak to be an oscillation. */
const UNDER_CARRIER_DB = 40;
/** A product is as wide as its three carriers together, and its top is placed no better than this. */
const PLACE_ERROR_HZ = 4000;

/**
 * A dual-band port carries both bands, so f1 + f2 - f3 lands in this band when f1 is in it and the other two are in
 * the other band. The watch does not show those two, but the channel list has them.
 */
export function crossBandProduct(finding: Finding, { setting, analyses }: Clues): Identified | undefined {
  const { band, options } = setting;
  const otherBands = options.rules.bands.filter(({ id }) => id !== band.id && options.passedBands?.includes(id));
  const othersHz = (options.channelsHz ?? []).filter((hz) => otherBands.some((other) => contains(other, hz)));
  const carriers = analyses
    .flatMap(({ findings }) => findings)
    .filter(({ kind, level }) => kind === 'carrier' && level >= finding.level + UNDER_CARRIER_DB);
  for (const carrier of carriers) {
    for (const addedHz of othersHz) {
      const wantedHz = carrier.frequencyHz + addedHz - finding.frequencyHz;
      const takenHz = othersHz.find((hz) => hz !== addedHz && Math.abs(hz - wantedHz) <= PLACE_ERROR_HZ);
      if (takenHz === undefined) continue;
      const [f1, f2, f3] = [carrier.frequencyHz, addedHz, takenHz].map(formatFrequency);
      const underDb = Math.round(carrier.level - finding.level);
      const reason = `At ${f1} + ${f2} - ${f3}, a carrier and two listed channels of the port's other band, and ${underDb} dB under that carrier.`;
      return { frequencyHz: finding.frequencyHz, kind: 'intermodulation', verdict: 'pass', reason };
    }
  }
  return undefined;
}
