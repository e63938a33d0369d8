import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { NAMED_FAULTS } from '../../../instruments/simulator/model/faults.ts';
import type { Site } from '../../../src/records/site.ts';
import { Dialog, DialogButton } from '../../components/dialog.tsx';
import { CheckField, SelectField } from '../../components/fields.tsx';
import { api, call } from '../../state/api.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { openSite } from '../../state/workspace.ts';

function FaultsDialog({ site, onClose }: { site: Site; onClose(): void }): JSX.Element | null {
  const [amplifier, setAmplifier] = useState(site.amplifiers[0]?.id ?? '');
  const [changed, setChanged] = useState(new Map<string, string[]>());
  const before = useAnswer(() => call(api.practice.faults.$get())).value;
  if (!before) return null;
  const on = changed.get(amplifier) ?? new Map(before).get(amplifier) ?? [];
  const flip = (id: string, wanted: boolean): void =>
    setChanged(new Map(changed).set(amplifier, wanted ? [...on, id] : on.filter((other) => other !== id)));
  async function apply(): Promise<void> {
    for (const [id, faults] of changed) await call(api.practice.faults.$put({ json: { amplifier: id, faults } }));
  }
  return (
    <Dialog title="Faults on the simulated bench" action="Apply" onSubmit={apply} onClose={onClose}>
      <SelectField
        label="Amplifier"
        options={site.amplifiers.map(({ id }) => [id, id])}
        value={amplifier}
        onChange={setAmplifier}
      />
      <div class="fields faults">
        {NAMED_FAULTS.map(({ id, label }) => (
          <CheckField key={id} label={label} value={on.includes(id)} onChange={(wanted) => flip(id, wanted)} />
        ))}
      </div>
    </Dialog>
  );
}

/** Shown at the practice site alone. */
export function FaultsButton(): JSX.Element | null {
  const workspace = openSite.value;
  if (!workspace?.practice) return null;
  return (
    <DialogButton icon="inconclusive" dialog={(close) => <FaultsDialog site={workspace.site} onClose={close} />}>
      Faults
    </DialogButton>
  );
}
