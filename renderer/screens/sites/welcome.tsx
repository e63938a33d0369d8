import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Site } from '../../../src/records/site.ts';
import { Button, FileButton } from '../../components/button.tsx';
import { Dialog, DialogButton } from '../../components/dialog.tsx';
import { fieldsOf, TextField } from '../../components/fields.tsx';
import { Icon } from '../../components/icon.tsx';
import { api, call } from '../../state/api.ts';
import { go } from '../../state/route.ts';
import { inspectionApi, siteApi } from '../../state/workspace.ts';
import { openRecordFile } from '../history/chosen-record.ts';

export async function openPractice(): Promise<void> {
  const param = await call(api.practice.$post());
  const { entries } = await call(siteApi.$get({ param }));
  if (!entries) await call(inspectionApi.$post({ param, json: {} }));
  go('test', { siteId: param.id });
}

function NewSite({ onClose }: { onClose(): void }): JSX.Element {
  const [building, setBuilding] = useState<Site['building']>({ name: '' });
  const field = fieldsOf(building, setBuilding);
  const create = async (): Promise<void> =>
    go('site', { siteId: (await call(api.sites.$post({ json: building }))).id });
  return (
    <Dialog title="New site" action="Create" onSubmit={create} onClose={onClose}>
      <TextField label="Building's name" {...field('name')} />
      <TextField label="Address" optional {...field('address')} />
      <p class="muted">
        If the building was tested with bdacheck before, open its last record in place of this, so that the years can be
        compared.
      </p>
    </Dialog>
  );
}

export function NewSiteButton({ quiet }: { quiet?: boolean }): JSX.Element {
  return (
    <DialogButton look={quiet ? undefined : 'primary'} icon="add" dialog={(close) => <NewSite onClose={close} />}>
      New site
    </DialogButton>
  );
}

export function Welcome(): JSX.Element {
  return (
    <div class="welcome">
      <div class="stack tight">
        <h2>Test a building's signal boosters</h2>
        <p class="muted">
          Oscillation, emissions, gain and coverage, in a signed record that next year's test is held against.
        </p>
      </div>
      <div class="fields three">
        <section class="panel stack">
          <Icon name="spectrum" />
          <h3>Try it first</h3>
          <p>A building on a simulated bench, with faults that you can switch on. It needs no instrument.</p>
          <Button look="primary" icon="play" onPress={openPractice}>
            Open the practice site
          </Button>
        </section>
        <section class="panel stack">
          <Icon name="sites" />
          <h3>Acceptance test</h3>
          <p>Describe the building, its amplifiers and your instruments. Its gains become the baseline.</p>
          <NewSiteButton quiet />
        </section>
        <section class="panel stack">
          <Icon name="history" />
          <h3>Annual test</h3>
          <p>Last year's record is all that you need. Open it, or drop it on this window.</p>
          <FileButton accept=".zip" onFiles={openRecordFile}>
            Open a record
          </FileButton>
        </section>
      </div>
    </div>
  );
}
