import { BdacheckError } from '../../src/errors.ts';
import type { Span } from '../../src/spectrum/capture.ts';
import { type DecodedTrace, decodeTrace, isNumberList } from '../scpi/values.ts';
import { isTimeout } from '../transports/link.ts';
import type { AnalyzerDialect, TraceQuery } from './dialect.ts';
import { numberIn, type Panel } from './panel.ts';
import { planSegments, type Segment } from './segments.ts';
import type { Trace } from './sweeper.ts';

/** Fetches an analyzer's traces, and learns what its dialect leaves open: how many points, and by which query. */
export class TraceReader {
  private readonly dialect: AnalyzerDialect;
  private silences = 0;
  private workingQuery: TraceQuery | undefined;
  /** Once the instrument has told its count, or has sent the count expected, any other is a broken trace. */
  private isCountProven = false;
  private lastCount: number | undefined;
  private learnedCount: number | undefined;

  constructor(dialect: AnalyzerDialect) {
    this.dialect = dialect;
  }

  /** Sets the number of points where that can be done, and cuts the span to suit the number in force. */
  async setPoints(panel: Panel, span: Span, stepHz: number): Promise<Segment[]> {
    const { points } = this.dialect;
    const withCount = (count: number): Segment[] => planSegments(span, stepHz, { min: count, max: count });
    if (this.learnedCount) return withCount(this.learnedCount);
    if ('fixed' in points) return withCount(points.fixed[0]);
    const segments = planSegments(span, stepHz, points);
    const wanted = segments[0]?.points ?? points.min;
    await panel.set(points.header, wanted);
    const taken = await panel.askNumber(points);
    this.isCountProven = taken !== undefined;
    if (taken === undefined || taken === wanted) return segments;
    if (!Number.isInteger(taken) || taken < 2) throw panel.failure(`says that a sweep has ${taken} points.`);
    return withCount(taken);
  }

  /** Drops what the status registers have latched under earlier settings. */
  async clearStatus(panel: Panel): Promise<void> {
    for (const { ask, latches } of this.dialect.status ?? []) if (latches) await panel.ask(ask);
  }

  /** Whatever is on the screen. An analyzer that has no valid trace may send anything, or nothing. */
  async onShow(panel: Panel, points: number): Promise<Float64Array | undefined> {
    try {
      return (await this.fetch(panel, points)).levels;
    } catch (error) {
      if (error instanceof BdacheckError && ['instrument', 'timeout'].includes(error.code)) return undefined;
      throw error;
    }
  }

  async read(panel: Panel, points: number): Promise<Pick<Trace, 'levels' | 'overloaded'>> {
    const { levels, overloaded } = await this.fetch(panel, points);
    if (levels.length !== points) {
      this.considerCount(levels.length, points);
      throw panel.failure(
        `sent a trace of ${levels.length} points where ${points} were due. Preset it on its front panel.`,
      );
    }
    this.isCountProven = true;
    const flagged = await this.readOverload(panel);
    return { levels, overloaded: overloaded || flagged };
  }

  private async fetch(panel: Panel, points: number): Promise<DecodedTrace> {
    const { queries, format } = this.dialect.trace;
    const query = this.workingQuery ?? (queries[this.silences % queries.length] as TraceQuery);
    const valuesPerPoint = query.withFrequencies ? 2 : 1;
    // Anritsu's `#0` means "no trace", so only floats are expected after one.
    const expectedBytes = format === 'real32le' ? 4 * valuesPerPoint * points : undefined;
    try {
      const payload = await panel.session.queryBytes(query.text, undefined, { signal: panel.signal, expectedBytes });
      this.workingQuery = query;
      const trace = decodeTrace(payload, isNumberList(payload) ? 'text' : format);
      return query.withFrequencies ? { ...trace, levels: trace.levels.filter((_, index) => index % 2 === 1) } : trace;
    } catch (error) {
      if (isTimeout(error)) this.silences++;
      throw error;
    }
  }

  /** A trace that was cut short must never be stretched over the span, so a new count must be likely, and come twice. */
  private considerCount(count: number, expected: number): void {
    const { points } = this.dialect;
    const isRound = count % 10 === 1 && count > ('fixed' in points ? expected : points.min);
    const isLikely = isRound || ('fixed' in points && points.fixed.includes(count));
    if (!this.isCountProven && isLikely && count === this.lastCount) this.learnedCount = count;
    this.lastCount = count;
  }

  private async readOverload(panel: Panel): Promise<boolean | undefined> {
    let overloaded: boolean | undefined;
    const { status = [] } = this.dialect;
    const replies = await panel.askAll(status.map(({ ask }) => ask));
    for (const [index, { overloadBits, spoiledBits = 0 }] of status.entries()) {
      const bits = numberIn(replies[index]);
      if (bits === undefined) continue;
      if (bits & spoiledBits)
        throw panel.failure('marks its trace as uncalibrated or out of date. Preset and align it.');
      overloaded ||= (bits & overloadBits) !== 0;
    }
    return overloaded;
  }
}
