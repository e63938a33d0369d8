import { type Capture, overlaps, spanOf } from '../../spectrum/capture.ts';
import { middleOf } from '../../spectrum/resolution.ts';
import { formatSpan } from '../../spectrum/units.ts';
import { type Feedback, feedbackIn } from '../oscillation/feedback.ts';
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

export function pictureOf(capture: Capture, port: Port): Picture {
  const survey = surveyOf(capture);
  const passbands = port.passed
    .filter((band) => overlaps(band, spanOf(capture)))
    .map((band) => passbandOf(survey, port, band))
    .filter(({ level }) => !Number.isNaN(level));
  const judged = passbands.filter(({ band }) => port.judged.includes(band));
  const quietBetween = judged.every(({ quiet }) => quiet);
  const possible = possibleWindows(survey, port, quietBetween || port.options.boosterClass === 'A');
  const feedbacks = passbands.map((passband) => feedbackIn(survey, port, passband, possible));

  const ringing = feedbacks.some(
    ({ worst }) => worst && worst.marginDb < port.options.rules.oscillation.inconclusiveUnderDb,
  );
  const windows = ringing ? [] : confirmedWindows(port, possible, quietBetween);
  const channelised = !ringing && (port.options.boosterClass === 'A' || (quietBetween && windows.length > 0));
  const blocks = judged
    .flatMap((passband) => blocksIn(survey, port, passband))
    .map((block) => ({ block, ...explainBlock(survey, port, block) }));
  const explained = explainSignals(survey, port, feedbacks, windows);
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
