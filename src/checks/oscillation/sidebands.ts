import { best } from '../../spectrum/statistics.ts';
import { heightDb, type Signal, toleranceHz } from '../signals/signals.ts';
import type { Survey } from '../signals/survey.ts';
import { HIGHEST_TOOTH_DB } from './masks.ts';
import { isOffRaster, OVER_TEETH_DB, type RowOfTeeth, WIDEST_SPACING_HZ } from './row-of-teeth.ts';

const LEAST_PAIRS = 3;
/** Of two strong carriers, the product that mirrors one in the other is further under it than this. */
const MIRRORED_WITHIN_DB = 6;
/** The sidebands that a synthesiser or a power supply puts on a carrier are further down. */
const FIRST_PAIR_WITHIN_DB = 35;
/** Nearer peaks may be a transmitter's own modulation. */
const NARROWEST_SPACING_HZ = 20e3;

type Pair = [below: Signal, above: Signal];

/**
 * The limiter that holds an oscillation mixes the loop's other modes onto both sides of it alike, a period apart. Those
 * sidebands show where the comb is lost in the receiver's noise, and where the carriers have modulated the line itself.
 * Channels can stand so too, so the spacing must be off their raster, or the lines bare.
 */
export function rowOfSidebands(survey: Survey, candidates: readonly Signal[]): RowOfTeeth | undefined {
  const line = best(candidates, ({ level }) => level);
  if (!line) return undefined;
  const rows = candidates
    .filter(({ level }) => level > line.level - FIRST_PAIR_WITHIN_DB)
    .map(({ frequencyHz }) => frequencyHz - line.frequencyHz)
    .filter((spacingHz) => spacingHz >= NARROWEST_SPACING_HZ && spacingHz <= WIDEST_SPACING_HZ)
    .map((spacingHz) => mirroredPairs(survey, candidates, line, spacingHz));
  const pairs = best(rows, ({ length }) => length) ?? [];
  const [innermost, outermost] = [pairs[0], pairs.at(-1)];
  if (!innermost || !outermost || pairs.length < LEAST_PAIRS) return undefined;
  // The teeth of a loop that only rings are mirrored about any one of them too.
  if (innermost.some((sideband) => heightDb(sideband) <= HIGHEST_TOOTH_DB)) return undefined;

  const teeth = pairs.flat();
  const lines = [line, ...teeth.filter(({ level }) => level > line.level - OVER_TEETH_DB)];
  const row = { spacingHz: spacingOf(outermost, pairs.length), lines, teeth };
  const bare = [line, ...innermost].every(({ modulated }) => modulated === false);
  return bare || isOffRaster(survey, row) ? row : undefined;
}

function spacingOf([below, above]: Pair, periods: number): number {
  return (above.frequencyHz - below.frequencyHz) / (2 * periods);
}

/** Outward from the line, as long as each period has a signal of one level on both sides. */
function mirroredPairs(
  { resolution }: Survey,
  signals: readonly Signal[],
  line: Signal,
  roughSpacingHz: number,
): Pair[] {
  const at = (awayHz: number): Signal | undefined =>
    best(
      signals.filter(({ frequencyHz }) => Math.abs(frequencyHz - line.frequencyHz - awayHz) <= toleranceHz(resolution)),
      ({ level }) => level,
    );
  const pairs: Pair[] = [];
  for (let spacingHz = roughSpacingHz; ; ) {
    const awayHz = (pairs.length + 1) * spacingHz;
    const [below, above] = [at(-awayHz), at(awayHz)];
    if (!below || !above || Math.abs(below.level - above.level) > MIRRORED_WITHIN_DB) return pairs;
    if (pairs.at(-1)?.includes(above) || above === line) return pairs;
    pairs.push([below, above]);
    spacingHz = spacingOf([below, above], pairs.length);
  }
}
