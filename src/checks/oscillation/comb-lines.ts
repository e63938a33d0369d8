import { contains } from '../../spectrum/capture.ts';
import { offTooth } from '../../spectrum/cepstrum.ts';
import { holdsPeaks, levelsIn, middleOf, spanAround, widened, widthOf } from '../../spectrum/resolution.ts';
import { confirmed, type Lead, type Ripple } from '../../spectrum/ripple.ts';
import { highest, median } from '../../spectrum/statistics.ts';
import { heightDb, type Signal } from '../signals/signals.ts';
import type { Survey } from '../signals/survey.ts';
import type { Feedback, Loop } from './feedback.ts';
import { SKIRT_HZ } from './masks.ts';
import { CHANNEL_STEP_HZ } from './row-of-teeth.ts';

/** An oscillation compresses the gain, and its own phase noise fills the valleys, so its comb can read this stable. */
const OSCILLATING_MARGIN_DB = 9;
/** In a max hold the quiet times fill the valleys of a burst's comb, so it reads more stable still. */
const HELD_MARGIN_DB = 16;
/** A carrier lands on a tooth by chance, so one with a name is convicted only by a loop that is at its threshold. */
const THRESHOLD_MARGIN_DB = 3.5;
/** How far off a tooth, in periods, the fit of the comb and the drift of its phase can put a line. */
const ON_TOOTH = 0.17;
const SQUARELY_ON_TOOTH = 0.07;
/** Within this of the band's edge a filter's delay changes too fast to tell where the next tooth stands. */
const EDGE_HZ = 1e6;
/** Near the threshold neighbouring teeth differ by 10 dB, and the noise in them by as much again. */
const OVER_OTHER_TEETH_DB = 20;
const NEIGHBOURING_TEETH = [-3, -2, -1, 1, 2, 3];
const NEAREST_WINDOWS = 3;
/** The error of a radio's frequency, and that of reading it between two points, which a peak detector makes worse. */
const ON_RASTER_HZ = 500;
const ERROR_STEPS = 0.03;
const PEAK_ERROR_STEPS = 0.15;

/** The loop that sustains this line, if it stands on a tooth of a comb that is there when it is. */
export function loopBehind(survey: Survey, feedback: Feedback, line: Signal): Loop | undefined {
  const atEdge = !contains(widened(feedback.passband.band, -EDGE_HZ), line.frequencyHz);
  return loopsNear(feedback, line).find(
    (loop) =>
      loop.marginDb < convictingMarginDb(survey, loop, line) &&
      (isOnTooth(survey, loop, line, ON_TOOTH) || (atEdge && loop.marginDb < THRESHOLD_MARGIN_DB + 2)) &&
      towersOverTeeth(survey, loop, line),
  );
}

function convictingMarginDb(survey: Survey, loop: Loop, line: Signal): number {
  if (mayBeHeld(survey, loop)) return HELD_MARGIN_DB;
  return mayBeRadio(survey, line) ? THRESHOLD_MARGIN_DB : OSCILLATING_MARGIN_DB;
}

/** A transmitter keeps to the channel raster. An oscillation lands where it will. */
function mayBeRadio({ capture, resolution }: Survey, { frequencyHz, modulated }: Signal): boolean {
  if (modulated === false) return false;
  const offHz = Math.abs(frequencyHz - CHANNEL_STEP_HZ * Math.round(frequencyHz / CHANNEL_STEP_HZ));
  return offHz <= ON_RASTER_HZ + resolution.stepHz * (holdsPeaks(capture) ? PEAK_ERROR_STEPS : ERROR_STEPS);
}

function mayBeHeld({ capture }: Survey, { traces }: Loop): boolean {
  const { sweeps, traceMode } = capture;
  return (
    traceMode === 'max-hold' ||
    (traceMode === undefined && sweeps.length === 1) ||
    traces.every((trace) => trace >= sweeps.length)
  );
}

/** The same for a line that is on a listed channel or in the ambient capture, which takes stronger evidence. */
export function loopBehindNamed(survey: Survey, feedback: Feedback, line: Signal): Loop | undefined {
  return loopsNear(feedback, line).find(
    (loop) =>
      loop.marginDb < THRESHOLD_MARGIN_DB &&
      isOnTooth(survey, loop, line, SQUARELY_ON_TOOTH) &&
      towersOverTeeth(survey, loop, line),
  );
}

/** Whether a peak is just the noise in a tooth of the comb. */
export function isTooth(survey: Survey, feedback: Feedback, signal: Signal, underMarginDb: number): boolean {
  const { worst } = feedback;
  if (!worst || worst.marginDb >= underMarginDb || towersOverTeeth(survey, worst, signal)) return false;
  // At the threshold the comb is so sharp, and so uneven, that any lesser peak is a part of it.
  if (worst.marginDb < THRESHOLD_MARGIN_DB) return true;
  return signal.texture !== 'steady' && signal.level < neighbouringTeeth(survey, worst, signal) + survey.riseDb;
}

/** In the line's own sweeps first: a burst has its comb only then, and a hop moves the comb with it. */
function loopsNear(feedback: Feedback, line: Signal): Loop[] {
  const own = line.sweeps ?? line.strong.map(({ trace }) => trace);
  const groups = own.length > 0 ? [own] : [];
  if (feedback.worst && (own.length === 0 || own.some((trace) => feedback.worst?.traces.includes(trace)))) {
    groups.push([...feedback.worst.traces]);
  }
  return groups.flatMap((traces) =>
    nearest(feedback.leadsIn(traces), line).map((ripple) => ({
      ...ripple,
      traces,
      marginDb: feedback.marginOf(ripple),
    })),
  );
}

function nearest(leads: readonly Lead[], { frequencyHz }: Signal): Ripple[] {
  const distance = ({ span }: Lead): number => Math.abs(middleOf(span) - frequencyHz) + widthOf(span) / 4;
  const near = leads.filter(({ span }) => contains(widened(span, SKIRT_HZ), frequencyHz));
  return confirmed(
    near.sort((a, b) => distance(a) - distance(b)),
    NEAREST_WINDOWS,
  );
}

function isOnTooth({ resolution }: Survey, ripple: Ripple, line: Signal, slack: number): boolean {
  return offTooth(ripple, line.frequencyHz) <= slack + (resolution.stepHz / 4) * ripple.delayS;
}

/** The other teeth hold only noise, which even at the threshold stays far under a line that the limiter holds. */
function towersOverTeeth(survey: Survey, ripple: Ripple, line: Signal): boolean {
  // With several modes oscillating, the neighbours are lines too; no tooth of mere noise is twice that high.
  return (
    heightDb(line) > 2 * OVER_OTHER_TEETH_DB ||
    line.level > neighbouringTeeth(survey, ripple, line) + OVER_OTHER_TEETH_DB
  );
}

/** The usual level a few periods to each side of a signal, in the trace where it is strongest. */
function neighbouringTeeth(survey: Survey, { delayS }: Ripple, signal: Signal): number {
  const top = signal.strong.find(({ level }) => level === signal.level);
  const levels = (top && survey.traces[top.trace]) ?? survey.average;
  const spans = NEIGHBOURING_TEETH.map((away) => spanAround(signal.frequencyHz + away / delayS, 0.3 / delayS));
  return median(spans.map((span) => highest(levelsIn(survey.capture, levels, span))));
}
