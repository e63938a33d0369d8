/** One place where the checks, run again, say something else than the record. */
export interface Difference {
  /** Such as `amplifiers > BDA-1 > bands > 800-dl > gain > gainDb`. */
  where: string;
  stored: unknown;
  replayed: unknown;
  /** True if only the explanation differs, as it may in a later version. That is no mismatch. */
  wording: boolean;
}

type Fields = Record<string, unknown>;

/** Text for people. Every verdict and figure behind it has a field of its own. */
const WORDING = ['seen', 'next', 'clause', 'reason', 'why', 'text', 'where', 'name'];
const REMARK_LISTS = ['remarks', 'open', 'notes'];

/** Machines differ in the last bit of a logarithm, which can tip a rounded figure by one step of its last digit. */
const ROUNDING_STEP = 0.01;
const ROUNDING_STEP_HZ = 1;
const FLOAT_SLACK = 1e-9;

const isFields = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

/** Both sides are plain JSON. */
export function differences(stored: unknown, replayed: unknown, path: string[] = []): Difference[] {
  const field = path.at(-1) ?? '';
  const differ = (wording: boolean, was = stored, is = replayed): Difference[] => [
    { where: path.join(' > '), stored: was ?? null, replayed: is ?? null, wording },
  ];

  if (Array.isArray(stored) && Array.isArray(replayed)) {
    if (REMARK_LISTS.includes(field)) {
      if (JSON.stringify(sayings(stored)) === JSON.stringify(sayings(replayed))) return [];
      return differ(faultsIn(stored) === faultsIn(replayed), sayings(stored), sayings(replayed));
    }
    if (stored.length !== replayed.length) return differ(false, `${stored.length} listed`, `${replayed.length} listed`);
    return stored.flatMap((item, at) => differences(item, replayed[at], [...path, labelOf(item, at)]));
  }
  if (isFields(stored) && isFields(replayed)) {
    const keys = new Set([...Object.keys(stored), ...Object.keys(replayed)]);
    return [...keys].flatMap((key) => {
      const found = differences(stored[key], replayed[key], [...path, key]);
      // A field that the record lacks is one that a later version added.
      const explains = WORDING.includes(key) || !(key in stored);
      return explains ? found.map((difference) => ({ ...difference, wording: true })) : found;
    });
  }
  if (typeof stored === 'number' && typeof replayed === 'number') {
    const step = field.endsWith('Hz') ? ROUNDING_STEP_HZ : ROUNDING_STEP;
    return Math.abs(stored - replayed) <= step + FLOAT_SLACK ? [] : differ(false);
  }
  return stored === replayed ? [] : differ(false);
}

function sayings(remarks: Fields[]): string[] {
  return remarks.map(({ verdict, where, seen, clause, next }) =>
    [`${verdict}:`, where, seen, clause, next].filter(Boolean).join(' '),
  );
}

/** A later version may split, join or reword remarks, but not change what they come to. */
function faultsIn(remarks: Fields[]): string {
  return ['fail', 'inconclusive'].filter((fault) => remarks.some(({ verdict }) => verdict === fault)).join();
}

function labelOf(item: unknown, at: number): string {
  const names = isFields(item) ? [item.amplifier, item.id ?? item.band ?? item.name] : [];
  return names.filter((name) => typeof name === 'string').join(', ') || String(at + 1);
}
