import type { Band } from '../../rules/rule-set.ts';
import { contains, spanOf } from '../../spectrum/capture.ts';
import { seesBetweenPoints, spansMissed, spansSeen } from '../../spectrum/gaps.ts';
import { highest } from '../../spectrum/statistics.ts';
import { formatFrequency, formatSpan } from '../../spectrum/units.ts';
import type { Picture } from '../signals/picture.ts';
import type { Port } from '../signals/port.ts';
import type { Survey } from '../signals/survey.ts';
import { listed } from '../signals/wording.ts';
import type { Remark } from '../verdict.ts';

/** A wider filter merges neighbouring channels, and smooths away the ripple of all but the shortest loops. */
const WIDEST_RBW_HZ = 30e3;
/** A carrier this weak at the port may have leaked past a booster that is off. */
const WEAKEST_AMPLIFIED_DBM = -60;
/** Noise that falls by this much has lost the booster's gain, or most of it. */
const DROPOUT_DB = 15;
const LEAST_DEAD_SWEEPS = 2;

function doubt(seen: string, next: string): Remark {
  return { verdict: 'inconclusive', seen, next };
}

/** Why a capture's settings could have hidden a signal. These bear on emissions as much as on oscillation. */
export function settingDoubts({ capture, resolution }: Survey): Remark[] {
  const doubts: Remark[] = [];
  if (capture.rbwHz === undefined) {
    doubts.push(doubt('The RBW is not known.', 'Give it with --rbw, or save the trace with its settings.'));
  } else if (!seesBetweenPoints(capture)) {
    const apart = `The points are ${formatFrequency(Math.round(resolution.stepHz))} apart`;
    const seen = `${apart} and the RBW is ${formatFrequency(capture.rbwHz)}, so a signal could hide between them.`;
    doubts.push(doubt(seen, 'Capture with more points or a narrower span, or with the RMS or peak detector.'));
  }
  if (capture.overloaded) {
    const seen = `The ${capture.iq ? 'receiver clipped' : 'analyzer was overloaded'}, which makes false signals and hides real ones.`;
    doubts.push(doubt(seen, 'Add attenuation or a pad, and capture again.'));
  }
  if (capture.detector === 'min' || capture.traceMode === 'min-hold') {
    const seen = 'The trace holds the lowest levels, so it hides whatever comes and goes.';
    doubts.push(doubt(seen, 'Capture in clear-write with the RMS or peak detector.'));
  }
  return doubts;
}

/** Why finding no oscillation in this capture would not show that there is none. */
export function oscillationDoubts(picture: Picture, port: Port): Remark[] {
  const { capture } = picture.survey;
  const doubts = settingDoubts(picture.survey);
  if (port.judged.length === 0) {
    const bands = listed(port.options.rules.bands.map(formatSpan));
    doubts.push(
      doubt(
        `The capture covers ${formatSpan(spanOf(capture))}, which is in no band of the rules.`,
        `Capture one of ${bands}.`,
      ),
    );
  }
  if ((capture.rbwHz ?? 0) > WIDEST_RBW_HZ) {
    const seen = `The RBW of ${formatFrequency(capture.rbwHz ?? 0)} is too wide to tell an oscillation from a carrier.`;
    doubts.push(doubt(seen, `Capture at 10 kHz, or at most ${formatFrequency(WIDEST_RBW_HZ)}.`));
  }
  if (port.options.loop === 'open' || port.options.terminatedGainDb !== undefined) {
    const seen = 'The loop was open, and with it open a booster that oscillates in service looks clean.';
    doubts.push(doubt(seen, 'Connect both antennas, and capture through a coupler at the output.'));
  }
  for (const band of port.judged) {
    doubts.push(
      ...(missedPart(picture, band) ?? notAmplifying(picture, port, band) ?? shutDown(picture, port, band) ?? []),
    );
  }
  return doubts;
}

/** Adds what repeated sweeps mean. Once they are half of the capture, the trace was frozen rather than watched. */
export function withStaleness(remarks: Remark[], sweeps: number, fresh: number): Remark[] {
  if (fresh === sweeps) return remarks;
  const seen = `${sweeps - fresh} of the ${sweeps} sweeps repeat an earlier one exactly, so they are stale and were left out.`;
  if (fresh > sweeps / 2) return [...remarks, { verdict: 'note', seen }];
  const next = 'Set the trace to clear-write, let each sweep end before it is read, and capture again.';
  return [...remarks.filter(({ verdict }) => verdict !== 'pass'), doubt(seen, next)];
}

function missedPart({ survey }: Picture, band: Band): Remark[] | undefined {
  const missed = spansMissed(band, spansSeen(survey.capture, survey.average), 0.51 * survey.resolution.cellHz);
  if (missed.length === 0) return undefined;
  const seen = `The capture has no readings for ${listed(missed.map(formatSpan))} of the ${band.name}.`;
  return [doubt(seen, `Capture all of ${formatSpan(band)}, and a few megahertz to each side.`)];
}

/** The signals in a band that have been through the booster, as far as their level tells. */
function amplifiedSignals({ explained }: Picture, port: Port, band: Band): Picture['explained'] {
  const strongEnough = (level: number): boolean => !port.calibrated || level + port.offsetDb >= WEAKEST_AMPLIFIED_DBM;
  return explained.filter(({ signal }) => contains(band, signal.frequencyHz) && strongEnough(signal.level));
}

function notAmplifying(picture: Picture, port: Port, band: Band): Remark[] | undefined {
  const feedback = picture.feedbacks.find(({ passband }) => passband.band === band);
  const carrier = amplifiedSignals(picture, port, band).some(({ kind }) =>
    ['carrier', 'ambient', 'oscillation'].includes(kind),
  );
  const windows = picture.windows.some((window) => contains(band, window.signals[0]?.frequencyHz ?? 0));
  if (feedback?.passband.raised || feedback?.worst || carrier || windows) return undefined;
  const seen = `Neither raised noise nor a carrier shows that the booster is amplifying the ${band.name}. It may be shut down or squelched.`;
  const wake = band.link === 'uplink' ? 'Key a portable radio during the capture' : 'Check its alarms';
  return [doubt(seen, `${wake}, use less attenuation, and take in a few megahertz to each side of the band.`)];
}

/** An uplink squelches between calls, but a downlink that stops and stays off has shut itself down. */
function shutDown(picture: Picture, port: Port, band: Band): Remark[] | undefined {
  const noise = picture.feedbacks.find(({ passband }) => passband.band === band)?.noiseBySweep;
  if (!noise || band.link === 'uplink') return undefined;
  const withSignal = new Set(amplifiedSignals(picture, port, band).flatMap(({ signal }) => signal.sweeps ?? []));
  const least = highest(noise) - DROPOUT_DB;
  const alive = noise.map((level, sweep) => level > least || withSignal.has(sweep));
  const firstDead = alive.indexOf(false);
  if (firstDead < 0 || alive.includes(true, firstDead) || alive.length - firstDead < LEAST_DEAD_SWEEPS)
    return undefined;
  const seen = `The ${band.name} went silent after sweep ${firstDead} of ${alive.length}. A booster shuts itself down when it senses oscillation.`;
  return [doubt(seen, 'Check its alarms, and watch for longer.')];
}
