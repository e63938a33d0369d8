/** The value that `share` of the others lie under. Missing values are left out; with none left it is NaN. */
export function quantile(values: ArrayLike<number>, share: number): number {
  // A typed array sorts by value, with NaN last.
  const sorted = new Float64Array(values).sort();
  let count = sorted.length;
  while (count > 0 && Number.isNaN(sorted[count - 1])) count--;
  if (count === 0) return Number.NaN;
  const at = share * (count - 1);
  const below = sorted[Math.floor(at)] as number;
  const above = sorted[Math.ceil(at)] as number;
  return below === above ? below : below + (above - below) * (at % 1);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The greatest value that is not missing; -Infinity if there is none. */
export function highest(values: ArrayLike<number>): number {
  let top = -Infinity;
  for (let i = 0; i < values.length; i++) if ((values[i] as number) > top) top = values[i] as number;
  return top;
}

/** The item with the greatest score, the first of equals. */
export function best<T>(items: Iterable<T>, score: (item: T) => number): T | undefined {
  let winner: T | undefined;
  let top = -Infinity;
  for (const item of items) {
    const value = score(item);
    if (value > top) [winner, top] = [item, value];
  }
  return winner;
}

/** Neighbouring points of a trace, both ends included. */
export interface Run {
  from: number;
  to: number;
}

/** The stretches of the indices under `count` at which `holds` is true. */
export function runsOf(count: number, holds: (index: number) => boolean): Run[] {
  const runs: Run[] = [];
  for (let i = 0; i < count; i++) {
    if (!holds(i)) continue;
    const last = runs.at(-1);
    if (last?.to === i - 1) last.to = i;
    else runs.push({ from: i, to: i });
  }
  return runs;
}

/** The values within `reach` places of `index`, as far as there are any. */
export function around(values: Float64Array, index: number, reach: number): Float64Array {
  return values.subarray(Math.max(0, index - reach), index + reach + 1);
}
