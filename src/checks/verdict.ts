export const VERDICTS = ['pass', 'inconclusive', 'fail'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** Why a result is what it is, in an installer's words. */
export interface Remark {
  /** A note does not count toward the verdict. */
  verdict: Verdict | 'note';
  /** What was seen, and against which limit. */
  seen: string;
  /** The clause, or a statement that the limit is bdacheck's own default. */
  clause?: string;
  /** What to do next. */
  next?: string;
}

/** The worst part decides the whole. With no parts nothing was shown, and that is not a pass. */
export function worst(verdicts: Iterable<Verdict | 'note'>): Verdict {
  const all = new Set(verdicts);
  if (all.has('fail')) return 'fail';
  return all.has('inconclusive') || !all.has('pass') ? 'inconclusive' : 'pass';
}

export function remarkText(remark: Remark): string {
  return [remark.seen, remark.clause && `(${remark.clause})`, remark.next].filter(Boolean).join(' ');
}
