import { BdacheckError } from '../../errors.ts';
import { type Capture, spanOf } from '../../spectrum/capture.ts';
import { offsetToAdd } from '../../spectrum/offset.ts';
import { mean } from '../../spectrum/statistics.ts';
import { formatFrequency, formatSpan, fromDb, rounded, toDb } from '../../spectrum/units.ts';
import type { GainPoint, GainResult } from '../gain-schema.ts';
import type { Remark } from '../verdict.ts';
import { expandedUncertainty, type GainContext, gainResult, noGain, notesOf } from './result.ts';
import { findTones, readTone, TONE_SEEN_DB, type ToneLevel } from './tone.ts';

/** Under this, noise moves a level by more than half a decibel. */
const TONE_USABLE_DB = 15;
/** A generator's harmonics, spurs and noise lie further than this under its tones. */
const WEAKEST_TONE_DB = 30;
/** Level control sets in gradually, about this far under the rated output. */
const NEAR_RATED_OUTPUT_DB = 3;
/** Standard uncertainties: nothing cancels the pads' tolerance or the analyzer's linearity here. */
const PADS_DB = 0.35;
const ANALYZER_DB = 0.3;

export interface CapturePair {
  input: Capture;
  output: Capture;
  /** Added to each capture's levels, to refer them to the amplifier's ports. */
  inputOffsetDb?: number;
  outputOffsetDb?: number;
}

function stepOf(capture: Capture): number {
  const { startHz, stopHz } = spanOf(capture);
  return (stopHz - startHz) / Math.max(1, capture.frequenciesHz.length - 1);
}

/** Whether a tone reads the same wherever it falls between the points. */
function catchesTones(capture: Capture): boolean {
  return capture.detector === 'peak' || capture.detector === 'normal' || stepOf(capture) <= (capture.rbwHz ?? 0) * 1.01;
}

function sameSettings(a: Capture, b: Capture): boolean {
  const settings = (capture: Capture): string =>
    JSON.stringify([spanOf(capture), stepOf(capture), capture.rbwHz, capture.detector]);
  return settings(a) === settings(b);
}

function whyUnfit({ input, output }: CapturePair): Remark | undefined {
  if (input.overloaded || output.overloaded) {
    return {
      verdict: 'inconclusive',
      seen: 'The analyzer was overloaded.',
      next: 'Add attenuation or a pad, and capture again.',
    };
  }
  if ((catchesTones(input) && catchesTones(output)) || sameSettings(input, output)) return undefined;
  return {
    verdict: 'inconclusive',
    seen: 'The two captures have different settings, and points too far apart, or an unknown RBW, to read a tone exactly.',
    next: 'Capture both with the same settings and with points closer than the RBW; give --rbw if the files lack it.',
  };
}

function inputTones(context: GainContext, input: Capture, apartHz: number): ToneLevel[] {
  const tones = findTones(input, context.band, apartHz).filter((tone) => tone.overNoiseDb >= TONE_USABLE_DB);
  const strongest = Math.max(...tones.map((tone) => tone.level));
  return tones.filter((tone) => tone.level >= strongest - WEAKEST_TONE_DB);
}

function lostAtOutput(tone: ToneLevel, found: ToneLevel | undefined): Remark {
  const state = !found
    ? 'is outside the output capture'
    : found.overNoiseDb < TONE_SEEN_DB
      ? 'is not seen at the output'
      : 'is too near the noise at the output';
  return {
    verdict: 'inconclusive',
    seen: `The tone at ${formatFrequency(tone.frequencyHz)} ${state}.`,
    next: 'Check that the amplifier is on and not squelched, and capture the output again with a smaller pad or RBW.',
  };
}

function levelControl({ rating }: GainContext, output: Capture, outputDbm: number): Remark | undefined {
  if (!rating || output.unit !== 'dBm' || outputDbm < rating.outputPowerDbm - NEAR_RATED_OUTPUT_DB) return undefined;
  return {
    verdict: 'inconclusive',
    seen: `The output is ${outputDbm.toFixed(1)} dBm, and level control holds it at ${rating.outputPowerDbm} dBm, so the gain reads low.`,
    next: 'Lower the input by 10 dB or more, and capture both again.',
  };
}

const NO_LEVEL_STEP: Remark = {
  verdict: 'note',
  seen: 'Two captures cannot show level control or squelch, either of which lowers the reading.',
  next: 'To rule them out, repeat at a level 5 dB higher and see that the gain stays the same.',
};

/** The gain of each tone that the input capture shows in the band. Signals seen only at the output are not gain. */
export function gainFromCaptures(context: GainContext, pair: CapturePair): GainResult {
  const { input, output } = pair;
  const [atInput, atOutput] = [offsetToAdd(input, pair.inputOffsetDb), offsetToAdd(output, pair.outputOffsetDb)];
  if (input.response || output.response) {
    throw new BdacheckError('format', 'A response in dB is not a capture of tones. Give it alone, as a response.');
  }
  if (input.unit !== output.unit) {
    throw new BdacheckError(
      'format',
      `The input is in ${input.unit} and the output in ${output.unit}, so they cannot be compared.`,
    );
  }
  const refuse = (why: Remark[], points?: GainPoint[]): GainResult => noGain(context, 'two-captures', why, points);
  const unfit = whyUnfit(pair);
  if (unfit) return refuse([unfit]);

  const widthHz = Math.max(input.rbwHz ?? 0, output.rbwHz ?? 0, 1.5 * stepOf(input), 1.5 * stepOf(output));
  const tones = inputTones(context, input, 2 * widthHz);
  if (tones.length === 0) {
    const seen = `The input capture shows no tone ${TONE_USABLE_DB} dB over the noise in ${formatSpan(context.band)}.`;
    return refuse([
      { verdict: 'inconclusive', seen, next: 'Capture the input again with a narrower RBW or less attenuation.' },
    ]);
  }

  const points: GainPoint[] = [];
  const errorsDb: number[] = [];
  const faults: Remark[] = [];
  let outputMw = 0;
  for (const tone of tones) {
    const found = readTone(output, tone.frequencyHz, widthHz);
    if (!found || found.overNoiseDb < TONE_USABLE_DB) {
      faults.push(lostAtOutput(tone, found));
      continue;
    }
    const [before, after] = [tone.level + atInput.offsetDb, found.level + atOutput.offsetDb];
    points.push({
      frequencyHz: tone.frequencyHz,
      gainDb: after - before,
      ...(input.unit === 'dBm' && { inputDbm: rounded(before) }),
    });
    errorsDb.push(Math.hypot(tone.noiseErrorDb, found.noiseErrorDb));
    outputMw += fromDb(after);
  }
  if (faults.length > 0) return refuse(faults, points);
  const levelled = levelControl(context, output, toDb(outputMw));
  if (levelled) return refuse([levelled]);
  const uncertaintyDb = expandedUncertainty([PADS_DB, ANALYZER_DB, mean(errorsDb)]);
  return gainResult(context, {
    method: 'two-captures',
    points,
    uncertaintyDb,
    remarks: [...notesOf(atInput.note, atOutput.note), NO_LEVEL_STEP],
  });
}
