/** Quantiles are taken by the thousand, so they share one buffer. */
let scratch = new Float64Array(1024);

/** The value that `share` of the others lie under. Missing values are left out; with none left it is NaN. */
export function quantile(values: ArrayLike<number>, share: number): number {
  if (scratch.length < values.length) scratch = new Float64Array(2 * values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) scratch[count++] = values[i] as number;
  if (count === 0) return Number.NaN;
  const at = share * (count - 1);
  const rank = Math.floor(at);
  const below = select(scratch, count, rank);
  if (at === rank) return below;
  let above = Infinity;
  for (let i = rank + 1; i < count; i++) above = Math.min(above, scratch[i] as number);
  return below === above || below === -Infinity ? below : below + (above - below) * (at - rank);
}

/** Hoare's selection: puts the value of this rank in its place, with none greater before it and none less after it. */
function select(values: Float64Array, count: number, rank: number): number {
  let low = 0;
  let high = count - 1;
  while (low < high) {
    const pivot = values[rank] as number;
    let left = low;
    let right = high;
    while (left <= right) {
      while ((values[left] as number) < pivot) left++;
      while ((values[right] as number) > pivot) right--;
      if (left > right) break;
      const moved = values[left] as number;
      values[left++] = values[right] as number;
      values[right--] = moved;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank] as number;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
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
    if (!(value > top)) continue;
    winner = item;
    top = value;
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
