import type { ComponentChildren, JSX } from 'preact';
import type { Remark, Verdict } from '../../src/checks/verdict.ts';
import { inAppWords } from './app-words.ts';
import { Icon } from './icon.tsx';

export type Tone = Verdict | 'note' | 'pending';

export const TONE_WORDS: Record<Tone, string> = {
  pass: 'Pass',
  fail: 'Fail',
  inconclusive: 'Inconclusive',
  note: 'Note',
  pending: 'To do',
};

/** The verdict's shape alone, where there is no room for its word. */
export function Mark({ tone }: { tone: Tone }): JSX.Element {
  return (
    <span class="mark" data-tone={tone} role="img" aria-label={TONE_WORDS[tone]}>
      <Icon name={tone} />
    </span>
  );
}

export function Badge({ tone, children }: { tone: Tone; children?: ComponentChildren }): JSX.Element {
  return (
    <span class="badge" data-tone={tone}>
      <Icon name={tone} />
      {children ?? TONE_WORDS[tone]}
    </span>
  );
}

export function Callout({ tone, children }: { tone: Tone; children: ComponentChildren }): JSX.Element {
  return (
    <div class="callout" data-tone={tone} role={tone === 'fail' ? 'alert' : undefined}>
      <span class="mark">
        <Icon name={tone} />
      </span>
      <div class="grow">{children}</div>
    </div>
  );
}

export function Remarks({ remarks }: { remarks: (Remark & { where?: string })[] }): JSX.Element | null {
  if (remarks.length === 0) return null;
  return (
    <ul class="list stack">
      {remarks.map((remark, index) => (
        <li class="remark" key={index}>
          <Mark tone={remark.verdict} />
          <div class="grow">
            {remark.where && <strong>{remark.where}: </strong>}
            {inAppWords(remark.seen)} {remark.clause && <span class="clause">({remark.clause})</span>}
            {remark.next && (
              <p>
                <strong>Next:</strong> {inAppWords(remark.next)}
              </p>
            )}
          </div>
        </li>
      ))}
    </ul>
  );
}
