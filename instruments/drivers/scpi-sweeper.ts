import type { Span } from '../../src/spectrum/capture.ts';
import { formatFrequency, rounded } from '../../src/spectrum/units.ts';
import type { Generator, Identity, Simulation, SweepRequest } from '../instrument.ts';
import type { ScpiSession } from '../scpi/session.ts';
import { decodeTrace } from '../scpi/values.ts';
import type { AnalyzerDialect, SourceDialect } from './dialect.ts';
import { generatorOver } from './generator.ts';
import { type Pace, REAL_PACE, simulatedPace, simulationOver } from './pace.ts';
import { Panel } from './panel.ts';
import { type Attempt, withRetries } from './retry.ts';
import { findRange, hertz, makeReady, setReceiver } from './scpi-setup.ts';
import { scpiSource } from './scpi-source.ts';
import { planSegments, type Segment, widestStepHz } from './segments.ts';
import { RUN_SWEEP, type SweepTiming, statusSaysComplete } from './sweep-end.ts';
import type { Sweeper, SweepPlan, Trace } from './sweeper.ts';

/** Some instruments print seven digits of a frequency that they hold exactly. */
const PRINTED_PRECISION = 1e-7;
const SHORTEST_SWEEP_TIME_S = 0.001;

/** Drives any SCPI analyzer from its dialect's table. */
export class ScpiSweeper implements Sweeper {
  readonly identity: Identity;
  readonly maxInputDbm: number;
  readonly simulation: Simulation | undefined;
  readonly source: (() => Promise<Generator>) | undefined;
  range: Span = { startHz: 0, stopHz: 0 };

  private readonly panel: Panel;
  private readonly dialect: AnalyzerDialect;
  private pace: Pace = REAL_PACE;
  private ownSource: Generator | undefined;
  private tuned: { asked: Segment; actual: Span; statedS: number | undefined } | undefined;
  private rbwHz = 0;
  private dwellS = 0;
  private lastSweepS = 0;
  /** False while a sweep that we did not see to its end may still be running. */
  private isIdle = false;
  /** Where the points cannot be read back: what the last trace had, and what two in a row have shown. */
  private pointsSeen: { last?: number; agreed?: number } | undefined = {};

  /** Leaves the instrument in single sweep, in its analyzer mode, with any source off. */
  static async open(
    session: ScpiSession,
    identity: Identity,
    family: AnalyzerDialect,
    signal?: AbortSignal,
  ): Promise<ScpiSweeper> {
    const sweeper = new ScpiSweeper(new Panel(session, identity), { ...family, ...family.variant?.(identity) });
    await withRetries(session, signal, () => sweeper.takeOver(signal));
    return sweeper;
  }

  private constructor(panel: Panel, dialect: AnalyzerDialect) {
    const { session, identity } = panel;
    const { source } = dialect;
    this.panel = panel;
    this.dialect = dialect;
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
    await makeReady(panel, dialect, this.pace);
    const unconfirmed = await panel.enforce(dialect.cleanSlate);
    const settings = await setReceiver(panel, dialect, request);
    this.rbwHz = settings.rbwHz;
    const segments = await this.setPoints(panel, request, widestStepHz(request, settings.rbwHz));
    await this.tune(panel, segments[0] as Segment);
    // What is latched now came from the settings before.
    for (const { ask, latches } of dialect.status ?? []) if (latches) await panel.ask(ask);
    const notes =
      unconfirmed.length > 0
        ? [
            `The analyzer did not confirm ${unconfirmed.join(', ')}. Check on its screen that it shows dBm, with no offset and no hold trace.`,
          ]
        : [];
    return { segments, settings, notes };
  }

  async sweep(segment: Segment, attempt: Attempt): Promise<Trace> {
    const { dialect } = this;
    const panel = this.panel.until(attempt.signal);
    const isTuned = this.tuned?.asked.startHz === segment.startHz;
    const { actual, statedS } = isTuned && this.tuned ? this.tuned : await this.tune(panel, segment);
    const timing = await this.timing(panel, segment, statedS, attempt.patience);
    const run = (): Promise<number> => RUN_SWEEP[dialect.completion](panel, this.pace, timing);

    // These instruments ignore a start in mid-sweep, and the old sweep's end would pass for ours.
    const mustSettle = dialect.completion === 'status' && !(this.isIdle && (await statusSaysComplete(panel)));
    this.isIdle = false;
    if (mustSettle) await run();
    const durationS = await run();
    this.isIdle = true;
    this.lastSweepS = durationS;

    const { levels, overloaded } = await this.fetchTrace(panel, segment);
    const flagged = await this.readOverload(panel);
    return { ...actual, levels, overloaded: overloaded || flagged, durationS };
  }

  async release(): Promise<void> {
    const { panel, dialect } = this;
    await this.ownSource?.rfOff();
    if (this.dwellS > 0) await this.coupleSweepTime(panel);
    await panel.set(':INIT:CONT', 'ON');
    if (dialect.toLocal && !panel.session.link.local) await panel.session.write(dialect.toLocal);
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

  private async setPoints(panel: Panel, span: Span, stepHz: number): Promise<Segment[]> {
    const { points } = this.dialect;
    const withCount = (count: number): Segment[] => planSegments(span, stepHz, { min: count, max: count });
    if ('fixed' in points) return withCount(this.pointsSeen?.agreed ?? points.fixed[0]);
    const segments = planSegments(span, stepHz, points);
    const wanted = segments[0]?.points ?? points.min;
    await panel.set(points.header, wanted);
    const taken = await panel.askNumber(points);
    if (taken === undefined) return this.pointsSeen?.agreed ? withCount(this.pointsSeen.agreed) : segments;
    if (!Number.isInteger(taken) || taken < 2) throw panel.failure(`says that a sweep has ${taken} points.`);
    this.pointsSeen = undefined;
    return taken === wanted ? segments : withCount(taken);
  }

  private async tune(panel: Panel, asked: Segment): Promise<NonNullable<ScpiSweeper['tuned']>> {
    const stopBeforeHz = this.tuned?.actual.stopHz ?? (await panel.number(':FREQ:STOP'));
    const ends = [
      [':FREQ:STAR', asked.startHz],
      [':FREQ:STOP', asked.stopHz],
    ] as const;
    this.tuned = undefined;
    // Some instruments clamp a start that is above the stop.
    for (const [header, hz] of asked.stopHz > stopBeforeHz ? ends.toReversed() : ends) {
      await panel.set(header, hertz(this.dialect, hz));
    }
    const stepHz = (asked.stopHz - asked.startHz) / (asked.points - 1);
    const readEnd = async ([header, askedHz]: (typeof ends)[number]): Promise<number> => {
      const hz = await panel.number(header);
      if (Math.abs(hz - askedHz) <= askedHz * PRINTED_PRECISION && hz % 100 === 0) return askedHz;
      if (Math.abs(hz - askedHz) <= stepHz / 4) return hz;
      throw panel.failure(
        `tuned to ${formatFrequency(hz)} when asked for ${formatFrequency(askedHz)}, so it cannot sweep this span. ` +
          `It reaches ${formatFrequency(this.range.stopHz)}.`,
      );
    };
    const actual = { startHz: await readEnd(ends[0]), stopHz: await readEnd(ends[1]) };
    this.tuned = { asked, actual, statedS: await this.setSweepTime(panel) };
    return this.tuned;
  }

  /** A sweep time that was set by hand can be too short for the filter, and then levels read low. */
  private async coupleSweepTime(panel: Panel): Promise<void> {
    const { sweepTime } = this.dialect;
    if (sweepTime?.kind === 'exact') await panel.set(`${sweepTime.header}:AUTO`, 'ON');
    if (sweepTime?.kind === 'minimum') await panel.set(sweepTime.header, SHORTEST_SWEEP_TIME_S);
  }

  private async setSweepTime(panel: Panel): Promise<number | undefined> {
    const { sweepTime, longestSweepS = Number.POSITIVE_INFINITY } = this.dialect;
    if (!sweepTime || sweepTime.kind === 'last') return undefined;
    await this.coupleSweepTime(panel);
    const read = async (): Promise<number | undefined> =>
      sweepTime.kind === 'exact' ? panel.askNumber(sweepTime) : undefined;
    const coupledS = await read();
    if (coupledS !== undefined && coupledS > longestSweepS) {
      throw panel.refusal(
        `would need ${Math.round(coupledS)} s for one sweep, and cannot be stopped meanwhile. Widen the RBW.`,
      );
    }
    const slowS = rounded(Math.min(this.dwellS, longestSweepS), 3);
    if (slowS <= (coupledS ?? SHORTEST_SWEEP_TIME_S)) return coupledS;
    await panel.set(sweepTime.header, slowS);
    return read();
  }

  private async timing(panel: Panel, span: Span, statedS: number | undefined, patience: number): Promise<SweepTiming> {
    const { sweepTime } = this.dialect;
    const lastS = sweepTime?.kind === 'last' ? await panel.askNumber(sweepTime) : undefined;
    // More than the slowest handheld takes: 1 ms for each filter width, and the filter's own settling.
    const guessS = (0.001 * (span.stopHz - span.startHz) + 100) / this.rbwHz + this.dwellS;
    const expectedS = Math.max(statedS ?? Math.max(guessS, lastS ?? 0), this.lastSweepS);
    return { statedS, allowedS: (2 * expectedS + panel.session.timeoutMs / 1000) * patience };
  }

  private async fetchTrace(panel: Panel, segment: Segment): Promise<ReturnType<typeof decodeTrace>> {
    const { query, format } = this.dialect.trace;
    const payload = await panel.session.queryBytes(query, undefined, { signal: panel.signal });
    const trace = decodeTrace(payload, format);
    const count = trace.levels.length;
    if (count === segment.points) {
      if (this.pointsSeen) this.pointsSeen.last = count;
      return trace;
    }
    // A trace that was cut short must never be stretched over the span, so a new count has to be likely and to repeat.
    if (this.pointsSeen?.last === count && isLikelyCount(this.dialect, count)) this.pointsSeen.agreed = count;
    if (this.pointsSeen) this.pointsSeen.last = count;
    throw panel.failure(
      `sent a trace of ${count} points where ${segment.points} were due. Preset it on its front panel.`,
    );
  }

  private async readOverload(panel: Panel): Promise<boolean | undefined> {
    let overloaded: boolean | undefined;
    for (const { ask, overloadBits, spoiledBits = 0 } of this.dialect.status ?? []) {
      const bits = await panel.askNumber(ask);
      if (bits === undefined) continue;
      if (bits & spoiledBits)
        throw panel.failure('marks its trace as uncalibrated or out of date. Preset and align it.');
      overloaded ||= (bits & overloadBits) !== 0;
    }
    return overloaded;
  }
}

function isLikelyCount({ points }: AnalyzerDialect, count: number): boolean {
  return 'fixed' in points ? points.fixed.includes(count) : count >= points.min && count % 10 === 1;
}
