import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Step } from '../../../src/records/inspection.ts';
import type { Results } from '../../../src/records/results.ts';
import { dayOf } from '../../components/day.ts';
import { Dialog } from '../../components/dialog.tsx';
import { SelectField } from '../../components/fields.tsx';
import { Callout } from '../../components/verdict.tsx';
import { api, call } from '../../state/api.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { here, outcome, siteApi } from '../../state/workspace.ts';
import { openSource } from './sources.ts';

const UNDER_WAY = '';

async function watchesIn(digest: string): Promise<Step[]> {
  const view = digest === UNDER_WAY ? outcome.peek() : await call(api.records.view.$post({ json: { digest } }));
  const amplifiers: Results['amplifiers'] = view && 'results' in view ? view.results.amplifiers : [];
  return amplifiers.flatMap(({ id, bands }) =>
    bands.filter(({ watch }) => watch).map(({ band }): Step => ({ kind: 'watch', amplifier: id, band })),
  );
}

export function StoredTraceDialog({ onClose }: { onClose(): void }): JSX.Element {
  const [picked, setPicked] = useState<string>();
  const [index, setIndex] = useState('0');
  const records = useAnswer(() => call(siteApi.records.$get({ param: here() }))).value?.archived?.records ?? [];
  const choices = [
    ...(outcome.value ? [[UNDER_WAY, 'The inspection under way'] as const] : []),
    ...records.toReversed().map(({ digest, date, kind }) => [digest, `${dayOf(date)}, ${kind}`] as const),
  ];
  const digest = picked ?? choices[0]?.[0] ?? UNDER_WAY;
  const { value: steps, error } = useAnswer(() => watchesIn(digest), digest);

  async function open(): Promise<void> {
    const step = steps?.[Number(index)] ?? steps?.[0];
    if (!step) throw new Error('There is no trace to open.');
    await openSource(
      digest === UNDER_WAY
        ? { from: 'inspection', siteId: here().id, step }
        : { from: 'record', record: { digest }, step },
    );
  }
  return (
    <Dialog title="Open a trace from a record" action="Open" onSubmit={open} onClose={onClose}>
      <div class="fields">
        <SelectField label="Record" options={choices} value={digest} onChange={setPicked} />
        <SelectField
          label="Watch"
          options={(steps ?? []).map(({ amplifier, band }, at) => [String(at), `${amplifier}, ${band}`])}
          value={index}
          onChange={setIndex}
        />
      </div>
      {(error || steps?.length === 0) && <Callout tone="note">{error ?? 'No band has been watched yet.'}</Callout>}
    </Dialog>
  );
}
