import type { Capture } from '../../src/spectrum/capture.ts';
import { formatFrequency, fromDb, rounded, toDb } from '../../src/spectrum/units.ts';
import type { Identity, SweepRequest } from '../instrument.ts';
import { FinalError } from './retry.ts';
import { frequenciesOf, joinSegments, MAX_LEVELS, type Segment } from './segments.ts';
import { DEFAULT_REFERENCE_LEVEL_DBM, type SweepPlan, type Trace } from './sweeper.ts';

/** A watch is stored as about this many sweeps: enough to show a burst, few enough for a record. */
const SWEEPS_IN_A_WATCH = 30;
/** So that a watch ends even on an instrument that says that its sweeps take no time. */
const SHORTEST_SWEEP_S = 1e-4;
/** Sums of sweep times are not exact. */
const TIME_SLACK_S = 1e-6;

/** How long each stored sweep should last. */
export function dwellOf(request: SweepRequest): number {
  return (request.watchS ?? 0) / Math.max(request.sweeps, SWEEPS_IN_A_WATCH);
}

/** The traces of one capture so far. It goes over all the segments in turn, again and again. */
export class Gathering {
  readonly plan: SweepPlan;
  private readonly request: SweepRequest;
  private readonly identity: Identity;
  private readonly takenAt = new Date().toISOString();
  private readonly sweeps: Float64Array[] = [];
  /** By segment. */
  private readonly watchedS: number[];
  private frequenciesHz: Float64Array = new Float64Array();
  /** The finished segments of the sweep in hand. */
  private parts: Trace[] = [];
  /** Quick sweeps of the segment in hand, which are stored as one. */
  private folded: { first: Trace; total: Float64Array; count: number; durationS: number } | undefined;
  private mostFolded = 1;
  private readonly traceNotes = new Set<string>();
  private readonly overloads = new Set<boolean | undefined>();

  constructor(request: SweepRequest, plan: SweepPlan, identity: Identity) {
    this.request = request;
    this.plan = plan;
    this.identity = identity;
    this.watchedS = plan.segments.map(() => 0);
    const points = plan.segments.reduce((sum, segment) => sum + segment.points, 0);
    const sweeps = request.watchS ? 2 * Math.max(request.sweeps, SWEEPS_IN_A_WATCH) : request.sweeps;
    if (points * sweeps > MAX_LEVELS) {
      const size = `${sweeps} sweeps of ${points} points are more than ${MAX_LEVELS} levels`;
      throw new FinalError('limit', `${size}. Ask for fewer sweeps, a narrower span or a wider RBW.`);
    }
  }

  get isEmpty(): boolean {
    return this.overloads.size === 0;
  }

  get isDone(): boolean {
    return (
      this.parts.length === 0 && !this.folded && this.sweeps.length >= this.request.sweeps && this.watchLeftS() === 0
    );
  }

  nextSegment(): Segment {
    return this.plan.segments[this.parts.length] as Segment;
  }

  /** True if the trace completes a sweep. */
  add(trace: Trace): boolean {
    const durationS = Math.max(trace.durationS, SHORTEST_SWEEP_S);
    this.watchedS[this.parts.length] = (this.watchedS[this.parts.length] as number) + durationS;
    this.overloads.add(trace.overloaded);
    if (trace.note) this.traceNotes.add(trace.note);
    const part = this.fold({ ...trace, durationS });
    if (part) this.parts.push(part);
    if (this.parts.length < this.plan.segments.length) return false;

    if (this.sweeps.length === 0) {
      const axes = this.parts.map((done) => frequenciesOf({ ...done, points: done.levels.length }));
      this.frequenciesHz = joinSegments(axes);
    }
    this.sweeps.push(joinSegments(this.parts.map(({ levels }) => levels)));
    this.parts = [];
    return true;
  }

  fraction(): number {
    const bySweeps = (this.sweeps.length + this.parts.length / this.plan.segments.length) / this.request.sweeps;
    const meanWatchedS = this.watchedS.reduce((sum, seconds) => sum + seconds) / this.watchedS.length;
    return this.isDone ? 1 : Math.min(1, bySweeps, this.request.watchS ? meanWatchedS / this.request.watchS : 1);
  }

  latest(): Capture {
    return { ...this.settings(), frequenciesHz: this.frequenciesHz, sweeps: this.sweeps.slice(-1) };
  }

  capture(): Capture {
    const notes = this.notes();
    return {
      ...this.settings(),
      watchedS: rounded(Math.min(...this.watchedS), 4),
      ...(notes.length > 0 && { notes }),
      frequenciesHz: this.frequenciesHz,
      sweeps: this.sweeps,
    };
  }

  private watchLeftS(): number {
    return Math.max(0, (this.request.watchS ?? 0) - Math.min(...this.watchedS) - TIME_SLACK_S);
  }

  /** An instrument that cannot be slowed gets the effect of a slow sweep: the peak, or the mean power, of quick ones. */
  private fold(trace: Trace): Trace | undefined {
    const enoughS = dwellOf(this.request) / 2;
    if (!this.folded && trace.durationS >= enoughS) return trace;
    const keepsPeak = this.plan.settings.detector === 'peak';
    this.folded ??= { first: trace, total: new Float64Array(trace.levels.length), count: 0, durationS: 0 };
    const { first, total } = this.folded;
    trace.levels.forEach((level, point) => {
      const before = total[point] as number;
      total[point] = keepsPeak ? Math.max(before, fromDb(level)) : before + fromDb(level);
    });
    const count = ++this.folded.count;
    this.folded.durationS += trace.durationS;
    if (this.folded.durationS < 2 * enoughS) return undefined;
    this.folded = undefined;
    this.mostFolded = Math.max(this.mostFolded, count);
    return { ...first, levels: total.map((power) => toDb(keepsPeak ? power : power / count)) };
  }

  private settings(): Omit<Capture, 'frequenciesHz' | 'sweeps'> {
    const known = Object.entries(this.plan.settings).filter(([, value]) => value !== undefined);
    const overloaded = this.overloads.has(true);
    return {
      unit: 'dBm',
      ...Object.fromEntries(known),
      traceMode: 'write',
      ...((overloaded || !this.overloads.has(undefined)) && { overloaded }),
      segments: this.plan.segments.length,
      instrument: this.identity.text,
      takenAt: this.takenAt,
      ...(this.identity.simulated && { simulated: true }),
    };
  }

  private notes(): string[] {
    const { rbwHz, attenuationDb, detector } = this.plan.settings;
    const asked = this.request;
    const referenceLevelDbm =
      this.plan.settings.referenceLevelDbm ?? asked.referenceLevelDbm ?? DEFAULT_REFERENCE_LEVEL_DBM;
    const { missing, highestDbm } = survey(this.sweeps);
    const mayBeClipped = this.overloads.has(undefined) && highestDbm > referenceLevelDbm;
    const otherAttenuation = (attenuationDb ?? asked.attenuationDb) !== (asked.attenuationDb ?? attenuationDb);
    const folding = detector === 'peak' ? 'highest level' : 'mean power';
    return [
      ...this.plan.notes,
      ...this.traceNotes,
      rbwHz !== asked.rbwHz &&
        `The RBW is ${formatFrequency(rbwHz)}, as the analyzer has no ${formatFrequency(asked.rbwHz)} filter.`,
      otherAttenuation &&
        `The attenuation is ${attenuationDb} dB, as the analyzer has no ${asked.attenuationDb} dB step.`,
      this.mostFolded > 1 && `Each sweep is the ${folding} of up to ${this.mostFolded} quick sweeps.`,
      mayBeClipped &&
        `A signal is over the reference level of ${referenceLevelDbm} dBm, and may have overloaded the analyzer.`,
      missing > 0 && `The analyzer gave no level for ${missing} of the points.`,
    ].filter((note) => note !== false);
  }
}

function survey(sweeps: Float64Array[]): { missing: number; highestDbm: number } {
  let missing = 0;
  let highestDbm = Number.NEGATIVE_INFINITY;
  for (const sweep of sweeps) {
    for (let point = 0; point < sweep.length; point++) {
      const level = sweep[point] as number;
      if (Number.isNaN(level)) missing++;
      else if (level > highestDbm) highestDbm = level;
    }
  }
  return { missing, highestDbm };
}
