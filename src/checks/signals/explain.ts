import type { Span } from '../../spectrum/capture.ts';
import { spanAround } from '../../spectrum/resolution.ts';
import { formatFrequency, formatSpan, rounded } from '../../spectrum/units.ts';
import type { Finding } from '../analysis-schema.ts';
import { isTooth, loopBehind, loopBehindNamed } from '../oscillation/comb-lines.ts';
import { type Feedback, feedbackAt, type Loop } from '../oscillation/feedback.ts';
import { type RowOfTeeth, rowOfTeeth } from '../oscillation/row-of-teeth.ts';
import { rowOfSidebands } from '../oscillation/sidebands.ts';
import { ambientSource, listedChannel, occupiedInAmbient } from './known.ts';
import { drift, hoppers } from './motion.ts';
import { bandAt, type Port } from './port.ts';
import { type Mix, mixFinder } from './products.ts';
import { heightDb, type Signal, toleranceHz } from './signals.ts';
import { isSliver } from './slivers.ts';
import type { Survey } from './survey.ts';
import { type FilterWindow, windowNoise } from './windows.ts';

/** A transmitter's own sidebands reach into the next channel, but at least this far down. */
const SIDEBAND_REACH_HZ = 15e3;
const SIDEBAND_DB = 15;
/** The modes of an oscillation share the booster's output. A signal this far under one is on a tooth by chance. */
const OUTSHONE_DB = 40;

/** What a signal is, and the evidence. */
export interface Explanation extends Pick<Finding, 'kind' | 'reason' | 'statement'> {
  /** Where the evidence alone decides it. */
  verdict?: Finding['verdict'];
  /** The signals that an intermodulation product comes from. */
  parents?: Signal[];
}

export type Explained = Explanation & { signal: Signal };

const MODULATED: Explanation = {
  kind: 'carrier',
  reason: 'Modulated, with the width of a radio channel; an oscillation is a bare line.',
};

const FELLOW_MODE: Explanation = {
  kind: 'oscillation',
  reason: 'A bare line, stronger than one that is shown to be an oscillation; the modes of a loop share its output.',
};

/** Names every signal. The strongest evidence is tried first; noise that only looks like a signal gets no entry. */
export function explainSignals(
  survey: Survey,
  port: Port,
  feedbacks: readonly Feedback[],
  windows: readonly FilterWindow[],
): Explained[] {
  const named = new Map<Signal, Explanation | 'noise'>();
  const unnamed = (): Signal[] => survey.signals.filter((signal) => !named.has(signal));
  const name = (explain: (signal: Signal) => Explanation | 'noise' | undefined | false): void => {
    for (const signal of unnamed().sort((a, b) => b.level - a.level)) {
      const explanation = explain(signal);
      if (explanation) named.set(signal, explanation);
    }
  };
  const hasGain = (signal: Signal): boolean => feedbackAt(feedbacks, signal.frequencyHz) !== undefined;
  const inWindows = windowNoise(survey, port, windows);
  const mixOf = mixFinder(
    survey,
    survey.signals.filter((signal) => !inWindows.has(signal)),
  );

  name((signal) => inWindows.has(signal) && 'noise');
  name((signal) => hasGain(signal) && asDrifting(drift(survey, signal)));
  name((signal) => asKnown(survey, port, signal));
  const inRow = unnamed().filter(hasGain);
  const row = rowOfSidebands(survey, inRow) ?? rowOfTeeth(survey, inRow, (signal) => mixOf(signal) !== undefined);
  name(
    (signal) =>
      (row?.teeth.includes(signal) || isCombTooth(survey, port, feedbacks, signal)) &&
      !row?.lines.includes(signal) &&
      'noise',
  );
  name((signal) => !signal.modulated && isSideband(signal, survey.signals) && 'noise');
  name((signal) => isSliver(survey, signal) && 'noise');
  name((signal) => row?.lines.includes(signal) && (asOnComb(survey, feedbacks, signal, loopBehind) ?? asInRow(row)));
  name((signal) => asProduct(signal, mixOf(signal)));
  name((signal) => signal.modulated && bandAt(port.passed, signal.frequencyHz) && MODULATED);
  name((signal) => !isOutshone(signal, named) && asOnComb(survey, feedbacks, signal, loopBehind));
  const hopping = new Set(hoppers(survey, unnamed().filter(hasGain)));
  name((signal) => hopping.has(signal) && asHopping(hopping.size));
  convictNamedLines(survey, port, feedbacks, named);
  name((signal) => hasGain(signal) && isFellowMode(signal, named) && FELLOW_MODE);
  name((signal) => asLeftOver(survey, port, signal));

  return survey.signals.flatMap((signal) => {
    const explanation = named.get(signal);
    return explanation && explanation !== 'noise' ? { ...explanation, signal } : [];
  });
}

function asKnown(survey: Survey, port: Port, signal: Signal): Explanation | undefined {
  const channelHz = listedChannel(survey, port, signal);
  if (channelHz !== undefined && bandAt(port.passed, channelHz)) {
    return { kind: 'carrier', reason: `On the listed channel ${formatFrequency(channelHz)}.` };
  }
  const source = ambientSource(survey, port, signal);
  if (source) {
    const level = `${rounded(source.level, 1)} ${port.ambient?.capture.unit}`;
    return { kind: 'ambient', reason: `Also at the booster's input with the booster off, at ${level}.` };
  }
  if (signal.texture === 'noisy' && occupiedInAmbient(port, spanAround(signal.frequencyHz, survey.resolution.cellHz))) {
    return { kind: 'ambient', reason: "Part of a wide signal that is also at the booster's input." };
  }
  return undefined;
}

function asProduct(signal: Signal, mix: Mix | undefined): Explanation | undefined {
  if (!mix) return undefined;
  const belowDb = Math.round(Math.min(...mix.parents.map(({ level }) => level)) - signal.level);
  const reason = `At ${mix.formula}, present when those are, and ${belowDb} dB under the weakest of them.`;
  return { kind: 'intermodulation', reason, parents: mix.parents };
}

function isOutshone(signal: Signal, named: ReadonlyMap<Signal, Explanation | 'noise'>): boolean {
  return [...named].some(
    ([line, is]) => is !== 'noise' && is.kind === 'oscillation' && line.level > signal.level + OUTSHONE_DB,
  );
}

/** The strongest modes compress the gain and fill the comb's valleys, so the comb may convict only the weaker ones. */
function isFellowMode(signal: Signal, named: ReadonlyMap<Signal, Explanation | 'noise'>): boolean {
  return (
    signal.modulated === false &&
    [...named].some(([line, is]) => is !== 'noise' && is.kind === 'oscillation' && signal.level > line.level)
  );
}

function asDrifting(span: Span | undefined): Explanation | undefined {
  if (!span) return undefined;
  const byHz = Math.round((span.stopHz - span.startHz) / 100) * 100;
  const reason = `A line that wanders by ${formatFrequency(byHz)}, over ${formatSpan(span)}; a transmitter holds its frequency.`;
  return { kind: 'oscillation', reason };
}

function asHopping(places: number): Explanation {
  const reason = `One line that moves between ${places} frequencies: each is there just when the others are not.`;
  return { kind: 'oscillation', reason };
}

function asInRow({ spacingHz, teeth }: RowOfTeeth): Explanation {
  const spacing = formatFrequency(Math.round(spacingHz / 1e3) * 1e3);
  const reason = `A line on a comb of ${teeth.length} weaker peaks, ${spacing} apart, as feedback makes them.`;
  return { kind: 'oscillation', reason };
}

function isCombTooth(survey: Survey, port: Port, feedbacks: readonly Feedback[], signal: Signal): boolean {
  const feedback = feedbackAt(feedbacks, signal.frequencyHz);
  return !!feedback && isTooth(survey, feedback, signal, port.options.rules.oscillation.inconclusiveUnderDb);
}

function isSideband(signal: Signal, signals: readonly Signal[]): boolean {
  return signals.some(
    (other) =>
      other.modulated &&
      other.level > signal.level + SIDEBAND_DB &&
      Math.abs(other.frequencyHz - signal.frequencyHz) <= SIDEBAND_REACH_HZ,
  );
}

function asOnComb(
  survey: Survey,
  feedbacks: readonly Feedback[],
  signal: Signal,
  find: (survey: Survey, feedback: Feedback, line: Signal) => Loop | undefined,
): Explanation | undefined {
  const feedback = feedbackAt(feedbacks, signal.frequencyHz);
  const loop = feedback && find(survey, feedback, signal);
  if (!loop) return undefined;
  const period = formatFrequency(Math.round(1e-3 / loop.delayS) * 1e3);
  const reason =
    `A line ${Math.round(heightDb(signal))} dB over the noise, on a tooth of the comb that feedback writes on that noise ` +
    `(teeth ${period} apart, a loop delay of ${rounded(loop.delayS * 1e6, 1)} µs).`;
  return { kind: 'oscillation', reason };
}

/** A loop at its threshold, with no free line to show for it, is oscillating on a channel that has a name. */
function convictNamedLines(
  survey: Survey,
  port: Port,
  feedbacks: readonly Feedback[],
  named: Map<Signal, Explanation | 'noise'>,
): void {
  const entries = [...named].flatMap(([signal, is]) => (is === 'noise' ? [] : { signal, ...is }));
  for (const feedback of feedbacks) {
    const { worst } = feedback;
    const here = entries.filter(({ signal }) => feedbackAt(feedbacks, signal.frequencyHz) === feedback);
    if (!worst || worst.onCarriers || worst.marginDb >= port.options.rules.oscillation.failUnderDb) continue;
    if (here.some(({ kind }) => kind === 'oscillation')) continue;
    const suspects = here.flatMap(({ signal, kind, reason }) => {
      if (kind === 'intermodulation' || signal.modulated) return [];
      const seen = new Set(signal.strong.map(({ trace }) => trace));
      const share = worst.traces.filter((trace) => seen.has(trace)).length / worst.traces.length;
      const onComb = share >= 0.5 && asOnComb(survey, feedbacks, signal, loopBehindNamed);
      return onComb ? { signal, share, is: { ...onComb, reason: `${onComb.reason} ${reason}` } } : [];
    });
    // A call comes and goes under a comb that stays; the line that the loop sustains is there whenever the comb is.
    const most = Math.max(...suspects.map(({ share }) => share));
    for (const { signal, share, is } of suspects) if (share === most) named.set(signal, is);
  }
}

function asLeftOver(survey: Survey, port: Port, signal: Signal): Explanation {
  const { resolution, capture } = survey;
  // A carrier on the band's first channel may be read on the other side of its edge.
  const inBand = bandAt(port.passed, signal.frequencyHz, resolution.stepHz / 2);
  const near = (hz: number): boolean =>
    Math.abs(hz - signal.frequencyHz) <= Math.max(resolution.cellHz / 2, toleranceHz(resolution));
  const identified = port.options.identified?.find(({ frequencyHz }) => near(frequencyHz));
  // The technician's word settles what a peak is, but not whether an emission is within its limit.
  if (identified && (inBand || identified.statement === undefined)) {
    const { frequencyHz: _, ...explanation } = identified;
    return explanation;
  }
  if (!inBand) return { kind: 'spurious', reason: 'Outside the bands that the booster is meant to pass.' };

  const seen = signal.sweeps ? `in ${signal.sweeps.length} of ${capture.sweeps.length} sweeps` : 'faint or brief';
  const lacking = [
    port.channelsHz.length > 0 ? 'not on the channel list' : 'no channel list was given',
    port.ambient ? 'not in the ambient capture' : 'no ambient capture was given',
  ];
  const atCentre =
    capture.iq && near(capture.iq.centerHz) ? " It is at the recording's centre, as a receiver's own DC spike is." : '';
  const reason = `${Math.round(heightDb(signal))} dB over the noise, ${seen}; ${lacking.join(', and ')}.${atCentre}`;
  return { kind: 'unexplained', reason };
}
