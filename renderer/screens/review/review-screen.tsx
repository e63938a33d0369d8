import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button, Segments } from '../../components/button.tsx';
import { RemoveButton } from '../../components/dialog.tsx';
import { InspectionLabel } from '../../components/inspection-label.tsx';
import { OpenItems } from '../../components/open-items.tsx';
import { Page, Scroll } from '../../components/page.tsx';
import { api, call } from '../../state/api.ts';
import { changeOnServer, type Inspecting, inspectionApi, outcome } from '../../state/workspace.ts';
import { Baselines } from './baselines.tsx';
import { ChecklistForm } from './checklist-form.tsx';
import { SignPanel } from './sign-panel.tsx';

type Part = 'checklist' | 'open' | 'baselines';

export function ReviewScreen(workspace: Inspecting): JSX.Element {
  const [part, setPart] = useState<Part>('checklist');
  const inspection = outcome.value;
  if (!inspection) return <Page title="Review and sign">{null}</Page>;
  const { results } = inspection;
  const parts: [Part, string][] = [
    ['checklist', 'Checklist'],
    ['open', `Still open (${results.open.length})`],
  ];
  if (inspection.kind === 'annual') parts.push(['baselines', 'New baselines']);
  const actions = (
    <>
      {workspace.practice && workspace.entries.floors.length === 0 && (
        <Button onPress={() => changeOnServer(() => call(api.practice.paperwork.$post()))}>
          Fill in sample answers
        </Button>
      )}
      <RemoveButton
        what="this inspection"
        verb="Discard"
        loses="Every measurement, grid and answer in it is deleted. Signed records stay."
        onRemove={() => changeOnServer((param) => call(inspectionApi.$delete({ param })))}
      >
        Discard
      </RemoveButton>
    </>
  );
  return (
    <Page title="Review and sign" status={<InspectionLabel inspection={inspection} />} actions={actions}>
      <div class="grow stack">
        <div>
          <Segments label="Part of the review" options={parts} value={part} onChange={setPart} />
        </div>
        <Scroll key={part} label="Review" class="panel grow stack">
          {part === 'checklist' && <ChecklistForm workspace={workspace} inspection={inspection} />}
          {part === 'open' && <OpenItems {...results} />}
          {part === 'baselines' && <Baselines {...inspection} />}
        </Scroll>
      </div>
      <SignPanel workspace={workspace} inspection={inspection} />
    </Page>
  );
}
