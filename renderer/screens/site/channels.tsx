import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Workspace } from '../../../main/server/workspace.ts';
import type { Channel, Site } from '../../../src/records/site.ts';
import { contains } from '../../../src/spectrum/capture.ts';
import { FileButton, type Files } from '../../components/button.tsx';
import { Dialog, DialogButton, RemoveButton } from '../../components/dialog.tsx';
import { fieldsOf, NumberField, TextField } from '../../components/fields.tsx';
import { ListEditor } from '../../components/list-editor.tsx';
import { Callout } from '../../components/verdict.tsx';
import { api, call, upload } from '../../state/api.ts';
import { useDrop } from '../../state/drop.ts';
import { editSite } from '../../state/workspace.ts';

const FREQUENCY = { label: 'Frequency', unit: 'MHz', min: 1, max: 10_000 };

/** Adds those that are not listed yet, and says how many they were. */
function addChannels(site: Site, channels: Channel[]): number {
  const fresh = channels.filter(({ frequencyHz }) => !site.channels.some((known) => known.frequencyHz === frequencyHz));
  editSite({ ...site, channels: [...site.channels, ...fresh].toSorted((a, b) => a.frequencyHz - b.frequencyHz) });
  return fresh.length;
}

function AddChannel({ site, onClose }: { site: Site; onClose(): void }): JSX.Element {
  const [channel, setChannel] = useState<Partial<Channel>>({});
  const field = fieldsOf(channel, setChannel);
  return (
    <Dialog
      title="Add a channel"
      action="Add"
      onSubmit={() => addChannels(site, [channel as Channel])}
      onClose={onClose}
    >
      <div class="fields">
        <NumberField {...FREQUENCY} {...field('frequencyHz')} />
        <TextField label="Name" optional {...field('name')} />
      </div>
    </Dialog>
  );
}

export function Channels({ site, rules }: Workspace): JSX.Element {
  const [imported, setImported] = useState<string>();
  async function importList(files: Files): Promise<void> {
    setImported(undefined);
    const listed = await call(api.imports.channels.$post({ json: await upload(files) }));
    setImported(`${files[0].name} lists ${listed.length} channels; ${addChannels(site, listed)} of them are new.`);
  }
  useDrop(importList);
  return (
    <>
      <div class="stack tight">
        <div class="row">
          <h2 class="grow">Channels</h2>
          <FileButton accept=".csv,.tsv,.txt" onFiles={importList}>
            Import a list
          </FileButton>
          <DialogButton icon="add" dialog={(close) => <AddChannel site={site} onClose={close} />}>
            Add a channel
          </DialogButton>
          {site.channels.length > 1 && (
            <RemoveButton
              what="all channels"
              loses="The list is emptied."
              onRemove={() => editSite({ ...site, channels: [] })}
            />
          )}
        </div>
        <p class="muted">
          The agency's downlink and uplink channels. They tell a carrier from an oscillation, and test tones keep clear
          of them. A list is a spreadsheet's CSV with the columns <code>frequency_mhz</code> and <code>name</code>.
        </p>
      </div>
      {imported && <Callout tone="pass">{imported}</Callout>}
      <ListEditor
        noun="channel"
        items={site.channels}
        onChange={(channels) => editSite({ ...site, channels })}
        row={(channel, change, bare) => {
          const field = fieldsOf(channel, change);
          const band = rules.bands.find((candidate) => contains(candidate, channel.frequencyHz));
          return (
            <>
              <NumberField {...FREQUENCY} bare={bare} {...field('frequencyHz')} />
              <TextField label="Name" bare={bare} optional {...field('name')} />
              <span class="row-name muted">{band?.name ?? 'In no band of the rule set'}</span>
            </>
          );
        }}
      />
    </>
  );
}
