import { type AnalyzerDialect, doubtful } from './dialect.ts';
import type { Pace } from './pace.ts';
import type { Panel } from './panel.ts';

export interface SweepTiming {
  /** How long the instrument says that the sweep takes, where it can say. */
  statedS: number | undefined;
  /** How long the sweep before took with these settings; zero for the first. */
  lastS: number;
  /** After this long it has failed. */
  allowedS: number;
}

const SWEEP_COMPLETE_BIT = 256;
/** A "complete" that was never seen to clear may be the last sweep's, so it counts only after this long. */
const STALE_STATUS_S = 1;
const SHORTEST_POLL_S = 0.0005;
const LONGEST_POLL_S = 0.25;
/** Retrace and drawing come on top of the stated time. */
const STATED_TIME_MARGIN = 1.25;
const STATED_TIME_EXTRA_S = 0.25;

interface Completion {
  /** Sees off any sweep that is still running: a start would be ignored, and the old sweep's end would pass for ours. */
  settle(panel: Panel, pace: Pace, timing: SweepTiming, wasIdle: boolean): Promise<unknown>;
  /** Starts one sweep, waits until it has ended, and gives how long it watched. */
  run(panel: Panel, pace: Pace, timing: SweepTiming): Promise<number>;
}

export const COMPLETIONS: Record<AnalyzerDialect['completion'], Completion> = {
  opc: {
    settle: async (panel, _, timing, wasIdle) => wasIdle || panel.query('*OPC?', timing.allowedS * 1000),
    run: untilOperationComplete,
  },
  'opc-and-time': {
    settle: async (panel, pace, timing, wasIdle) => wasIdle || untilTimeIsUp(panel, pace, timing),
    run: untilTimeIsUp,
  },
  status: {
    settle: async (panel, pace, timing, wasIdle) =>
      (wasIdle && (await statusSaysComplete(panel))) || untilStatusBit(panel, pace, timing),
    run: untilStatusBit,
  },
};

async function untilOperationComplete(panel: Panel, pace: Pace, timing: SweepTiming): Promise<number> {
  const { reply, elapsedS } = await pace.timed(':INIT:IMM;*OPC?', (text) => panel.query(text, timing.allowedS * 1000));
  if (Number(reply) !== 1) throw panel.failure(`answered *OPC? with ${JSON.stringify(reply.slice(0, 40))}.`);
  return Math.min(elapsedS, timing.statedS ?? Number.POSITIVE_INFINITY);
}

async function untilTimeIsUp(panel: Panel, pace: Pace, timing: SweepTiming): Promise<number> {
  const { statedS } = timing;
  if (statedS === undefined) {
    throw panel.refusal('does not tell its sweep time, so a fresh trace cannot be told from an old one.');
  }
  const elapsedS = pace.stopwatch();
  await panel.session.write(':INIT:IMM');
  // Some Siglent firmware never answers it.
  await panel.ask(doubtful('*OPC'), timing.allowedS * 1000);
  await pace.wait(statedS * STATED_TIME_MARGIN + STATED_TIME_EXTRA_S - (await elapsedS()), panel.signal);
  return statedS;
}

async function statusSaysComplete(panel: Panel): Promise<boolean> {
  return ((await panel.number(':STAT:OPER')) & SWEEP_COMPLETE_BIT) !== 0;
}

async function untilStatusBit(panel: Panel, pace: Pace, timing: SweepTiming): Promise<number> {
  const elapsedS = pace.stopwatch();
  await panel.session.write(':INIT:IMM');
  let lastSeenSweepingS: number | undefined;
  let firstPollS: number | undefined;
  for (;;) {
    const complete = await statusSaysComplete(panel);
    const nowS = await elapsedS();
    firstPollS ??= nowS;
    // Only the time in which it was seen to sweep counts as watched.
    if (complete && lastSeenSweepingS !== undefined) return lastSeenSweepingS;
    if (complete && nowS >= STALE_STATUS_S) return firstPollS;
    if (!complete && nowS > timing.allowedS) {
      throw panel.failure(
        `did not finish a sweep in ${Math.round(nowS)} s. Check that its trigger is free run.`,
        'timeout',
      );
    }
    if (!complete) lastSeenSweepingS = nowS;
    // Each poll slows a handheld, so there is none until this sweep is nearly as old as the last one grew.
    const pollS = Math.min(LONGEST_POLL_S, SHORTEST_POLL_S + nowS / 10);
    await pace.wait(Math.max(pollS, complete ? 0 : 0.9 * timing.lastS - nowS), panel.signal);
  }
}
