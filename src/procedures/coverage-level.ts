import type { Analyzer } from '../../instruments/instrument.ts';
import { BdacheckError } from '../errors.ts';
import { bandPower } from '../spectrum/band-power.ts';
import type { Capture } from '../spectrum/capture.ts';
import { holdsPeaks, spanAround } from '../spectrum/resolution.ts';
import { median } from '../spectrum/statistics.ts';
import { averageTrace } from '../spectrum/traces.ts';
import { formatFrequency, fromDb, rounded, toDb } from '../spectrum/units.ts';

const CHANNEL_WIDTH_HZ = 12_500;
const RBW_HZ = 1000;
/** A wider filter lets a strong neighbour into the channel. */
const WIDEST_RBW_HZ = 3500;
/** Channels on each side, most of them empty, that show the noise. */
const NEIGHBOURS = 8;
/** Enough to steady the reading against modulation and some of the fading. */
const SWEEPS = 9;
/** The first keeps the analyzer's own noise well under -95 dBm; the second is for a spot beside a service antenna. */
const REFERENCE_LEVELS_DBM = [-40, 0];
/** Under this, the reading says more of the noise than of the channel. */
const LEAST_OVER_NOISE_DB = 6;

/** The power in a 12.5 kHz control channel at the analyzer's input, in dBm, less the noise. */
export async function readChannelLevel(analyzer: Analyzer, frequencyHz: number, signal?: AbortSignal): Promise<number> {
  const capture = await captureChannel(analyzer, frequencyHz, signal);
  refuseUnfit(capture);
  const powerIn = (levels: Float64Array, channels: number): number =>
    bandPower(capture, levels, spanAround(frequencyHz + channels * CHANNEL_WIDTH_HZ, CHANNEL_WIDTH_HZ / 2));
  const average = averageTrace(capture);
  const neighbours = Array.from({ length: NEIGHBOURS }, (_, index) => [index + 1, -index - 1]).flat();
  const noiseDbm = median(neighbours.map((channels) => powerIn(average, channels)));
  // A control channel is always on. The median leaves out a burst from something else, which a mean would add.
  const totalDbm = median(capture.sweeps.map((sweep) => powerIn(sweep, 0)));
  if (!(totalDbm >= noiseDbm + LEAST_OVER_NOISE_DB)) {
    throw new BdacheckError(
      'instrument',
      `No steady signal at ${formatFrequency(frequencyHz)} stands out of the noise, which is ${rounded(noiseDbm, 0)} dBm in ` +
        'the channel. Check the frequency and the antenna, or type the level that the radio shows.',
    );
  }
  return rounded(toDb(fromDb(totalDbm) - fromDb(noiseDbm)), 1);
}

async function captureChannel(analyzer: Analyzer, frequencyHz: number, signal?: AbortSignal): Promise<Capture> {
  const span = spanAround(frequencyHz, (NEIGHBOURS + 0.5) * CHANNEL_WIDTH_HZ);
  for (const referenceLevelDbm of REFERENCE_LEVELS_DBM) {
    const request = { ...span, rbwHz: RBW_HZ, sweeps: SWEEPS, detector: 'rms', referenceLevelDbm } as const;
    const capture = await analyzer.capture(request, { signal });
    // Not every analyzer reports an overload, but each shows a level over its reference.
    const overRange = capture.sweeps.some((sweep) => sweep.some((level) => level > referenceLevelDbm));
    if (!capture.overloaded && !overRange) return capture;
  }
  throw new BdacheckError('instrument', 'The analyzer is overloaded. Move away from the antenna, and key no radio.');
}

function refuseUnfit(capture: Capture): void {
  const cause =
    (capture.unit !== 'dBm' && `gives its levels in ${capture.unit}`) ||
    (!((capture.rbwHz ?? Number.NaN) <= WIDEST_RBW_HZ) &&
      'has no RBW narrow enough to part one channel from the next') ||
    (holdsPeaks(capture) && 'has only a peak detector here, which would read the channel too high');
  if (cause) throw new BdacheckError('instrument', `This analyzer ${cause}. Type the level that the radio shows.`);
}
