import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { DEFAULT_RULES } from '../../../src/rules/built-in.ts';
import { Button, FileButton } from '../../components/button.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { Empty, Page } from '../../components/page.tsx';
import type { Spectra } from '../../plot/spectra.ts';
import { useLive } from '../../plot/use-live.ts';
import { bench } from '../../state/bench.ts';
import { openSite } from '../../state/workspace.ts';
import { FaultsButton } from '../test/faults.tsx';
import { FileSettings } from './file-settings.tsx';
import { LiveDialog } from './live-dialog.tsx';
import { Scope } from './scope.tsx';
import { openCaptureFile, openSource, shown } from './sources.ts';
import { StoredTraceDialog } from './stored-trace-dialog.tsx';

function LiveScope(): JSX.Element {
  // The last picture stays while the holds are cleared, and with it the zoom and the markers.
  const last = useRef<Spectra | null>(null);
  last.current = useLive() ?? last.current;
  const spectra = last.current;
  if (!spectra)
    return <Empty icon="spectrum" title="Waiting for the first sweep" text="The analyzer is being set up." />;
  const rules = openSite.value?.rules ?? DEFAULT_RULES;
  return <Scope live name="Live view" spectra={spectra} rules={rules} unjudged={bench.value?.warnings.at(-1)} />;
}

function SourceButtons({ primary }: { primary?: boolean }): JSX.Element {
  return (
    <>
      <DialogButton
        look={primary ? 'primary' : undefined}
        icon="play"
        dialog={(close) => <LiveDialog onClose={close} />}
      >
        Live view
      </DialogButton>
      <FileButton multiple onFiles={openCaptureFile}>
        Open a file
      </FileButton>
      {openSite.value && (
        <DialogButton icon="history" dialog={(close) => <StoredTraceDialog onClose={close} />}>
          From a record
        </DialogButton>
      )}
    </>
  );
}

function Refused({ title, text }: { title: string; text: string }): JSX.Element {
  const source = shown.value?.source;
  return (
    <Empty icon="inconclusive" title={title} text={text}>
      {source?.from === 'file' && (
        <DialogButton dialog={(close) => <FileSettings source={source} onClose={close} />}>
          Give its settings
        </DialogButton>
      )}
    </Empty>
  );
}

function Body(): JSX.Element {
  const { activity, ending, job, liveSettings } = bench.value ?? {};
  const opened = shown.value;
  if (activity?.kind === 'live') return <LiveScope />;
  if (opened && 'refusal' in opened) return <Refused title="That capture cannot be shown" text={opened.refusal} />;
  if (opened) return <Scope key={opened.capture} {...opened} spectra={opened} />;
  if (job) return <div class="panel grow" />;
  if (ending?.kind === 'live' && !ending.stopped)
    return <Refused title="The live view has stopped" text={ending.message} />;
  return (
    <Empty
      icon="spectrum"
      title="No spectrum yet"
      text="Watch the analyzer live, or drop a saved trace or an IQ recording on this window."
    >
      <SourceButtons primary />
      {ending?.kind === 'live' && liveSettings && (
        <Button onPress={() => openSource({ ...liveSettings, from: 'live' })}>The last live sweeps</Button>
      )}
    </Empty>
  );
}

export function SpectrumScreen(): JSX.Element {
  const { activity, ending } = bench.value ?? {};
  const live = activity?.kind === 'live';
  const filled = live || shown.value !== null || (ending?.kind === 'live' && !ending.stopped);
  const actions = filled && (
    <>
      {live && <FaultsButton />}
      <SourceButtons />
    </>
  );
  return (
    <Page title="Spectrum" actions={actions}>
      <Body />
    </Page>
  );
}
