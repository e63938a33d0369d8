import type { Analyzer, SweepRequest } from '../../../instruments/instrument.ts';
import { BdacheckError, throwIfStopped } from '../../errors.ts';
import type { Capture, Span } from '../../spectrum/capture.ts';
import { highest } from '../../spectrum/statistics.ts';
import { formatSpan } from '../../spectrum/units.ts';
import type { Operator } from '../operator.ts';

export interface SweepTools {
  analyzer: Analyzer;
  operator: Operator;
  signal?: AbortSignal;
}

export interface LevelledRequest extends SweepRequest {
  /** The noise at the analyzer's input that must stay in sight. Left out, the capture is as sensitive as it can be. */
  noiseDbmPerHz?: number;
}

/** A stretch of the progress bar. */
export interface Stage {
  doing: string;
  from: number;
  to: number;
  /** The time that the stages after this one are expected to take. */
  thenS: number;
  /** Whether the operator is shown its sweeps. */
  shown?: boolean;
}

const ATTENUATION_STEP_DB = 10;
const MOST_OVERLOAD_STEPS = 3;
/** For carriers that come on after the survey. */
const HEADROOM_DB = 6;
/** Whatever is strong enough to overload a mixer: broadcast, land mobile and cellular. */
const SURVEY = { startHz: 80e6, stopHz: 2200e6, rbwHz: 1e6, maxStepHz: 5e6, sweeps: 3, detector: 'peak' } as const;

/** The reference level at the mixer: short of compression on any analyzer, and where its products sink into its noise. */
const MIXER_LEVEL_DBM = { highest: -10, clean: -25 };
const ATTENUATOR_STEP_DB = 5;
/** A handheld analyzer's noise with no attenuation, and room enough over it for the ripple to show in full. */
const LEAST_NOISE_DBM_PER_HZ = -150 + 8;

/** Enough to prevent overload; and more against the analyzer's own products, as far as the noise to be seen allows. */
function attenuationFor(referenceLevelDbm: number, noiseDbmPerHz: number): number {
  const steps = (mixerDbm: number): number => Math.ceil((referenceLevelDbm - mixerDbm) / ATTENUATOR_STEP_DB);
  const affordable = Math.floor((noiseDbmPerHz - LEAST_NOISE_DBM_PER_HZ) / ATTENUATOR_STEP_DB);
  return (
    ATTENUATOR_STEP_DB * Math.max(0, steps(MIXER_LEVEL_DBM.highest), Math.min(steps(MIXER_LEVEL_DBM.clean), affordable))
  );
}

/** Without a flag from the analyzer, a trace over the reference level is the only sign. */
function isOverloaded({ overloaded, sweeps, referenceLevelDbm }: Capture, askedDbm: number): boolean {
  return overloaded ?? sweeps.some((levels) => highest(levels) > (referenceLevelDbm ?? askedDbm));
}

/** The part of a span that the analyzer reaches, if any. */
export function withinRange({ range }: Analyzer, span: Span): Span | undefined {
  const part = { startHz: Math.max(span.startHz, range.startHz), stopHz: Math.min(span.stopHz, range.stopHz) };
  return part.stopHz > part.startHz ? part : undefined;
}

/** Sweeps one hook-up with attenuation that suits its levels, and tells the progress. */
export class Sweeper {
  private referenceLevelDbm = 0;
  private fraction = 0;

  constructor(
    private readonly tools: SweepTools,
    private readonly offsetDb: number,
  ) {}

  /** Sets the reference level by a quick look with much attenuation. Every decibel too many hides the booster's noise. */
  async survey(ceilingDbm: number, stage: Stage): Promise<void> {
    this.referenceLevelDbm = Math.ceil(ceilingDbm);
    const { sweeps } = await this.once(SURVEY, stage, 0);
    const strongestDbm = highest(sweeps.map(highest));
    const wantedDbm = Math.min(strongestDbm + HEADROOM_DB, this.tools.analyzer.maxInputDbm);
    this.referenceLevelDbm = Math.ceil(Math.max(wantedDbm, MIXER_LEVEL_DBM.clean));
  }

  /** Measures again with more attenuation if the analyzer was overloaded. A capture that stays so says that it is. */
  async capture(request: LevelledRequest, stage: Stage): Promise<Capture> {
    for (let steps = 0; ; steps++) {
      const capture = await this.once(request, stage, 0);
      if (!isOverloaded(capture, Math.min(this.referenceLevelDbm, this.tools.analyzer.maxInputDbm))) return capture;
      if (steps === MOST_OVERLOAD_STEPS || !this.canStep()) return { ...capture, overloaded: true };
      this.referenceLevelDbm += ATTENUATION_STEP_DB;
      const text = `The analyzer was overloaded. Measuring again with ${ATTENUATION_STEP_DB} dB more attenuation.`;
      this.tools.operator.tell({ type: 'warning', text });
    }
  }

  /** One capture with more attenuation, which takes down what the analyzer itself makes and nothing else. */
  attenuated(request: LevelledRequest, stage: Stage): Promise<Capture> {
    return this.once(request, stage, ATTENUATION_STEP_DB);
  }

  finish(doing: string): void {
    this.tools.operator.tell({ type: 'progress', doing, fraction: 1, secondsLeft: 0 });
  }

  private canStep(): boolean {
    return this.referenceLevelDbm + ATTENUATION_STEP_DB <= this.tools.analyzer.maxInputDbm;
  }

  private async once(
    { noiseDbmPerHz = -Infinity, ...request }: LevelledRequest,
    stage: Stage,
    moreDb: number,
  ): Promise<Capture> {
    const { analyzer, operator, signal } = this.tools;
    throwIfStopped(signal);
    const span = withinRange(analyzer, request);
    if (!span) {
      const reach = `it covers ${formatSpan(analyzer.range)}`;
      throw new BdacheckError('instrument', `The analyzer cannot sweep ${formatSpan(request)}: ${reach}.`);
    }
    const levels = {
      referenceLevelDbm: Math.min(this.referenceLevelDbm + moreDb, analyzer.maxInputDbm),
      attenuationDb: attenuationFor(this.referenceLevelDbm, noiseDbmPerHz) + moreDb,
    };
    return analyzer.capture(
      { ...request, ...span, ...levels },
      {
        signal,
        onProgress: ({ fraction, secondsLeft, latest }) => {
          // A repeat adds to the time left, but does not send the bar back.
          this.fraction = Math.max(this.fraction, stage.from + (stage.to - stage.from) * fraction);
          const { doing, thenS } = stage;
          operator.tell({ type: 'progress', doing, fraction: this.fraction, secondsLeft: secondsLeft + thenS });
          if (latest && stage.shown) operator.tell({ type: 'sweep', capture: latest, offsetDb: this.offsetDb });
        },
      },
    );
  }
}
