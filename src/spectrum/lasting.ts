import { mean, quantile } from './statistics.ts';

/** Fewer readings of a point do not tell which of them is the odd one. */
const LEAST_READINGS = 3;
/** A reading counts up to this many standard deviations of the noise over the point's level. */
const MOST_EXCESS_SIGMAS = 0.5;
/** By chance, a few readings of noise vary by up to about this many times the usual variance. */
const CHANCE_VARIANCE = 2;
const QUARTILE_SIGMAS = 0.674;

/**
 * The level that lasts at each point, from its readings in dB, and how far that can be trusted.
 *
 * Intermodulation products that are too weak to be peaks lie on a lattice, which can pass for a ripple. But they come
 * and go with the traffic, and they only ever add power. Feedback scales the noise in every sweep, so its teeth and
 * its valleys vary alike. So high readings count for little, and so does a point that varies more than noise does.
 */
export function lastingLevels(readings: readonly number[][]): { levels: Float64Array; weights: Float64Array } {
  const variances = readings.map(varianceOf);
  // Products may touch half of the points, so the variance of the noise is judged by the quietest quarter.
  const scaled = variances.map((variance, i) => variance / lowerQuartileShare(readings[i]?.length ?? 0));
  const usual = quantile(scaled, 0.25) || 0;
  return {
    levels: Float64Array.from(readings, (point) => clippedMean(point, MOST_EXCESS_SIGMAS * Math.sqrt(usual))),
    weights: Float64Array.from(readings, ({ length }, i) => {
      const excess = (variances[i] as number) / (CHANCE_VARIANCE * usual);
      return usual > 0 && excess > 1 ? length / excess : length;
    }),
  };
}

/** The lower quartile of the variance of so many Gaussian readings, over the true one (Wilson and Hilferty's rule). */
function lowerQuartileShare(readings: number): number {
  const spread = 2 / (9 * (readings - 1));
  return (1 - spread - QUARTILE_SIGMAS * Math.sqrt(spread)) ** 3;
}

function varianceOf(point: readonly number[]): number {
  if (point.length < LEAST_READINGS) return Number.NaN;
  const middle = mean(point);
  return point.reduce((sum, level) => sum + (level - middle) ** 2, 0) / (point.length - 1);
}

/** Huber's mean, on one side: a reading more than `excessDb` over it counts as just that far over. */
function clippedMean(point: readonly number[], excessDb: number): number {
  let clipped = mean(point);
  if (point.length < LEAST_READINGS || excessDb === 0) return clipped;
  // The mean only falls, so each round clips more readings, or is the last.
  for (let keptBefore = point.length; ; ) {
    let [sum, kept] = [0, 0];
    for (const level of point) {
      if (level > clipped + excessDb) continue;
      sum += level;
      kept++;
    }
    if (kept >= keptBefore) return clipped;
    clipped = (sum + (point.length - kept) * excessDb) / kept;
    keptBefore = kept;
  }
}
