import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Outcome } from '../../../main/server/jobs/outcome.ts';

import type { Checklist } from '../../../src/checks/checklist-schema.ts';
import { Button } from '../../components/button.tsx';
import { DateField, fieldsOf, TextField } from '../../components/fields.tsx';
import { Mark } from '../../components/verdict.tsx';
import { go } from '../../state/route.ts';
import { editEntries, type Inspecting } from '../../state/workspace.ts';
import { AnswerFields } from './answer-fields.tsx';

type Acceptance = Checklist['shareAcceptance'];

function ShareAcceptance({ percent, accepted }: { percent: number; accepted: Acceptance }): JSX.Element {
  // It counts only with both a name and a date, so the parts wait here until then.
  const [typed, setTyped] = useState<Partial<NonNullable<Acceptance>>>(accepted ?? {});
  const field = fieldsOf(typed, ({ by, date, note }) => {
    setTyped({ by, date, note });
    const shareAcceptance = by?.trim() && date ? { by, date, note } : undefined;
    editEntries(({ checklist }) => ({ checklist: { ...checklist, shareAcceptance } }));
  });
  return (
    <div class="item stack">
      <p>
        A floor has enough signal in fewer than {percent} % of its areas. If the authority accepts that, record it here.
      </p>
      <div class="fields three">
        <TextField label="Accepted by" optional {...field('by')} />
        <DateField label="Accepted on" optional {...field('date')} />
        <TextField label="Reference" optional {...field('note')} />
      </div>
    </div>
  );
}

export function ChecklistForm({ workspace, inspection }: { workspace: Inspecting; inspection: Outcome }): JSX.Element {
  const { rules, entries } = workspace;
  const { checklist, coverage } = inspection.results;

  const share = rules.coverage.signalShare;
  return (
    <>
      {share && coverage.floors.some((floor) => floor.signalShareMet === false) && (
        <ShareAcceptance percent={share.percent} accepted={entries.checklist.shareAcceptance} />
      )}
      {checklist.items.map(({ id, clause, text, remark }) => {
        // An item that is no question is answered by the site's own data.
        const item = inspection.questions.find((candidate) => candidate.id === id);
        const answer = entries.checklist.answers[id];
        const untouched = item && !answer;
        return (
          <fieldset key={id} class="item remark" aria-label={text}>
            <Mark tone={untouched && remark.verdict !== 'pass' ? 'pending' : remark.verdict} />
            <div class="grow stack">
              <p class="asked">
                {text} <span class="muted small">({clause})</span>
              </p>
              {item && <AnswerFields item={item} answer={answer ?? {}} attachments={inspection.attachments} />}
              {!untouched && (
                <p class="muted small">
                  {remark.seen} {remark.next}
                </p>
              )}
            </div>
            {!item && remark.verdict !== 'pass' && <Button onPress={() => go('site')}>Go to Site</Button>}
          </fieldset>
        );
      })}
    </>
  );
}
