import { contains } from '../../spectrum/capture.ts';
import { runIn, spanAround } from '../../spectrum/resolution.ts';
import { highest, median } from '../../spectrum/statistics.ts';
import { maxHoldTrace } from '../../spectrum/traces.ts';
import type { Finding } from '../analysis-schema.ts';
import { combWouldShow, samePeak, wanderingLine, zoomReadings } from './settle.ts';
import type { Clues } from './watched.ts';
import { SAME_PEAK_HZ } from './zoom.ts';

/** An oscillation grows until it is the strongest signal, or shares that place with its other modes. */
const NEAR_STRONGEST_DB = 4;
const MOST_SUSPECTS = 3;
/** More than the passband's ripple, two readings' errors and the fading of a fixed path add up to. */
const EXCESS_GAIN_DB = 8;
/** A carrier this far over the ambient capture's noise was surely on while that was taken. */
const ON_THE_AIR_DB = 10;
/** A carrier's top may lie a point beyond where it is looked for, but not this much higher. */
const SKIRT_RISE_DB = 6;
/** More than half of the rated composite power, less the error of the reading. */
const FULL_OUTPUT_DB = 3;

/**
 * Where no comb can show, as behind a Class A booster's windows, the channel list alone would excuse an oscillation
 * on a listed channel. So the strongest carriers have to show their modulation.
 */
export function loudCarriers({ analyses: [first], setting }: Clues): Finding[] {
  if (!first || combWouldShow(first, setting)) return [];
  const inBand = first.findings
    .filter((finding) => contains(setting.band, finding.frequencyHz))
    .toSorted((a, b) => b.level - a.level);
  return inBand
    .filter(
      ({ kind, level }) => ['carrier', 'ambient'].includes(kind) && level > (inBand[0]?.level ?? 0) - NEAR_STRONGEST_DB,
    )
    .slice(0, MOST_SUSPECTS);
}

/** How much stronger a carrier comes out than its level in the ambient capture and the set gain account for. */
function excessGainDb(finding: Finding, { setting }: Clues): number | undefined {
  const { ambient } = setting.options;
  // An uplink's radios move about, so one's level says nothing of another's.
  if (!ambient || setting.band.link === 'uplink') return undefined;
  const held = maxHoldTrace(ambient);
  const { from, to } = runIn(ambient, spanAround(finding.frequencyHz, SAME_PEAK_HZ));
  const inputDbm = highest(held.subarray(from, to + 1));
  // A trace that goes on rising is the skirt of the next channel, and this one was idle.
  if (highest(held.subarray(Math.max(0, from - 1), to + 2)) > inputDbm + SKIRT_RISE_DB) return undefined;
  return inputDbm > median(held) + ON_THE_AIR_DB ? finding.level - inputDbm - setting.setGainDb : undefined;
}

/** Feedback can also lock on to a carrier. That keeps its modulation, but comes out far stronger than it should. */
function lockedOn(finding: Finding, clues: Clues): string | undefined {
  const excessDb = excessGainDb(finding, clues);
  if (excessDb === undefined) {
    const takesAll = finding.level > clues.setting.outputPowerDbm - FULL_OUTPUT_DB;
    return takesAll
      ? "It takes the booster's whole output, as a carrier does that feedback has locked on to."
      : undefined;
  }
  if (excessDb < EXCESS_GAIN_DB) return undefined;
  return `It is ${excessDb.toFixed(0)} dB stronger than the ambient capture and the set gain account for.`;
}

/** The loud carriers that are not what they seemed, as they should be reported. */
export function falseCarriers(clues: Clues): Finding[] {
  return loudCarriers(clues).flatMap((finding): Finding[] => {
    const zooms = zoomReadings(finding, 'zoom', clues);
    const wandering = wanderingLine(finding, zooms);
    if (wandering) return [{ ...finding, ...wandering }];
    const doubt = (reason: string): Finding[] => [{ ...finding, kind: 'unexplained', verdict: 'inconclusive', reason }];
    if (zooms.some((zoom) => zoom.lineSweeps > 0)) {
      return doubt('A zoom shows an unmodulated line: a dead carrier, or an oscillation on the channel.');
    }
    if (!clues.looks.some((look) => samePeak(look, finding))) {
      return doubt('It is among the strongest signals, no comb could be seen, and no zoom shows its modulation.');
    }
    const reason = lockedOn(finding, clues);
    return reason ? doubt(reason) : [];
  });
}
