import type { Analyzer, Generator } from '../../../instruments/instrument.ts';
import { type Reading, readingOf } from '../../checks/gain/readings.ts';
import type { Hookup } from '../../checks/hookup.ts';
import { BdacheckError, throwIfStopped } from '../../errors.ts';
import type { Draft } from '../../records/draft.ts';
import type { Evidence, Step } from '../../records/inspection.ts';
import type { Subject } from '../../records/steps.ts';
import { formatFrequency } from '../../spectrum/units.ts';
import type { Operator } from '../operator.ts';
import { switchOff } from '../rf.ts';
import { ceilingDbm } from '../safety.ts';

/** Every analyzer has this filter, and it leaves a tone 50 dB or more over a booster's noise. */
const TONE_RBW_HZ = 1000;
/** Wide enough to find the tone in spite of both instruments' frequency errors, and to show the noise beside it. */
const TONE_SPAN_HZ = 20e3;
/** With points this close, no detector misreads a tone's top by more than 0.05 dB. */
const POINTS_PER_RBW = 8;
const TONE_SWEEPS = 3;
/** The reference level stands this far over the expected tone. */
const REFERENCE_LEVEL_OVER_DB = 10;
/** Under this the attenuator is out already, and a lower reference level gains nothing. */
const LOWEST_REFERENCE_LEVEL_DBM = -40;
/** A generator rounds its level; more than this over what was asked is a clamp. */
const LEVEL_ROUNDING_DB = 0.5;

export interface ToneStep {
  draft: Draft;
  step: Step;
  subject: Subject;
  hookup: Hookup;
  analyzer: Analyzer;
  generator: Generator;
  operator: Operator;
  signal?: AbortSignal;
}

export interface ToneRequest {
  frequencyHz: number;
  generatorDbm: number;
  /** The most that the analyzer should see, if all is as the site says. */
  expectedDbm: number;
  rbwHz?: number;
}

export type ReadTone = (request: ToneRequest) => Promise<Reading>;

/**
 * Lets `measure` send tones and read them, and gives the readings as evidence. No level over the hook-up's ceiling is
 * ever sent, and RF is off again however `measure` ends.
 */
export async function withTones(context: ToneStep, measure: (read: ReadTone) => Promise<void>): Promise<Evidence> {
  const { draft, step, subject, hookup, analyzer, generator, operator, signal } = context;
  const ceiling = ceilingDbm(subject, hookup, analyzer, generator);
  const readings: Extract<Evidence, { type: 'tones' }>['readings'] = [];

  const read: ReadTone = async ({ frequencyHz, generatorDbm, expectedDbm, rbwHz = TONE_RBW_HZ }) => {
    throwIfStopped(signal);
    const levelDbm = Math.min(ceiling, Math.max(generator.minLevelDbm, generatorDbm));
    const tone = await generator.setTone({ frequencyHz, levelDbm });
    if (!(tone.levelDbm <= ceiling + LEVEL_ROUNDING_DB)) {
      throw new BdacheckError(
        'unsafe',
        `The generator went to ${tone.levelDbm} dBm, over the safe ${ceiling} dBm. Use a larger input pad.`,
      );
    }
    if (readings.length === 0) {
      throwIfStopped(signal);
      operator.tell({ type: 'rf', state: 'on' });
      await generator.rfOn();
    }
    const referenceLevelDbm = Math.max(LOWEST_REFERENCE_LEVEL_DBM, Math.ceil(expectedDbm + REFERENCE_LEVEL_OVER_DB));
    const span = { startHz: frequencyHz - TONE_SPAN_HZ / 2, stopHz: frequencyHz + TONE_SPAN_HZ / 2 };
    const swept = await analyzer.capture(
      { ...span, rbwHz, maxStepHz: rbwHz / POINTS_PER_RBW, sweeps: TONE_SWEEPS, referenceLevelDbm },
      { signal },
    );
    // A generator that has lost power or tripped is silent, and silence would pass for good isolation.
    await generator.confirmOn?.();
    const { file, capture } = await draft.keep(`${step.amplifier} ${step.band} ${step.kind}`, swept);
    readings.push({ frequencyHz, generatorDbm: tone.levelDbm, capture: file });
    operator.tell({ type: 'sweep', capture, offsetDb: hookup.outputPadDb });
    return readingOf(capture, frequencyHz, tone.levelDbm);
  };

  try {
    await measure(read);
  } finally {
    await switchOff(generator, operator);
  }
  return { type: 'tones', readings };
}

/** Takes the frequencies in turn, and tells how far the step has come. `each` ends the step early by giving false. */
export async function eachFrequency(
  context: ToneStep,
  frequenciesHz: number[],
  each: (hz: number) => Promise<boolean>,
): Promise<void> {
  const began = Date.now();
  for (const [index, hz] of frequenciesHz.entries()) {
    const secondsLeft =
      index === 0 ? undefined : (((Date.now() - began) / index) * (frequenciesHz.length - index)) / 1000;
    context.operator.tell({
      type: 'progress',
      doing: `Tone at ${formatFrequency(hz)}`,
      fraction: index / frequenciesHz.length,
      secondsLeft,
    });
    if (!(await each(hz))) return;
  }
}
