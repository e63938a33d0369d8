import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { StepView } from '../../../main/server/jobs/outcome.ts';
import type { StepImport } from '../../../main/server/routes/steps.ts';
import { FileButton, type Files, Segments } from '../../components/button.tsx';
import { Dialog } from '../../components/dialog.tsx';
import { CheckField, fieldsOf, NumberField, TextField } from '../../components/fields.tsx';
import { LOSS, OFFSET, OpenFields } from '../../components/open-fields.tsx';
import { call, upload } from '../../state/api.ts';
import { changeOnServer, siteApi } from '../../state/workspace.ts';

const GAIN_WAYS = [
  ['response', 'A swept response'],
  ['pair', 'Input and output captures'],
] as const;

function Chooser({
  label,
  files,
  onFiles,
}: {
  label: string;
  files?: Files;
  onFiles(files: Files): void;
}): JSX.Element {
  return (
    <fieldset class="field">
      <legend class="plain">{label}</legend>
      <FileButton multiple onFiles={onFiles}>
        <span class="file-name">{files?.[0].name ?? 'Choose a file'}</span>
      </FileButton>
    </fieldset>
  );
}

export function ImportDialog({
  view,
  repeat,
  onClose,
}: {
  view: StepView;
  repeat: boolean;
  onClose(): void;
}): JSX.Element {
  const { step, prompt } = view;
  const [way, setWay] = useState<'response' | 'pair'>('response');
  const [files, setFiles] = useState<Files>();
  const [inputFiles, setInputFiles] = useState<Files>();
  // Only the watch has a loss that is known beforehand. For the others it must be typed, since a guess is a wrong gain.
  const knownDb = { watch: prompt.hookup?.outputPadDb, ambient: 0 }[step.kind as string];
  const [settings, setSettings] = useState<Partial<StepImport>>({ offsetDb: knownDb });
  const field = fieldsOf(settings, setSettings);
  const pair = step.kind === 'gain' && way === 'pair';
  const response = !pair && (step.kind === 'gain' || step.kind === 'isolation');

  // The figures of one kind of file mean something else for the other, and some would stay on unseen.
  function changeWay(chosen: typeof way): void {
    if (chosen === way) return;
    setWay(chosen);
    setSettings({ reason: settings.reason });
  }
  async function send(): Promise<void> {
    if (!files || (pair && !inputFiles)) throw new Error(pair ? 'Choose both captures.' : 'Choose the file first.');
    const input = pair && inputFiles ? await upload(inputFiles) : undefined;
    const json = { ...settings, step, offsetDb: settings.offsetDb as number, input, upload: await upload(files) };
    await changeOnServer((param) => call(siteApi.steps.import.$post({ param, json })));
  }
  return (
    <Dialog title={`Import ${view.title}`} action="Import" onSubmit={send} onClose={onClose}>
      {step.kind === 'gain' && <Segments label="Kind of file" options={GAIN_WAYS} value={way} onChange={changeWay} />}
      <div class="fields" key={way}>
        {pair && <Chooser label="Capture at the input" files={inputFiles} onFiles={setInputFiles} />}
        {pair && (
          <NumberField
            label="Add to the input's levels"
            hint="Loss on the way to the analyzer, less loss on the way to the port"
            {...OFFSET}
            {...field('inputOffsetDb')}
          />
        )}
        <Chooser
          label={pair ? 'Capture at the output' : response ? 'Touchstone or tracking sweep' : 'Trace or IQ recording'}
          files={files}
          onFiles={setFiles}
        />
        <NumberField
          label={response ? 'Pads not calibrated out' : 'Loss before the analyzer'}
          {...LOSS}
          {...field('offsetDb')}
        />
        {response && (
          <NumberField
            label="Source level, if the file is in dBm"
            unit="dBm"
            min={-150}
            max={40}
            optional
            {...field('sourceDbm')}
          />
        )}
        {step.kind === 'watch' && (
          <NumberField
            label="Time watched, if the file does not say"
            unit="s"
            min={0.1}
            max={86_400}
            optional
            {...field('watchedS')}
          />
        )}
      </div>
      {step.kind === 'watch' && (
        <CheckField
          label="Both antennas were connected, and the booster was at its working gain"
          value={settings.loopClosed ?? false}
          onChange={field('loopClosed').onChange}
        />
      )}
      {repeat && <TextField label="Why it is done again" {...field('reason')} />}
      {!response && (
        <details>
          <summary>What the file may not tell</summary>
          <OpenFields value={settings} onChange={setSettings} />
        </details>
      )}
    </Dialog>
  );
}
