import { bandPower } from '../../spectrum/band-power.ts';
import type { Capture } from '../../spectrum/capture.ts';
import { levelsIn } from '../../spectrum/resolution.ts';
import { highest, quantile } from '../../spectrum/statistics.ts';
import { rounded } from '../../spectrum/units.ts';
import type { Remark } from '../verdict.ts';
import { isStale } from './stale.ts';
import type { Watched, WatchSetting } from './watched.ts';

/** Sweep times are rounded when they are read back and stored. */
const TIME_ROUNDING = 0.995;
/** A radio's time-out timer may drop it for some seconds of a long watch. */
const LEAST_SHARE_OF_TIME = 2 / 3;
/** No weaker input is of use. An output under this plus the gain has leaked past a closed squelch. */
const WEAKEST_USEFUL_INPUT_DBM = -100;
/** Level control may hold a little under the rated output, and the reading has its error too. */
const LEVELLING_DB = 1.5;
const RAISED_NOISE_DB = 3;
/** Over the noise of a single sweep, with room to spare. */
const CARRIER_RISE_DB = 20;

function tooShort({ watchedS }: Capture, { options }: WatchSetting): Remark | undefined {
  const { watchS, source } = options.rules.oscillation;
  if (watchedS !== undefined && watchedS >= watchS * TIME_ROUNDING) return undefined;
  const how =
    watchedS === undefined
      ? 'The capture does not tell for how long the band was watched'
      : `The band was watched for ${rounded(watchedS, 1)} s`;
  return {
    verdict: 'inconclusive',
    seen: `${how}. It takes ${watchS} s to catch a booster that shuts down and tries again.`,
    clause: source,
    next: `Watch it for ${watchS} s or more.`,
  };
}

/** Whether this sweep shows amplified noise or an amplified carrier. */
function isAwake(capture: Capture, levels: Float64Array, { band, options, setGainDb }: WatchSetting): boolean {
  const inside = levelsIn(capture, levels, band);
  const noiseDbm = quantile(inside, 0.5);
  const carrierDbm = Math.max(setGainDb + WEAKEST_USEFUL_INPUT_DBM - options.offsetDb, noiseDbm + CARRIER_RISE_DB);
  if (highest(inside) > carrierDbm) return true;
  const edge = Math.ceil((levels.length - inside.length) / 8);
  const outsideDbm = Math.min(
    quantile(levels.subarray(0, edge), 0.5),
    quantile(levels.subarray(levels.length - edge), 0.5),
  );
  return noiseDbm > outsideDbm + RAISED_NOISE_DB;
}

function shareOfSweeps(capture: Capture, holds: (levels: Float64Array) => boolean): number {
  return capture.sweeps.filter(holds).length / capture.sweeps.length;
}

/** A squelched or shut-down booster has no loop, so only the time that it was amplifying counts as watched. */
function asleep(capture: Capture, setting: WatchSetting): Remark | undefined {
  const share = shareOfSweeps(capture, (levels) => isAwake(capture, levels, setting));
  if (share >= LEAST_SHARE_OF_TIME) return undefined;
  return {
    verdict: 'inconclusive',
    seen: `The booster was amplifying in ${Math.round(100 * share)} % of the sweeps. While it is squelched or shut down it cannot oscillate.`,
    clause: setting.options.rules.oscillation.clause,
    next:
      setting.band.link === 'uplink'
        ? 'Watch again with a portable radio keyed throughout. If one was, check the squelch level and the alarms.'
        : 'Check the alarms and the squelch level, and watch again while the system has traffic.',
  };
}

/** A radio close to a service antenna makes level control cut the gain, which stops an oscillation for that time. */
function levelled(capture: Capture, { band, options, outputPowerDbm }: WatchSetting): Remark | undefined {
  const limitDbm = outputPowerDbm - LEVELLING_DB - options.offsetDb;
  const share = shareOfSweeps(capture, (levels) => bandPower(capture, levels, band) > limitDbm);
  if (share < LEAST_SHARE_OF_TIME) return undefined;
  const seen = `The output was at its rated ${outputPowerDbm} dBm, so level control may have held the gain under its setting.`;
  // A downlink's traffic is its working state. An uplink's working state is idle, at full gain.
  if (band.link === 'downlink') {
    return { verdict: 'note', seen, next: 'The margin is less when traffic is light; go by the measured isolation.' };
  }
  return {
    verdict: 'inconclusive',
    seen,
    clause: options.rules.oscillation.clause,
    next: 'Watch again with the portable radio further from the service antennas, or on low power.',
  };
}

function stale({ watch, secondWatch, looks, searches }: Watched): Remark | undefined {
  const captures = [watch, secondWatch ?? watch, ...searches, ...looks.map(({ capture }) => capture)];
  if (!captures.some(isStale)) return undefined;
  return {
    verdict: 'inconclusive',
    seen: 'The analyzer gave the same trace twice. Noise never repeats, so it was not sweeping all the time.',
    next: 'Take the trace out of hold, preset the analyzer, and watch again.',
  };
}

/** What stands against taking these captures as a watch of the booster at its working gain. */
export function conditionRemarks(watched: Watched, setting: WatchSetting, oscillating: boolean): Remark[] {
  const { watch } = watched;
  const byLevel = watch.unit === 'dBm' && !oscillating ? [asleep(watch, setting), levelled(watch, setting)] : [];
  return [tooShort(watch, setting), stale(watched), ...byLevel].filter((remark) => remark !== undefined);
}
