import type { JSX } from 'preact';
import type { Outcome } from '../../../main/server/jobs/outcome.ts';
import type { Verdict } from '../../../src/checks/verdict.ts';
import { Button } from '../../components/button.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { Scroll } from '../../components/page.tsx';
import { Badge, Callout, Mark, TONE_WORDS } from '../../components/verdict.tsx';
import { call, download } from '../../state/api.ts';
import { bench } from '../../state/bench.ts';
import { go } from '../../state/route.ts';
import { allSaved } from '../../state/saving.ts';
import { here, type Inspecting, inspectionApi, loadWorkspace } from '../../state/workspace.ts';
import { PassphraseDialog } from '../keys/passphrase-dialog.tsx';

async function sign(passphrase: string, keyName?: string): Promise<void> {
  const param = here();
  await allSaved();
  const { digest } = await call(inspectionApi.seal.$post({ param, json: { passphrase, keyName } }));
  await loadWorkspace(param.id);
  go('history', { part: digest });
}

async function preview(): Promise<void> {
  await allSaved();
  await download(inspectionApi.report.$get({ param: here() }));
}

export function SignPanel({ workspace, inspection }: { workspace: Inspecting; inspection: Outcome }): JSX.Element {
  const { verdict, open, amplifiers, coverage, checklist, comparison } = inspection.results;
  const parts: [string, Verdict | undefined][] = [
    ...amplifiers.map(({ id, verdict: own }): [string, Verdict] => [id, own]),
    ['Drift since the baseline', comparison?.verdict],
    ['Coverage', coverage.verdict],
    ['Checklist', checklist.verdict],
  ];
  const meaning =
    open.length === 0
      ? `Nothing is open, so the report states compliance with ${workspace.rules.code}.`
      : `${open.length === 1 ? '1 item is' : `${open.length} items are`} open. The report lists what is open, and does not state compliance.`;
  const offAir = bench.value?.outOfService.filter(({ siteId }) => siteId === workspace.site.id) ?? [];
  const dialog = (close: () => void): JSX.Element => (
    <PassphraseDialog title="Sign the record" action="Sign" onSubmit={sign} onClose={close}>
      <Callout tone={verdict}>
        <strong>{TONE_WORDS[verdict]}.</strong> {meaning} A signed record cannot be changed.
      </Callout>
      {offAir.map(({ amplifier }) => (
        <Callout key={amplifier} tone="fail">
          The record will say that {amplifier} was left OUT OF SERVICE, and the app will no longer remind you.
          <label class="check">
            <input type="checkbox" required />
            It stays off the air, and the authority knows
          </label>
        </Callout>
      ))}
    </PassphraseDialog>
  );
  return (
    <section class="panel side stack" aria-label="Verdict">
      <h3>As it stands</h3>
      <p class="readout row" role="status">
        <Mark tone={verdict} />
        {TONE_WORDS[verdict]}
      </p>
      <p>{meaning}</p>
      {inspection.correction && <p class="muted">It corrects the last record: {inspection.correction.reason}</p>}
      <Scroll label="Verdicts of the parts" class="grow parts">
        {parts.map(
          ([name, own]) =>
            own && (
              <p key={name} class="row">
                <span class="grow">{name}</span>
                <Badge tone={own} />
              </p>
            ),
        )}
      </Scroll>
      <Button icon="save" onPress={preview}>
        Draft report (PDF)
      </Button>
      <DialogButton look="primary" icon="key" dialog={dialog}>
        Sign the record
      </DialogButton>
    </section>
  );
}
