import type { Capture } from '../../spectrum/capture.ts';
import type { BandContext } from './context.ts';
import { folded } from './fold.ts';
import { ambientRequest, STORED_SWEEPS } from './requests.ts';
import { Sweeper } from './sweeper.ts';

/** A roof antenna that faces a cell site delivers about this much at most. */
const STRONGEST_OFF_AIR_DBM = 0;

/** What the antenna brings to the booster's input. The analyzer is on that antenna's line, and the booster is off. */
export async function captureAmbient(context: BandContext): Promise<Capture> {
  const request = ambientRequest(context.band);
  const doing = `Listening to the ${context.band.name} off the air`;
  const sweeper = new Sweeper(context, 0);
  await sweeper.survey(STRONGEST_OFF_AIR_DBM, { doing, from: 0, to: 0.1, thenS: request.watchS ?? 0 });
  const capture = await sweeper.capture(request, { doing, from: 0.1, to: 1, thenS: 0, shown: true });
  sweeper.finish(doing);
  return folded(capture, STORED_SWEEPS.ambient);
}
