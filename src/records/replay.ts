import type { Verdict } from '../checks/verdict.ts';
import { evaluate } from './evaluate.ts';
import { type Difference, differences } from './replay-differences.ts';
import type { OpenedRecord } from './seal/open.ts';

export interface Replay {
  /** The checks, run again, reach every stored verdict and figure. */
  matches: boolean;
  storedVerdict: Verdict;
  replayedVerdict: Verdict;
  /** Those of substance first, then those of wording alone. */
  differences: Difference[];
}

/** Runs every check again on the record's own captures, under the rule set that the record holds. */
export function replayRecord({ record, files }: Pick<OpenedRecord, 'record' | 'files'>): Replay {
  const replayed = evaluate(record, files);
  // Through JSON, as the stored results went.
  const found = differences(record.results, JSON.parse(JSON.stringify(replayed)));
  return {
    matches: found.every(({ wording }) => wording),
    storedVerdict: record.results.verdict,
    replayedVerdict: replayed.verdict,
    differences: found.sort((a, b) => Number(a.wording) - Number(b.wording)),
  };
}
