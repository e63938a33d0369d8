import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DEFAULT_RULES } from '../../../src/rules/built-in.ts';
import { SETTING_NAMES } from '../../components/app-words.ts';
import { Dialog, DialogButton } from '../../components/dialog.tsx';
import { fieldsOf, NumberField, SelectField } from '../../components/fields.tsx';
import { LOSS, OpenFields } from '../../components/open-fields.tsx';
import { attempt } from '../../state/problem.ts';
import { openSite } from '../../state/workspace.ts';
import { type FileSource, openSource } from './sources.ts';

export function FileSettings({ source, onClose }: { source: FileSource; onClose(): void }): JSX.Element {
  const [settings, setSettings] = useState(source);
  const field = fieldsOf(settings, setSettings);
  const bands = (openSite.value?.rules ?? DEFAULT_RULES).bands.map(({ id, name }) => [id, name] as const);
  // The dialog closes at once, so that a long recording can be stopped.
  const apply = (): void => void attempt(() => openSource({ ...settings, siteId: openSite.value?.site.id }));
  return (
    <Dialog title={`Settings for ${source.upload.name}`} action="Analyze again" onSubmit={apply} onClose={onClose}>
      <div class="fields">
        <SelectField
          label={SETTING_NAMES['--band']}
          options={[['', 'Those that it touches'], ...bands]}
          value={settings.band ?? ''}
          onChange={(id) => field('band').onChange(id || undefined)}
        />
        <NumberField label="Loss from the port to the analyzer" {...LOSS} {...field('offsetDb')} />
      </div>
      <OpenFields value={settings} onChange={setSettings} />
    </Dialog>
  );
}

/** A file does not tell what lay between the port and the analyzer, and a verdict on emissions stands or falls by that. */
export function FileOffset({ source }: { source: FileSource }): JSX.Element {
  return (
    <div class="row">
      <p class="grow small">
        {source.offsetDb === 0
          ? 'Judged as if no coupler or pad lay before the analyzer.'
          : `Judged with ${source.offsetDb} dB of loss before the analyzer.`}
      </p>
      <DialogButton dialog={(close) => <FileSettings source={source} onClose={close} />}>Settings</DialogButton>
    </div>
  );
}
