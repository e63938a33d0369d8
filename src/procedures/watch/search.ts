import { formatSpan } from '../../spectrum/units.ts';
import { type Kept, keepAs, type WatchContext } from './context.ts';
import { searchRequests } from './requests.ts';
import { type Stage, type Sweeper, withinRange } from './sweeper.ts';

/** A rough time for one part of the search, until the analyzer tells its own. */
const PART_S = 3;

export function expectedSearchS({ band, rules }: WatchContext): number {
  return PART_S * searchRequests(band, rules).length;
}

/** Searches for emissions as far as the analyzer reaches, and gives the captures as they were stored. */
export async function searchEmissions(
  context: WatchContext,
  sweeper: Sweeper,
  { from, to }: Pick<Stage, 'from' | 'to'>,
): Promise<Kept[]> {
  const requests = searchRequests(context.band, context.rules).flatMap((request) => {
    const span = withinRange(context.analyzer, request);
    return span ? [{ ...request, ...span }] : [];
  });
  const kept: Kept[] = [];
  for (const [index, request] of requests.entries()) {
    const capture = await sweeper.capture(request, {
      doing: `Searching ${formatSpan(request)} for emissions`,
      from: from + ((to - from) * index) / requests.length,
      to: from + ((to - from) * (index + 1)) / requests.length,
      thenS: PART_S * (requests.length - 1 - index),
    });
    kept.push(await keepAs(context, 'search', capture));
  }
  return kept;
}
