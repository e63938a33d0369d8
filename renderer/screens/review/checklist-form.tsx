import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Outcome } from '../../../main/server/jobs/outcome.ts';
import type { Checklist } from '../../../src/checks/checklist-schema.ts';
import { isAccepted, shortFloors } from '../../../src/checks/coverage/share.ts';
import type { RuleSet } from '../../../src/rules/rule-set.ts';
import { Button } from '../../components/button.tsx';
import { DateField, fieldsOf, TextField } from '../../components/fields.tsx';
import { Mark } from '../../components/verdict.tsx';
import { go } from '../../state/route.ts';
import { editEntries, type Inspecting } from '../../state/workspace.ts';
import { AnswerFields } from './answer-fields.tsx';

type Acceptance = Checklist['shareAcceptance'];

interface ShareAcceptanceProps {
  share: NonNullable<RuleSet['coverage']['signalShare']>;
  /** The floors that miss it. */
  floors: string[];
  checklist: Checklist;
}

function ShareAcceptance({ share, floors, checklist }: ShareAcceptanceProps): JSX.Element {
  const accepted = checklist.shareAcceptance;
  const owed = floors.filter((floor) => !isAccepted(checklist, floor));
  // It counts only with both a name and a date, so the parts wait here until then.
  const [typed, setTyped] = useState<Partial<NonNullable<Acceptance>>>(accepted ?? {});
  function save({ by, date, note }: typeof typed): void {
    setTyped({ by, date, note });
    const shareAcceptance = by?.trim() && date ? { by, date, note, floors } : undefined;
    editEntries((entries) => ({ checklist: { ...entries.checklist, shareAcceptance } }));
  }
  const field = fieldsOf(typed, save);
  return (
    <fieldset class="item remark" aria-label="The authority's acceptance">
      <Mark tone={owed.length === 0 ? 'pass' : 'inconclusive'} />
      <div class="grow stack">
        <p class="asked">
          The authority accepts that fewer than {share.percent} % of the areas have enough signal on:{' '}
          {floors.join(', ')} <span class="clause">({share.clause})</span>
        </p>
        <div class="fields three">
          <TextField label="Accepted by" optional {...field('by')} />
          <DateField label="Accepted on" optional {...field('date')} />
          <TextField label="Reference" optional {...field('note')} />
        </div>
        {!accepted && <p class="muted small">It counts once it has both a name and a date.</p>}
        {accepted && owed.length > 0 && (
          <div class="row">
            <Button onPress={() => save(typed)}>It also covers {owed.join(', ')}</Button>
          </div>
        )}
      </div>
    </fieldset>
  );
}

/** The section under Site that answers an item which the rule set does not list. */
function sectionFor(itemId: string): string {
  if (itemId.startsWith('site:calibration')) return 'instruments';
  return itemId === 'site:licence' ? 'people' : 'amplifiers';
}

export function ChecklistForm({ workspace, inspection }: { workspace: Inspecting; inspection: Outcome }): JSX.Element {
  const { rules, entries } = workspace;
  const { checklist, coverage } = inspection.results;
  const share = rules.coverage.signalShare;
  const short = shortFloors(coverage);
  return (
    <>
      {share && short.length > 0 && <ShareAcceptance share={share} floors={short} checklist={entries.checklist} />}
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
                {text} <span class="clause">({clause})</span>
              </p>
              {item && <AnswerFields item={item} answer={answer ?? {}} attachments={inspection.attachments} />}
              {!untouched && (
                <p class="muted small">
                  {remark.seen} {remark.next}
                </p>
              )}
            </div>
            {!item && remark.verdict !== 'pass' && (
              <Button onPress={() => go('site', { part: sectionFor(id) })}>Go to Site</Button>
            )}
          </fieldset>
        );
      })}
    </>
  );
}
