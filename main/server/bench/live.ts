import { setTimeout as sleep } from 'node:timers/promises';
import type { Analyzer, SweepRequest } from '../../../instruments/instrument.ts';
import type { AnalysisOptions } from '../../../src/checks/analyze.ts';
import { messageOf } from '../../../src/errors.ts';
import type { Operator } from '../../../src/procedures/operator.ts';
import { Sweeper } from '../../../src/procedures/watch/sweeper.ts';
import { JobRunner } from '../jobs/job-runner.ts';
import type { Hands } from './station.ts';
import type { SweepFeed } from './sweep-feed.ts';

/** No eye follows more than about 25 sweeps a second, and a laptop's battery is better spared. */
const SHORTEST_SWEEP_MS = 40;
/** A slow analyzer is asked for several sweeps at once, so that its time goes on sweeping and not on being set up. */
const SLOW_SWEEP_MS = 200;
const SWEEPS_AT_ONCE = 10;
/** Enough to bring the ripple out of the noise, and few enough to follow an antenna being turned. */
const JUDGED_SWEEPS = 16;
const JUDGE_EVERY_MS = 1000;

type LiveRequest = Omit<SweepRequest, 'sweeps'>;

const STAGE = { doing: 'Live', from: 0, to: 1, thenS: 0, shown: true };

async function keepSweeping(analyzer: Analyzer, request: LiveRequest, offsetDb: number, hands: Hands): Promise<never> {
  // A live view has no end, so there is no progress to show.
  const tell: Operator['tell'] = (notice) => notice.type !== 'progress' && hands.operator.tell(notice);
  const sweeper = new Sweeper({ analyzer, signal: hands.signal, operator: { ...hands.operator, tell } }, offsetDb);
  await sweeper.survey(analyzer.maxInputDbm, { ...STAGE, shown: false });
  let sweeps = 1;
  for (;;) {
    const began = performance.now();
    await sweeper.capture({ ...request, sweeps }, STAGE);
    const tookMs = performance.now() - began;
    sweeps = tookMs / sweeps > SLOW_SWEEP_MS ? SWEEPS_AT_ONCE : 1;
    if (tookMs < SHORTEST_SWEEP_MS) await sleep(SHORTEST_SWEEP_MS - tookMs);
  }
}

/** Sweeps until it is stopped, and keeps the stability estimate and the findings fresh. Nothing is recorded. */
export async function watchLive(
  analyzer: Analyzer,
  request: LiveRequest,
  options: AnalysisOptions,
  hands: Hands & { feed: SweepFeed },
): Promise<void> {
  const runner = new JobRunner();
  let judging = false;
  async function judge(): Promise<void> {
    const capture = hands.feed.recent(JUDGED_SWEEPS);
    if (judging || !capture) return;
    judging = true;
    try {
      hands.feed.judged(await runner.run('analyzeSweeps', { capture, options }));
    } catch (error) {
      hands.feed.judged(null);
      if (!hands.signal.aborted) hands.operator.tell({ type: 'warning', text: messageOf(error) });
    }
    judging = false;
  }
  const timer = setInterval(judge, JUDGE_EVERY_MS);
  try {
    await keepSweeping(analyzer, request, options.offsetDb ?? 0, hands);
  } finally {
    clearInterval(timer);
    await runner.stop();
  }
}
