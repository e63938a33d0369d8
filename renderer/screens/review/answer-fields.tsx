import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ChecklistAnswer } from '../../../src/checks/checklist-schema.ts';
import type { Inspection } from '../../../src/records/inspection.ts';
import type { ChecklistItem } from '../../../src/rules/rule-set.ts';
import { Button, FileButton, type Files, Segments } from '../../components/button.tsx';
import { DateField, fieldsOf, NumberField, SelectField, TextField } from '../../components/fields.tsx';
import { call, download, upload } from '../../state/api.ts';
import { editEntries, here, inspectionApi } from '../../state/workspace.ts';

type Word = NonNullable<ChecklistAnswer['answer']>;

interface AnswerProps {
  item: ChecklistItem;
  answer: ChecklistAnswer;
}

function editAnswer({ id }: ChecklistItem, change: (answer: ChecklistAnswer) => ChecklistAnswer): void {
  editEntries(({ checklist }) => ({
    checklist: { ...checklist, answers: { ...checklist.answers, [id]: change(checklist.answers[id] ?? {}) } },
  }));
}

function Battery({ item, answer }: AnswerProps): JSX.Element {
  const [typed, setTyped] = useState<Partial<NonNullable<ChecklistAnswer['battery']>>>(answer.battery ?? {});
  const field = fieldsOf(typed, ({ capacityAh, loadA }) => {
    setTyped({ capacityAh, loadA });
    editAnswer(item, (now) => ({ ...now, battery: capacityAh && loadA ? { capacityAh, loadA } : undefined }));
  });
  const hours = fieldsOf(answer, (changed) => editAnswer(item, () => changed))('number');
  return (
    <div class="fields three">
      <NumberField label="Battery capacity" unit="Ah" min={0} max={100_000} optional {...field('capacityAh')} />
      <NumberField label="Load" unit="A" min={0} max={10_000} optional {...field('loadA')} />
      <NumberField label="Or a generator's or UPS's" unit="hours" min={0} max={10_000} optional {...hours} />
    </div>
  );
}

function Attachments({
  item,
  answer,
  attachments,
}: AnswerProps & { attachments: Inspection['attachments'] }): JSX.Element {
  async function attach(files: Files): Promise<void> {
    for (const chosen of files) {
      const json = { upload: await upload([chosen]), pictureOnly: item.evidence === 'photo' };
      const { file } = await call(inspectionApi.attachments.$post({ param: here(), json }));
      editAnswer(item, (now) => ({ ...now, files: [...new Set([...(now.files ?? []), file])] }));
    }
  }
  const detach = (file: string): void =>
    editAnswer(item, (now) => ({ ...now, files: now.files?.filter((kept) => kept !== file) }));
  return (
    <div class="row bottom">
      <FileButton
        multiple
        accept={`image/png,image/jpeg${item.evidence === 'photo' ? '' : ',application/pdf'}`}
        onFiles={attach}
      >
        Attach the {item.evidence}
      </FileButton>
      {item.evidence === 'certificate' && (
        <DateField
          label="Valid until, if it expires"
          optional
          value={answer.expires}
          onChange={(expires) => editAnswer(item, (now) => ({ ...now, expires }))}
        />
      )}
      {answer.files?.map((file) => {
        const name = attachments.find((attachment) => attachment.file === file)?.name ?? '…';
        return (
          <span key={file} class="attached">
            <Button
              look="quiet"
              onPress={() => download(inspectionApi.attachments.$get({ param: here(), query: { file } }))}
            >
              <span class="file-name">{name}</span>
            </Button>
            <Button look="quiet" icon="close" label={`Remove ${name}`} onPress={() => detach(file)} />
          </span>
        );
      })}
    </div>
  );
}

export function AnswerFields({
  item,
  answer,
  attachments,
}: AnswerProps & { attachments: Inspection['attachments'] }): JSX.Element {
  const field = fieldsOf(answer, (changed) => editAnswer(item, () => changed));
  const withFiles = item.evidence === 'photo' || item.evidence === 'certificate';
  const words: [Word, string][] =
    withFiles || item.evidence === 'confirmation'
      ? [
          ['yes', 'Yes'],
          ['no', 'No'],
        ]
      : [['no', 'Not met']];
  if (item.mayNotApply) words.push(['not-applicable', 'Does not apply']);
  const choices = item.choices?.map(({ id, text }) => [id, text] as const) ?? [];
  return (
    <>
      {item.evidence === 'battery' && <Battery item={item} answer={answer} />}
      {item.evidence === 'choice' && (
        <SelectField
          label="Case"
          bare
          options={[['', 'Choose the case that applies'], ...choices]}
          value={answer.choice ?? ''}
          onChange={(id) => field('choice').onChange(id || undefined)}
        />
      )}
      <div class="row answer">
        {item.evidence === 'number' && (
          <NumberField label="Figure" bare unit={item.unit} min={-1e6} max={1e6} optional {...field('number')} />
        )}
        {item.evidence === 'date' && <DateField label="Date" bare optional {...field('date')} />}
        {/* Pressing the answer that is down takes it back. */}
        <Segments
          label="Answer"
          options={words}
          value={answer.answer}
          onChange={(word) => field('answer').onChange(word === answer.answer ? undefined : word)}
        />
        <div class="grow">
          <TextField label="Note" bare placeholder="Note" optional maxLength={2000} {...field('note')} />
        </div>
      </div>
      {withFiles && <Attachments item={item} answer={answer} attachments={attachments} />}
    </>
  );
}
