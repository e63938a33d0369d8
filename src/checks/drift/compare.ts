import type { RuleSet } from '../../rules/rule-set.ts';
import type { Comparison, Summary } from '../comparison-schema.ts';
import { type Remark, worst } from '../verdict.ts';
import { bandChanges } from './band-changes.ts';
import { judgeDrift } from './gain-drift.ts';
import { underPresentNames } from './renamed.ts';
import { siteChanges } from './site-changes.ts';
import { tracksOf } from './track.ts';

/** Tells what has changed since the site's earlier inspections, which are given oldest first. */
export function compareToHistory(history: Summary[], current: Summary, rules: RuleSet): Comparison {
  // The simulator's figures are no baseline for a real amplifier, and show nothing about one.
  const alike = underPresentNames(
    history.filter(({ simulated }) => simulated === current.simulated),
    current,
  );
  const tracks = tracksOf(alike, current, rules);
  const gains = tracks.map((track) => judgeDrift(track, current, rules));
  const remarks = [
    ...(alike.length < history.length ? [leftOut(current)] : []),
    ...tracks.flatMap((track) => bandChanges(track, rules)),
    ...siteChanges(alike, current, tracks),
  ];
  return {
    verdict: worst([...gains, ...remarks].map(({ verdict }) => verdict)),
    toleranceDb: rules.gain.driftDb,
    gains,
    remarks,
  };
}

function leftOut(current: Summary): Remark {
  const seen = current.simulated
    ? 'This inspection is SIMULATED, so it is not compared with the real ones in its history.'
    : 'The SIMULATED inspections in the history are no baseline for a real one, and are left out.';
  return { verdict: 'note', seen };
}
