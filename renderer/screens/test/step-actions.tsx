import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { StepView } from '../../../main/server/jobs/outcome.ts';
import type { StepEntry } from '../../../main/server/routes/steps.ts';
import type { Step } from '../../../src/records/inspection.ts';
import { formatFrequency } from '../../../src/spectrum/units.ts';
import { Button, Segments } from '../../components/button.tsx';
import { Dialog, DialogButton } from '../../components/dialog.tsx';
import { NumberField, TextField } from '../../components/fields.tsx';
import { ReasonDialog } from '../../components/reason-dialog.tsx';
import { call } from '../../state/api.ts';
import { bench, leaveLiveView } from '../../state/bench.ts';
import { changeOnServer, siteApi } from '../../state/workspace.ts';
import { ImportDialog } from './import-dialog.tsx';

export async function runSteps(steps: Step[], reason?: string): Promise<unknown> {
  await leaveLiveView();
  return changeOnServer((param) => call(siteApi.steps.run.$post({ param, json: { steps, reason } })));
}

function enter(json: StepEntry): Promise<unknown> {
  return changeOnServer((param) => call(siteApi.steps.enter.$post({ param, json })));
}

export function IdentifyDialog({
  step,
  frequencyHz,
  onClose,
}: {
  step: Step;
  frequencyHz: number;
  onClose(): void;
}): JSX.Element {
  return (
    <ReasonDialog
      title={`The signal at ${formatFrequency(frequencyHz)}`}
      text="Your answer goes in the record and the report as your own statement, beside what was measured."
      label="What it is, and how you know"
      action="Save"
      onSubmit={(reason) => enter({ how: 'identify', step, frequencyHz, reason })}
      onClose={onClose}
    />
  );
}

function TypeDialog({ view: { step, title }, onClose }: { view: StepView; onClose(): void }): JSX.Element {
  const [valueDb, setValueDb] = useState<number>();
  const [reason, setReason] = useState('');
  return (
    <Dialog
      title={title}
      action="Save"
      onSubmit={() => enter({ how: 'type', step, valueDb: valueDb as number, reason })}
      onClose={onClose}
    >
      <p>The record and the report mark it as typed in.</p>
      <div class="fields three">
        <NumberField
          label={step.kind === 'gain' ? 'Gain' : 'Isolation'}
          unit="dB"
          min={0}
          max={180}
          value={valueDb}
          onChange={setValueDb}
        />
        <TextField label="How it was measured" wide value={reason} onChange={setReason} />
      </div>
    </Dialog>
  );
}

const HEARD = [
  ['yes', 'Heard both ways'],
  ['no', 'Not heard'],
] as const;

function TalkDialog({ view, repeat, onClose }: { view: StepView; repeat: boolean; onClose(): void }): JSX.Element {
  const [heard, setHeard] = useState<'yes' | 'no'>();
  const [reason, setReason] = useState<string>();
  function save(): Promise<unknown> {
    if (!heard) throw new Error('Say whether the radio was heard.');
    return enter({ how: 'talk', step: view.step, passed: heard === 'yes', reason });
  }
  return (
    <Dialog title={view.title} action="Save" onSubmit={save} onClose={onClose}>
      <p>With the booster in service, call the agency from a portable radio in the area that it serves.</p>
      <Segments label="Outcome" options={HEARD} value={heard} onChange={setHeard} />
      {repeat && <TextField label="Why it is done again" value={reason} onChange={setReason} />}
    </Dialog>
  );
}

export function StepActions({ view }: { view: StepView }): JSX.Element {
  const { step, title } = view;
  const hasResult = Boolean(view.attempt?.evidence) && !view.outdated;
  const busy = bench.value?.activity?.kind === 'test';
  const repeat = (close: () => void): JSX.Element => (
    <ReasonDialog
      title={`Repeat ${title}`}
      text="The record keeps every try, and the last one counts."
      label="Why it is done again"
      action="Repeat"
      onSubmit={(reason) => runSteps([step], reason)}
      onClose={close}
    />
  );
  const skip = (close: () => void): JSX.Element => (
    <ReasonDialog
      title={`Skip ${title}`}
      text={
        view.required
          ? 'This step is required, so the inspection cannot pass without it.'
          : 'The report lists it as not done.'
      }
      label="Why it is skipped"
      action="Skip"
      onSubmit={(reason) => enter({ how: 'skip', step, reason })}
      onClose={close}
    />
  );
  return (
    <>
      {hasResult && step.kind !== 'reference' ? (
        <DialogButton icon="play" disabled={busy} dialog={repeat}>
          Repeat
        </DialogButton>
      ) : (
        <Button icon="play" disabled={busy} onPress={() => runSteps([step])}>
          {hasResult ? 'Repeat' : 'Run this step'}
        </Button>
      )}
      {(step.kind === 'gain' || step.kind === 'isolation') && (
        <DialogButton dialog={(close) => <TypeDialog view={view} onClose={close} />}>Type in</DialogButton>
      )}
      {step.kind === 'talk-test' && (
        <DialogButton dialog={(close) => <TalkDialog view={view} repeat={hasResult} onClose={close} />}>
          Type in
        </DialogButton>
      )}
      {step.kind !== 'reference' && step.kind !== 'talk-test' && (
        <DialogButton dialog={(close) => <ImportDialog view={view} repeat={hasResult} onClose={close} />}>
          Import
        </DialogButton>
      )}
      {!hasResult && <DialogButton dialog={skip}>Skip</DialogButton>}
    </>
  );
}
