import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { OpenOptions } from '../../../src/formats/open.ts';
import { DEFAULT_RULES } from '../../../src/rules/built-in.ts';
import { Dialog, DialogButton } from '../../components/dialog.tsx';
import { fieldsOf, NumberField, SelectField } from '../../components/fields.tsx';
import { attempt } from '../../state/problem.ts';
import { openSite } from '../../state/workspace.ts';
import { type FileSource, openSource } from './sources.ts';

export const OFFSET = { unit: 'dB', min: -100, max: 150 };

/** What a file may not tell of itself. */
export function OpenFields<T extends OpenOptions>({
  value,
  onChange,
}: {
  value: T;
  onChange(value: NoInfer<T>): void;
}): JSX.Element {
  const field = fieldsOf<OpenOptions>(value, (changed) => onChange({ ...value, ...changed }));
  const fromFile = { optional: true, placeholder: 'from the file' } as const;
  return (
    <div class="fields">
      <NumberField label="RBW" unit="kHz" min={0.001} max={100_000} {...fromFile} {...field('rbwHz')} />
      <NumberField
        label="Power that reads 0 dB, if uncalibrated"
        unit="dBm"
        min={-200}
        max={200}
        optional
        {...field('calibrationDb')}
      />
      <NumberField
        label="IQ sample rate"
        unit="MHz"
        min={0.001}
        max={10_000}
        {...fromFile}
        {...field('sampleRateHz')}
      />
      <NumberField
        label="IQ centre frequency"
        unit="MHz"
        min={0.001}
        max={100_000}
        {...fromFile}
        {...field('centerHz')}
      />
    </div>
  );
}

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
          label="Band"
          options={[['', 'Those that it touches'], ...bands]}
          value={settings.band ?? ''}
          onChange={(id) => field('band').onChange(id || undefined)}
        />
        <NumberField label="Loss from the port to the analyzer" {...OFFSET} {...field('offsetDb')} />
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
