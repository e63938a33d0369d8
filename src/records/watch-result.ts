import type { Analysis } from '../checks/analysis-schema.ts';
import { judgeWatch } from '../checks/watch/judge-watch.ts';
import type { Watched, WatchSetting } from '../checks/watch/watched.ts';
import type { Statement, WatchEvidence } from '../checks/watch-schema.ts';
import { BdacheckError } from '../errors.ts';
import type { Band, RuleSet } from '../rules/rule-set.ts';
import type { Capture } from '../spectrum/capture.ts';
import { type Amplifier, outputPort, type Site } from './site.ts';

/** One band of one amplifier. */
export interface WatchSubject {
  site: Pick<Site, 'channels'>;
  rules: RuleSet;
  amplifier: Amplifier;
  band: Band;
  ambient?: Capture;
}

/** A watch that was made by hand and saved as a file. `watchedS` stands in where the file does not tell the time. */
interface ImportedWatch {
  type: 'capture';
  capture: string;
  offsetDb: number;
  watchedS?: number;
}

interface WatchInput extends WatchSubject {
  evidence: WatchEvidence | ImportedWatch;
  statements?: readonly Statement[];
  captureOf(file: string): Capture;
}

export function watchSetting(
  { site, rules, amplifier, band, ambient }: WatchSubject,
  offsetDb: number,
  loop?: 'closed' | 'open',
): WatchSetting {
  const planned = amplifier.bands.find((each) => each.band === band.id);
  if (!planned) throw new BdacheckError('usage', `${amplifier.id} does not have the band ${band.id}.`);
  const passedBands = rules.bands
    .filter(({ id, link }) => link === band.link && amplifier.bands.some((each) => each.band === id))
    .map(({ id }) => id);
  return {
    band,
    setGainDb: planned.setGainDb,
    outputPowerDbm: planned.outputPowerDbm,
    delayUs: amplifier.delayUs,
    options: {
      rules,
      bands: [band.id],
      passedBands,
      offsetDb,
      channelsHz: site.channels.map((channel) => channel.frequencyHz),
      ambient,
      boosterClass: amplifier.class,
      antenna: outputPort(amplifier, band.link).antenna,
      loop,
    },
  };
}

function watchedOf({ evidence, captureOf }: WatchInput): Watched {
  if (evidence.type === 'capture') {
    const capture = captureOf(evidence.capture);
    return { watch: { ...capture, watchedS: capture.watchedS ?? evidence.watchedS }, looks: [], searches: [] };
  }
  const second = evidence.followUps.find(({ kind }) => kind === 'second-watch');
  return {
    watch: captureOf(evidence.watch),
    secondWatch: second && captureOf(second.capture),
    looks: evidence.followUps.flatMap(({ kind, frequencyHz, capture }) =>
      kind === 'second-watch' || frequencyHz === undefined ? [] : [{ kind, frequencyHz, capture: captureOf(capture) }],
    ),
    searches: evidence.searches.map((file) => captureOf(file)),
  };
}

/** The verdict on one band's watch, from stored captures alone. */
export function watchResult(input: WatchInput): Analysis {
  const { evidence } = input;
  const loop = evidence.type === 'watch' ? (evidence.loopClosed ? 'closed' : 'open') : undefined;
  return judgeWatch(watchedOf(input), watchSetting(input, evidence.offsetDb, loop), input.statements);
}
