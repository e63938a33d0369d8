import { isDeepStrictEqual } from 'node:util';
import { BdacheckError } from '../../src/errors.ts';
import type { Capture } from '../../src/spectrum/capture.ts';
import type { Analyzer, SweepControl, SweepRequest } from '../instrument.ts';
import type { ScpiSession } from '../scpi/session.ts';
import { dwellOf, Gathering } from './gathering.ts';
import { type Attempt, FinalError, withRetries } from './retry.ts';
import { checkRequest } from './segments.ts';
import type { Sweeper, SweepPlan, Trace } from './sweeper.ts';

/** No analyzer shows a level outside these. One that does has sent another unit, another byte order or a filler. */
const LOWEST_LEVEL_DBM = -250;
const HIGHEST_LEVEL_DBM = 70;
/** A trace in watts or volts has no negative value, and its noise is all but zero. */
const LINEAR_UNIT_BELOW = 1e-3;
/** After this much sweeping the settings are read again. Oftener would slow a handheld, which takes a dozen queries. */
const REREAD_EVERY_S = 5;

/** Makes a whole analyzer of a driver's single sweeps. It takes captures one at a time, in the order asked. */
export function analyzerOver(sweeper: Sweeper, session: ScpiSession): Analyzer {
  const { identity, range, maxInputDbm, simulation, source } = sweeper;
  const unfinished = new Set<AbortController>();
  let queue: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;

  async function capture(request: SweepRequest, { signal, onProgress }: SweepControl = {}): Promise<Capture> {
    checkRequest(request);
    if (closing) throw new BdacheckError('usage', `The ${identity.model} has been closed. Open it again.`);
    const stopper = new AbortController();
    const stop = (): void => stopper.abort();
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    unfinished.add(stopper);
    const done = queue.then(() => gather(sweeper, session, request, { signal: stopper.signal, onProgress }));
    queue = done.then(forget, forget);
    function forget(): void {
      unfinished.delete(stopper);
      signal?.removeEventListener('abort', stop);
    }
    return done;
  }

  function close(): Promise<void> {
    for (const stopper of unfinished) stopper.abort();
    closing ??= queue
      .then(() => sweeper.release())
      .catch(() => undefined)
      .then(() => session.close());
    return closing;
  }

  return { identity, range, maxInputDbm, capture, close, ...(simulation && { simulation }), ...(source && { source }) };
}

async function gather(
  sweeper: Sweeper,
  session: ScpiSession,
  request: SweepRequest,
  { signal, onProgress }: SweepControl,
): Promise<Capture> {
  const startedMs = performance.now();
  let gathering: Gathering | undefined;
  let sinceRereadS = 0;

  async function setUp(attempt: Attempt): Promise<Gathering> {
    const plan = await sweeper.setUp(request, dwellOf(request), attempt);
    if (!gathering || gathering.isEmpty) return new Gathering(request, plan, sweeper.identity);
    if (isDeepStrictEqual(essentials(plan), essentials(gathering.plan))) return gathering;
    throw changedInMidCapture(sweeper, ['RBW, detector or points']);
  }

  for (;;) {
    const { sofar, trace } = await withRetries(session, signal, async (attempt) => {
      if (!gathering || attempt.isRepeat) gathering = await setUp(attempt);
      const swept = await sweeper.sweep(gathering.nextSegment(), attempt);
      return { sofar: gathering, trace: vetted(swept, attempt, sweeper.identity.model) };
    });
    const completesSweep = sofar.add(trace);
    sinceRereadS += trace.durationS;
    if (sofar.isDone || sinceRereadS >= REREAD_EVERY_S) {
      const changed = await withRetries(session, signal, (attempt) => sweeper.changedSettings(attempt));
      if (changed.length > 0) throw changedInMidCapture(sweeper, changed);
      sinceRereadS = 0;
    }
    if (onProgress) {
      const fraction = sofar.fraction();
      const secondsLeft = (((performance.now() - startedMs) / 1000) * (1 - fraction)) / Math.max(fraction, 1e-3);
      onProgress({ fraction, secondsLeft, ...(completesSweep && { latest: sofar.latest() }) });
    }
    if (sofar.isDone) return sofar.capture();
  }
}

/** Nobody knows which sweeps came after the change, so none is kept. */
function changedInMidCapture({ identity }: Sweeper, settings: string[]): FinalError {
  return new FinalError(
    'instrument',
    `The ${identity.model} changed its settings in mid-capture (${settings.join(', ')}). ` +
      'Leave its keys alone, check that no other program is using it, and start again.',
  );
}

/** What must not change within a capture, since its sweeps share one axis and one description. */
function essentials({ segments, settings }: SweepPlan): unknown[] {
  return [segments, settings.rbwHz, settings.detector];
}

/** A trace with holes is swept again once. Holes that stay are kept as missing points, unless they are most of it. */
function vetted(trace: Trace, attempt: Attempt, model: string): Trace {
  const { levels } = trace;
  let missing = 0;
  let lowest = Number.POSITIVE_INFINITY;
  for (let point = 0; point < levels.length; point++) {
    const level = levels[point] as number;
    if (level >= LOWEST_LEVEL_DBM && level <= HIGHEST_LEVEL_DBM) {
      if (level < lowest) lowest = level;
    } else {
      levels[point] = Number.NaN;
      missing++;
    }
  }
  const unusable = (what: string): BdacheckError =>
    new BdacheckError('instrument', `The ${model} sent a trace ${what}. Preset it on its front panel.`);
  // An overload is a finding, and a second sweep might hide it.
  const mayHaveHoles = attempt.isRepeat || trace.overloaded === true;
  if (missing > (mayHaveHoles ? levels.length / 2 : 0)) {
    throw unusable(`with no level at ${missing} of its ${levels.length} points`);
  }
  if (lowest >= 0 && lowest < LINEAR_UNIT_BELOW) throw unusable('that is in watts or volts, not in dBm');
  return trace;
}
