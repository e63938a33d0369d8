import type { JSX } from 'preact';
import type { Outcome } from '../../../main/server/jobs/outcome.ts';
import { Button } from '../../components/button.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { ReasonDialog } from '../../components/reason-dialog.tsx';
import { call } from '../../state/api.ts';
import { changeOnServer, inspectionApi } from '../../state/workspace.ts';

function setBaseline(amplifier: string, reason: string | null): Promise<unknown> {
  return changeOnServer((param) => call(inspectionApi.baseline.$put({ param, json: { amplifier, reason } })));
}

export function Baselines({ amplifiersKnown, newBaselines }: Outcome): JSX.Element {
  return (
    <>
      <p class="muted">
        Where an amplifier's gain was changed on purpose, or it was added, replaced or taken out, say why. Later years
        are then held against this year's gains. Enter a new setting in the site first: a gain that has only drifted
        still fails.
      </p>
      {amplifiersKnown.map((amplifier) => {
        const reason = newBaselines.find((baseline) => baseline.amplifier === amplifier)?.reason;
        const dialog = (close: () => void): JSX.Element => (
          <ReasonDialog
            title={`A new baseline for ${amplifier}`}
            text="The record and the report give your reason, under your signature."
            label="What was changed, and why"
            action="Save"
            onSubmit={(why) => setBaseline(amplifier, why)}
            onClose={close}
          />
        );
        return (
          <div key={amplifier} class="row item">
            <strong>{amplifier}</strong>
            <span class="grow">{reason ? `New baseline: ${reason}` : 'Held against its baseline'}</span>
            {reason ? (
              <Button onPress={() => setBaseline(amplifier, null)}>Withdraw</Button>
            ) : (
              <DialogButton label={`New baseline for ${amplifier}`} dialog={dialog}>
                New baseline
              </DialogButton>
            )}
          </div>
        );
      })}
    </>
  );
}
