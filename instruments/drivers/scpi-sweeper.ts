import type { Span } from '../../src/spectrum/capture.ts';
import { unconfirmedNote } from '../../src/spectrum/doubts.ts';
import type { Generator, Identity, Simulation, SweepRequest } from '../instrument.ts';
import type { ScpiSession } from '../scpi/session.ts';
import type { AnalyzerDialect, Command, SourceDialect } from './dialect.ts';
import { generatorOver } from './generator.ts';
import { type Pace, REAL_PACE, simulatedPace, simulationOver } from './pace.ts';
import { numberIn, Panel, type Replies } from './panel.ts';
import { type Attempt, withRetries } from './retry.ts';
import { makeReady, receiverCommands, setReceiver } from './scpi-setup.ts';
import { scpiSource } from './scpi-source.ts';
import { type Segment, widestStepHz } from './segments.ts';
import { StaleTraceGuard } from './stale-trace.ts';
import { COMPLETIONS, type SweepTiming } from './sweep-end.ts';
import type { Sweeper, SweepPlan, Trace } from './sweeper.ts';
import { TraceReader } from './trace-reader.ts';
import { coupleSweepTime, findRange, SPAN_ENDS, setSpan, setSweepTime } from './tuning.ts';

/** More than the slowest handheld takes: this for each filter width in the span, and this many periods to settle. */
const SLOWEST_S_PER_RBW = 0.001;
const SLOWEST_SETTLING_PERIODS = 100;
/** Time enough for a handheld to draw a sweep that has ended. */
const DRAWING_S = 1;

interface Tuned {
  asked: Segment;
  actual: Span;
  statedS: number | undefined;
}

/** Drives any SCPI analyzer from its dialect's table. */
export class ScpiSweeper implements Sweeper {
  readonly identity: Identity;
  readonly maxInputDbm: number;
  readonly simulation: Simulation | undefined;
  readonly source: (() => Promise<Generator>) | undefined;
  range: Span = { startHz: 0, stopHz: 0 };

  private readonly panel: Panel;
  private readonly dialect: AnalyzerDialect;
  private readonly reader: TraceReader;
  private readonly staleGuard = new StaleTraceGuard();
  private pace: Pace = REAL_PACE;
  private ownSource: Generator | undefined;
  private tuned: Tuned | undefined;
  /** The settings that a capture rests on, and how they read before its last sweep. */
  private reliedOn: Command[] = [];
  private sweptWith: Replies = [];
  private rbwHz = 0;
  private dwellS = 0;
  private lastSweepS = 0;
  /** False while a sweep that we did not see to its end may still be running. */
  private isIdle = false;
  private hasSwept = false;

  /** Leaves the instrument in single sweep, in its analyzer mode, with any source off. */
  static async open(
    session: ScpiSession,
    identity: Identity,
    family: AnalyzerDialect,
    signal?: AbortSignal,
  ): Promise<ScpiSweeper> {
    const dialect = { ...family, ...family.variant?.(identity) };
    const sweeper = new ScpiSweeper(Panel.of(session, identity, dialect), dialect);
    await withRetries(session, signal, () => sweeper.takeOver(signal));
    return sweeper;
  }

  private constructor(panel: Panel, dialect: AnalyzerDialect) {
    const { session, identity } = panel;
    const { source } = dialect;
    this.panel = panel;
    this.dialect = dialect;
    this.reader = new TraceReader(dialect);
    this.identity = identity;
    this.maxInputDbm = dialect.maxInputDbm;
    this.source = source && (() => this.openSource(source));
    this.simulation = identity.simulated
      ? simulationOver((command) => withRetries(session, undefined, () => session.query(command)))
      : undefined;
  }

  async setUp(request: SweepRequest, dwellS: number, attempt: Attempt): Promise<SweepPlan> {
    const { dialect } = this;
    const panel = this.panel.until(attempt.signal);
    this.tuned = undefined;
    this.dwellS = dwellS;
    if (attempt.isRepeat) this.isIdle = false;
    else this.lastSweepS = 0;
    await makeReady(panel, dialect, this.pace);
    const unconfirmed = await panel.enforce(dialect.cleanSlate);
    const settings = await setReceiver(panel, dialect, request);
    this.rbwHz = settings.rbwHz;
    const segments = await this.reader.setPoints(panel, request, widestStepHz(request, settings));
    await this.tune(panel, segments[0] as Segment);
    // All are read again, so that one which follows the span is not later taken for a hand on the keys.
    const [rbw] = await panel.askAll(receiverCommands(dialect));
    if (numberIn(rbw) !== settings.rbwHz) {
      throw panel.failure('changes its RBW with the span. Set the RBW to manual on its front panel.');
    }
    const averaging = settings.detector === 'rms' && dialect.powerAverage ? [dialect.powerAverage] : [];
    this.reliedOn = [...dialect.cleanSlate, ...receiverCommands(dialect), ...averaging, ...SPAN_ENDS];
    await this.reader.clearStatus(panel);
    return { segments, settings, notes: unconfirmed.length > 0 ? [unconfirmedNote(unconfirmed)] : [] };
  }

  async sweep(segment: Segment, attempt: Attempt): Promise<Trace> {
    const panel = this.panel.until(attempt.signal);
    const { actual, statedS } =
      this.tuned?.asked.startHz === segment.startHz ? this.tuned : await this.tune(panel, segment);
    this.sweptWith = panel.lastReplies(this.reliedOn);
    const timing = await this.timing(panel, segment, statedS, attempt.patience);
    const completion = COMPLETIONS[this.dialect.completion];
    if (!this.hasSwept) this.staleGuard.startFrom(await this.reader.onShow(panel, segment.points));
    this.hasSwept = true;
    const wasIdle = this.isIdle;
    this.isIdle = false;
    await completion.settle(panel, this.pace, timing, wasIdle);
    const sweptS = await completion.run(panel, this.pace, timing);
    const fresh = await this.staleGuard.fresh(() => this.reader.read(panel, segment.points), {
      wait: (seconds) => this.pace.wait(seconds, attempt.signal),
      briefS: DRAWING_S + (this.dialect.completion === 'opc' ? 0 : 2 * sweptS),
      allowedS: timing.allowedS,
    });
    if (!fresh) {
      const what = 'keeps showing an old trace. Check that trace 1 is not frozen, and that the trigger is free run.';
      // Each try waits out the whole time allowed.
      throw attempt.isRepeat ? panel.refusal(what) : panel.failure(what);
    }
    this.isIdle = true;
    this.lastSweepS = Math.min(sweptS + fresh.overranS, statedS ?? Number.POSITIVE_INFINITY);
    return { ...actual, ...fresh.reading, durationS: this.lastSweepS };
  }

  changedSettings({ signal }: Attempt): Promise<string[]> {
    return this.panel.until(signal).changedFrom(this.sweptWith);
  }

  async release(): Promise<void> {
    const { panel, dialect } = this;
    await this.ownSource?.close();
    if (this.dwellS > 0) await coupleSweepTime(panel, dialect);
    await panel.set(':INIT:CONT', 'ON');
    await panel.handBack(dialect.toLocal);
  }

  private async takeOver(signal: AbortSignal | undefined): Promise<void> {
    const { dialect } = this;
    const panel = this.panel.until(signal);
    if (this.identity.simulated) this.pace = await simulatedPace(panel.session);
    await makeReady(panel, dialect, this.pace);
    if (dialect.sourceOff) await panel.enforce([dialect.sourceOff]);
    await panel.set(':INIT:CONT', 'OFF');
    this.range = await findRange(panel, dialect);
  }

  private async openSource(dialect: SourceDialect): Promise<Generator> {
    const { panel } = this;
    const { sourceOff } = this.dialect;
    if (sourceOff && (await withRetries(panel.session, undefined, () => panel.ask(sourceOff))) === undefined) {
      throw panel.refusal('has no source of its own; that is an option. Use a separate generator.');
    }
    this.ownSource = await generatorOver(scpiSource(panel, dialect), panel.session, { ownsSession: false });
    return this.ownSource;
  }

  private async tune(panel: Panel, asked: Segment): Promise<Tuned> {
    const actual = await setSpan(panel, this.dialect, asked, this.tuned?.actual.stopHz);
    this.tuned = { asked, actual, statedS: await setSweepTime(panel, this.dialect, this.dwellS) };
    return this.tuned;
  }

  private async timing(panel: Panel, span: Span, statedS: number | undefined, patience: number): Promise<SweepTiming> {
    const { sweepTime } = this.dialect;
    const lastS = this.lastSweepS;
    const toldS = sweepTime?.kind === 'last' ? await panel.askNumber(sweepTime) : undefined;
    const slowestS = (SLOWEST_S_PER_RBW * (span.stopHz - span.startHz) + SLOWEST_SETTLING_PERIODS) / this.rbwHz;
    const expectedS = Math.max(statedS ?? Math.max(slowestS, this.dwellS, toldS ?? 0), lastS);
    return { statedS, lastS, allowedS: (2 * expectedS + panel.session.timeoutMs / 1000) * patience };
  }
}
