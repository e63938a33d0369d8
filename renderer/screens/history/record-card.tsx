import type { JSX } from 'preact';
import type { RecordView } from '../../../main/server/jobs/records.ts';
import type { RecordRef } from '../../../main/server/routes/records.ts';
import { Button } from '../../components/button.tsx';
import { dayOf } from '../../components/day.ts';
import { DialogButton } from '../../components/dialog.tsx';
import { ReasonDialog } from '../../components/reason-dialog.tsx';
import { Badge } from '../../components/verdict.tsx';
import { api, call, download } from '../../state/api.ts';
import { go } from '../../state/route.ts';
import { loadWorkspace, openSite } from '../../state/workspace.ts';
import { TrustDialog } from '../keys/trust-dialog.tsx';
import { startInspection } from '../test/start-inspection.tsx';

interface RecordCardProps {
  record: RecordRef;
  view: Extract<RecordView, { intact: true }>;
  /** Whether the site's next inspection starts from it. */
  isLast: boolean;
  onChange(): void;
}

/** Files a dropped record, which sets its site up, and goes there. */
async function keep(record: RecordRef, screen: 'history' | 'test'): Promise<void> {
  const { siteId, digest } = await call(api.records.keep.$post({ json: record }));
  go(screen, { siteId, part: screen === 'history' ? digest : undefined });
  await loadWorkspace(siteId);
}

function Correct({ onClose }: { onClose(): void }): JSX.Element {
  return (
    <ReasonDialog
      title="Correct this record"
      text="Its content is reopened, to be mended and signed as a new record. This one stays in the archive as it is."
      label="What is being corrected"
      action="Reopen"
      onSubmit={(correction) => startInspection({ correction }).then(() => go('review'))}
      onClose={onClose}
    />
  );
}

export function RecordCard({ record, view, isLast, onChange }: RecordCardProps): JSX.Element {
  const { heading, technician, comparison } = view;
  const { signer, trusted } = heading;
  const dropped = 'upload' in record;
  const mayFollow = isLast && !openSite.value?.entries;
  const json = { json: record };
  return (
    <section class="panel stack record" aria-label="Record">
      <div class="row">
        <h2>{heading.building}</h2>
        <span class="muted">
          {heading.kind === 'annual' ? 'Annual' : 'Acceptance'} test of {dayOf(heading.date)}
          {technician && ` by ${technician}`}
        </span>
        <Badge tone={heading.verdict} />
        {heading.simulated && <span class="tag">Simulated</span>}
        <span class="row push">
          <Badge tone="pass">Intact</Badge>
          <Badge tone={trusted ? 'pass' : 'inconclusive'}>
            {trusted ? `Trusted: ${signer.name}` : 'Unknown signer'}
          </Badge>
        </span>
      </div>
      {heading.correction && <p>It corrects the record before it: {heading.correction}</p>}
      <div class="row">
        <Button icon="save" onPress={() => download(api.records.report.$post(json))}>
          Report (PDF)
        </Button>
        {!dropped && (
          <Button icon="save" onPress={() => download(api.records.file.$post(json))}>
            Record
          </Button>
        )}
        {comparison && (
          <Button icon="save" onPress={() => download(api.records.comparison.$post(json))}>
            Comparison (CSV)
          </Button>
        )}
        <span class="grow" />
        {!trusted && (
          <DialogButton
            icon="key"
            dialog={(close) => <TrustDialog signer={signer} onTrusted={onChange} onClose={close} />}
          >
            Trust the signer
          </DialogButton>
        )}
        {dropped && !view.archived && <Button onPress={() => keep(record, 'history')}>Keep in the archive</Button>}
        {mayFollow && <DialogButton dialog={(close) => <Correct onClose={close} />}>Correct</DialogButton>}
        {(dropped || mayFollow) && (
          <Button look="primary" icon="forward" onPress={() => (dropped ? keep(record, 'test') : go('test'))}>
            Next inspection
          </Button>
        )}
      </div>
    </section>
  );
}
