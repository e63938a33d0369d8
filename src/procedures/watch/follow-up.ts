import type { Analysis, Finding } from '../../checks/analysis-schema.ts';
import { asMeasured } from '../../checks/watch/as-measured.ts';
import { loudCarriers } from '../../checks/watch/loud-carriers.ts';
import { doubtfulEmissions } from '../../checks/watch/searches.ts';
import { isOpen, samePeak, settle, showsComb, zoomReadings } from '../../checks/watch/settle.ts';
import type { CloseLook, Clues, Watched, WatchSetting } from '../../checks/watch/watched.ts';
import type { WatchEvidence } from '../../checks/watch-schema.ts';
import { resolutionOf } from '../../spectrum/resolution.ts';
import { best } from '../../spectrum/statistics.ts';
import { formatFrequency } from '../../spectrum/units.ts';
import { keepAs, type WatchContext } from './context.ts';
import { folded } from './fold.ts';
import { QUICK_ZOOM_S, STORED_SWEEPS, watchRequest, zoomRequest } from './requests.ts';
import type { Stage, Sweeper } from './sweeper.ts';

/** These bound the time on site and the size of the record. What is left over goes to the technician. */
const MOST_PEAKS_A_WATCH = 40;
const MOST_LONG_ZOOMS = 12;
const LONG_ZOOMS_A_PEAK = 6;

interface Inquiry extends Clues {
  context: WatchContext;
  sweeper: Sweeper;
  stage: Omit<Stage, 'doing'>;
  analyses: Analysis[];
  looks: CloseLook[];
  kept: WatchEvidence['followUps'];
}

/** Strongest first. Once an oscillation is proved, its products are not worth anyone's time. */
function openPeaks(inquiry: Inquiry): Finding[] {
  if (inquiry.analyses.some((analysis) => analysis.checks.oscillation === 'fail')) return [];
  return inquiry.analyses
    .flatMap((analysis) => analysis.findings.filter(isOpen))
    .filter((finding) => !settle(finding, inquiry))
    .toSorted((a, b) => b.level - a.level);
}

/** Each step takes a share of what is left of the stage, since nobody knows how many there will be. */
function nextStage({ stage }: Inquiry, doing: string, share: number): Stage {
  const from = stage.from;
  stage.from += share * (stage.to - from);
  return { doing, from, to: stage.from, thenS: stage.thenS };
}

async function look(inquiry: Inquiry, kind: CloseLook['kind'], peak: Finding, watchS: number): Promise<void> {
  const { context, sweeper } = inquiry;
  const frequencyHz = Math.round(peak.frequencyHz);
  const request = zoomRequest(context.band, context.amplifier, frequencyHz, watchS);
  const stage = nextStage(inquiry, `Looking closely at ${formatFrequency(frequencyHz)}`, 0.05);
  const taken = await (kind === 'zoom' ? sweeper.capture(request, stage) : sweeper.attenuated(request, stage));
  const { file, capture } = await keepAs(context, kind, taken);
  inquiry.looks.push({ kind, frequencyHz, capture });
  inquiry.kept.push({ kind, frequencyHz, capture: file });
}

/** A zoom; and for a steady peak that this does not settle, an attenuation step and a zoom to see it come back. */
async function lookAtNewPeaks(inquiry: Inquiry): Promise<void> {
  for (const peak of openPeaks(inquiry).slice(0, MOST_PEAKS_A_WATCH)) {
    if (inquiry.looks.some((earlier) => samePeak(earlier, peak))) continue;
    await look(inquiry, 'zoom', peak, QUICK_ZOOM_S);
    if (settle(peak, inquiry) || !zoomReadings(peak, 'zoom', inquiry)[0]?.steady) continue;
    await look(inquiry, 'attenuated', peak, QUICK_ZOOM_S);
    await look(inquiry, 'zoom', peak, QUICK_ZOOM_S);
  }
}

async function watchAgain(inquiry: Inquiry): Promise<void> {
  const { context, sweeper, setting } = inquiry;
  const stage = nextStage(inquiry, `Watching the ${context.band.name} again for peaks that came and went`, 0.6);
  const taken = await sweeper.capture(watchRequest(context.band, context.amplifier, context.rules), {
    ...stage,
    shown: true,
  });
  const { file, capture } = await keepAs(context, 'second-watch', folded(taken, STORED_SWEEPS.secondWatch));
  inquiry.analyses.push(asMeasured(capture, setting.options));
  inquiry.kept.push({ kind: 'second-watch', capture: file });
}

function isElusive(peak: Finding, inquiry: Inquiry): boolean {
  const zooms = zoomReadings(peak, 'zoom', inquiry);
  return zooms.length <= LONG_ZOOMS_A_PEAK && zooms.every(({ shape }) => shape !== 'line');
}

/** A peak that keeps coming back between zooms is waited for; several take turns. */
async function waitForElusivePeaks(inquiry: Inquiry): Promise<void> {
  for (let count = 0; count < MOST_LONG_ZOOMS; count++) {
    const elusive = openPeaks(inquiry).filter((each) => isElusive(each, inquiry));
    const peak = best(elusive, (each) => -zoomReadings(each, 'zoom', inquiry).length);
    if (!peak) return;
    await look(inquiry, 'zoom', peak, inquiry.context.rules.oscillation.watchS);
  }
}

/** A carrier that a short zoom misses may be an oscillation in bursts, so it is watched for the whole time. */
async function lookAtLoudCarriers(inquiry: Inquiry): Promise<void> {
  for (const carrier of loudCarriers(inquiry)) {
    await look(inquiry, 'zoom', carrier, inquiry.context.rules.oscillation.watchS);
  }
}

/** A zoom shows whether an emission is a line, and the attenuation step whether it is the booster's at all. */
async function lookAtEmissions(inquiry: Inquiry, searches: Watched['searches']): Promise<void> {
  for (const emission of doubtfulEmissions(searches, inquiry)) {
    for (const kind of ['zoom', 'attenuated', 'zoom'] as const) await look(inquiry, kind, emission, QUICK_ZOOM_S);
  }
}

/** Gathers what it takes to settle the peaks that the watch leaves unexplained. It decides no verdict. */
export async function followUp(
  context: WatchContext,
  setting: WatchSetting,
  { watch, searches }: Pick<Watched, 'watch' | 'searches'>,
  sweeper: Sweeper,
  stage: Omit<Stage, 'doing'>,
): Promise<WatchEvidence['followUps']> {
  const analyses = [asMeasured(watch, { ...setting.options, searches })];
  const inquiry: Inquiry = {
    context,
    setting,
    watchRbwHz: resolutionOf(watch).rbwHz,
    sweeper,
    stage: { ...stage },
    analyses,
    looks: [],
    kept: [],
  };
  await lookAtEmissions(inquiry, searches);
  await lookAtLoudCarriers(inquiry);
  await lookAtNewPeaks(inquiry);
  // With a comb in sight the band cannot pass, and no peak may be taken for a short call.
  if (!showsComb(inquiry) && openPeaks(inquiry).some((peak) => isElusive(peak, inquiry))) {
    await watchAgain(inquiry);
    await lookAtNewPeaks(inquiry);
    if (!showsComb(inquiry)) await waitForElusivePeaks(inquiry);
  }
  return inquiry.kept;
}
