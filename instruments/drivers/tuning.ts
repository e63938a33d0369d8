import type { Span } from '../../src/spectrum/capture.ts';
import { formatFrequency, rounded } from '../../src/spectrum/units.ts';
import { parseNumber } from '../scpi/values.ts';
import { type AnalyzerDialect, sure } from './dialect.ts';
import type { Panel, Setting } from './panel.ts';
import type { Segment } from './segments.ts';

const START = ':FREQ:STAR';
const STOP = ':FREQ:STOP';
export const SPAN_ENDS = [sure(START), sure(STOP)];
const LOWEST_COMMON_HZ = 100e3;
/** The tenth harmonic of the 800 MHz band, and then where the families' models end. */
const TOPS_OF_RANGE_HZ = [9e9, 7e9, 6e9, 4e9, 3.6e9, 3e9, 2.1e9, 2e9, 1.6e9, 1.5e9, 1e9];
/** Some instruments print no more than this many digits of a frequency that they hold exactly. */
const FEWEST_PRINTED_DIGITS = 7;
/** Ends that are rounded by more than this share of a step would leave a gap between segments. */
const TOLERATED_STEPS = 0.25;
const SHORTEST_SWEEP_TIME_S = 0.001;

export function hertz(dialect: AnalyzerDialect, hz: number): string {
  return `${hz}${dialect.hertzSuffix ? 'Hz' : ''}`;
}

/** The range depends on options that the identity does not tell, so it is found by asking for too much. */
export async function findRange(panel: Panel, dialect: AnalyzerDialect): Promise<Span> {
  let stopHz = 0;
  for (const triedHz of TOPS_OF_RANGE_HZ) {
    if (stopHz >= triedHz) break;
    await panel.set(STOP, hertz(dialect, triedHz));
    stopHz = Math.max(stopHz, await panel.number(STOP));
  }
  return { startHz: LOWEST_COMMON_HZ, stopHz };
}

/** Gives the span as read back. One that was clamped is refused, since part of a band would go unseen. */
export async function setSpan(
  panel: Panel,
  dialect: AnalyzerDialect,
  asked: Segment,
  stopNowHz?: number,
): Promise<Span> {
  const start: Setting = [START, hertz(dialect, asked.startHz)];
  const stop: Setting = [STOP, hertz(dialect, asked.stopHz)];
  // Some instruments clamp a start that is above the stop, and a stop that is below the start.
  const movesUp = asked.stopHz > (stopNowHz ?? (await panel.number(STOP)));
  await panel.setAll(movesUp ? [stop, start] : [start, stop]);

  const stepHz = (asked.stopHz - asked.startHz) / (asked.points - 1);
  function endFrom(reply: string | undefined, askedHz: number): number {
    const hz = parseNumber(reply ?? '');
    if (hz === Number(askedHz.toPrecision(FEWEST_PRINTED_DIGITS))) return askedHz;
    if (Math.abs(hz - askedHz) <= Math.max(1, stepHz * TOLERATED_STEPS)) return hz;
    throw panel.failure(
      `tuned to ${formatFrequency(hz)} when asked for ${formatFrequency(askedHz)}. ` +
        'Check that the span is within its range, and that no other program is using it.',
    );
  }
  const [startReply, stopReply] = await panel.askAll(SPAN_ENDS);
  return { startHz: endFrom(startReply, asked.startHz), stopHz: endFrom(stopReply, asked.stopHz) };
}

/** A sweep time that was set by hand can be too short for the filter, and then levels read low. */
export async function coupleSweepTime(panel: Panel, { sweepTime }: AnalyzerDialect): Promise<void> {
  if (sweepTime?.kind === 'exact') await panel.set(`${sweepTime.header}:AUTO`, 'ON');
  if (sweepTime?.kind === 'minimum') await panel.set(sweepTime.header, SHORTEST_SWEEP_TIME_S);
}

/** Slows the sweep to `dwellS` if it would be quicker. Gives how long it will take, where the instrument can say. */
export async function setSweepTime(
  panel: Panel,
  dialect: AnalyzerDialect,
  dwellS: number,
): Promise<number | undefined> {
  const { sweepTime, longestSweepS = Number.POSITIVE_INFINITY } = dialect;
  if (!sweepTime || sweepTime.kind === 'last') return undefined;
  const read = async (): Promise<number | undefined> =>
    sweepTime.kind === 'exact' ? panel.askNumber(sweepTime) : undefined;
  await coupleSweepTime(panel, dialect);
  const coupledS = await read();
  if (coupledS !== undefined && coupledS > longestSweepS) {
    throw panel.refusal(
      `would need ${Math.round(coupledS)} s for one sweep, and cannot be stopped meanwhile. Widen the RBW.`,
    );
  }
  const slowS = rounded(Math.min(dwellS, longestSweepS), 3);
  if (slowS <= (coupledS ?? SHORTEST_SWEEP_TIME_S)) return coupledS;
  await panel.set(sweepTime.header, slowS);
  return read();
}
