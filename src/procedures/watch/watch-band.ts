import type { WatchEvidence } from '../../checks/watch-schema.ts';
import { outputPort } from '../../records/site.ts';
import { watchSetting } from '../../records/watch-result.ts';
import { keepAs, type WatchContext } from './context.ts';
import { folded } from './fold.ts';
import { followUp } from './follow-up.ts';
import { withRadioKeyed } from './portable-radio.ts';
import { STORED_SWEEPS, watchRequest } from './requests.ts';
import { expectedSearchS, searchEmissions } from './search.ts';
import { Sweeper } from './sweeper.ts';

/** Two bands can be at their rated output at one port, each with the peaks of several carriers. */
const OVER_RATED_OUTPUT_DB = 6;

async function gather(context: WatchContext): Promise<WatchEvidence> {
  const { amplifier, band, rules, analyzer, loopClosed = true } = context;
  const offsetDb = outputPort(amplifier, band.link).couplerDb;
  const setting = watchSetting(context, offsetDb, loopClosed ? 'closed' : 'open');
  const sweeper = new Sweeper(context, offsetDb);
  const doing = `Watching the ${band.name}`;
  const thenS = expectedSearchS(context);

  const ceilingDbm = Math.min(setting.outputPowerDbm + OVER_RATED_OUTPUT_DB - offsetDb, analyzer.maxInputDbm);
  await sweeper.survey(ceilingDbm, { doing, from: 0, to: 0.02, thenS: rules.oscillation.watchS + thenS });
  const request = watchRequest(band, amplifier, rules);
  const taken = await sweeper.capture(request, { doing, from: 0.02, to: 0.6, thenS, shown: true });
  const watch = await keepAs(context, 'watch', folded(taken, STORED_SWEEPS.watch));
  const searches = await searchEmissions(context, sweeper, { from: 0.6, to: 0.75 });
  const watched = { watch: watch.capture, searches: searches.map(({ capture }) => capture) };
  const followUps = await followUp(context, setting, watched, sweeper, { from: 0.75, to: 1, thenS: 0 });
  sweeper.finish(doing);
  return {
    type: 'watch',
    loopClosed,
    offsetDb,
    watch: watch.file,
    searches: searches.map(({ file }) => file),
    followUps,
  };
}

/** Watches one band at the booster's output with the loop closed, settles its peaks, and searches for emissions. */
export function watchBand(context: WatchContext): Promise<WatchEvidence> {
  return context.band.link === 'uplink' ? withRadioKeyed(context, () => gather(context)) : gather(context);
}
