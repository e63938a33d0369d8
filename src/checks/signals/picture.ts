import { type Capture, contains, overlaps, spanOf } from '../../spectrum/capture.ts';
import { middleOf } from '../../spectrum/resolution.ts';
import { formatSpan } from '../../spectrum/units.ts';
import { type Feedback, feedbackIn } from '../oscillation/feedback.ts';
import { LEAST_WINDOWS, showsClassA } from './class-a.ts';
import { type Explained, type Explanation, explainSignals } from './explain.ts';
import { filledByChannels, occupiedInAmbient } from './known.ts';
import { type Block, blocksIn, type Passband, passbandOf } from './passband.ts';
import type { Port } from './port.ts';
import { type Survey, surveyOf } from './survey.ts';
import { confirmedWindows, type FilterWindow, possibleWindows } from './windows.ts';

/** A capture of the booster's output, with everything in it explained. */
export interface Picture {
  survey: Survey;
  /** Of each band that the port passes and the capture touches. */
  passbands: Passband[];
  feedbacks: Feedback[];
  windows: FilterWindow[];
  /** Whether the booster filters each channel by itself, which hides the ripple. */
  channelised: boolean;
  explained: Explained[];
  blocks: (Explanation & { block: Block })[];
}

export function pictureOf(capture: Capture, given: Port): Picture {
  const survey = surveyOf(capture);
  const passbands = given.passed
    .filter((band) => overlaps(band, spanOf(capture)))
    .map((band) => passbandOf(survey, given, band))
    .filter(({ level }) => !Number.isNaN(level));
  const judged = passbands.filter(({ band }) => given.judged.includes(band));
  const quietBetween = judged.every(({ quiet }) => quiet);
  const possible = possibleWindows(survey, given, quietBetween || given.options.boosterClass === 'A');
  const shown = given.options.boosterClass === undefined && showsClassA(survey, given, possible, judged);
  const port: Port = shown ? { ...given, options: { ...given.options, boosterClass: 'A' } } : given;
  const feedbacks = passbands.map((passband) => feedbackIn(survey, port, passband, possible));

  const ringing = feedbacks.some(
    ({ worst }) => worst && worst.marginDb < port.options.rules.oscillation.inconclusiveUnderDb,
  );
  const humps = ringing ? [] : confirmedWindows(port, possible, quietBetween);
  const channelised = !ringing && (port.options.boosterClass === 'A' || (quietBetween && humps.length > 0));
  // One or two humps of noise are no signals, but say nothing of the booster's filter.
  const windows = channelised || humps.length >= LEAST_WINDOWS ? humps : [];
  const explained = explainSignals(survey, port, feedbacks, humps);
  // A line that drifts far leaves its path in the average.
  const isPath = (block: Block): boolean =>
    explained.some(
      ({ kind, signal }) =>
        kind === 'oscillation' && contains(block, signal.frequencyHz) && signal.sweeps?.length === 1,
    );
  const blocks = judged
    .flatMap((passband) => blocksIn(survey, port, passband))
    .filter((block) => !isPath(block))
    .map((block) => ({ block, ...explainBlock(survey, port, block) }));
  return { survey, passbands, feedbacks, windows, channelised, explained, blocks };
}

/** A wide search is looked at for emissions alone: its RBW shows neither comb nor windows. */
export function searchPictureOf(capture: Capture, port: Port): Picture {
  const survey = surveyOf(capture);
  const explained = explainSignals(survey, port, [], []);
  return { survey, passbands: [], feedbacks: [], windows: [], channelised: false, explained, blocks: [] };
}

function explainBlock(survey: Survey, port: Port, block: Block): Explanation {
  const wide = `A wide signal over ${formatSpan(block)}`;
  if (occupiedInAmbient(port, block)) {
    return { kind: 'ambient', reason: `${wide}, also at the booster's input with the booster off.` };
  }
  if (filledByChannels(survey, port, block))
    return { kind: 'carrier', reason: `${wide}, where listed channels adjoin.` };
  const identified = port.options.identified?.find(
    ({ frequencyHz }) => Math.abs(frequencyHz - middleOf(block)) <= survey.resolution.cellHz,
  );
  if (identified) {
    const { frequencyHz: _, ...explanation } = identified;
    return explanation;
  }
  const lacking = port.ambient ? 'it is not in the ambient capture' : 'no ambient capture was given';
  return { kind: 'unexplained', reason: `${wide}, stronger than the booster's noise; ${lacking}.` };
}
