import type { JSX } from 'preact';
import type { RecordRef } from '../../../main/server/routes/records.ts';
import type { Workspace } from '../../../main/server/workspace.ts';
import type { ArchivedRecord } from '../../../src/records/archive/site-history.ts';
import { FileButton } from '../../components/button.tsx';
import { dayOf } from '../../components/day.ts';
import { SelectField } from '../../components/fields.tsx';
import { Empty, Page } from '../../components/page.tsx';
import { Callout, TONE_WORDS } from '../../components/verdict.tsx';
import { api, call } from '../../state/api.ts';
import { go, route } from '../../state/route.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { here, openSite, outcome, siteApi } from '../../state/workspace.ts';
import { droppedRecord, openRecordFile } from './chosen-record.ts';
import { Drifts } from './drifts.tsx';
import { RecordCard } from './record-card.tsx';

const UNDER_WAY = 'under-way';

function OpenRecord({ primary }: { primary?: boolean }): JSX.Element {
  return (
    <FileButton look={primary ? 'primary' : undefined} accept=".zip" onFiles={openRecordFile}>
      Open a record
    </FileButton>
  );
}

function RecordBody({ record, isLast }: { record: RecordRef; isLast?: boolean }): JSX.Element | null {
  const { value: view, error, reload } = useAnswer(() => call(api.records.view.$post({ json: record })));
  if (error) return <Empty icon="inconclusive" title="This cannot be opened as a record" text={error} />;
  if (!view) return null;
  if (!view.intact) {
    const text = `It is not as it was signed, so nothing in it can be relied on. Ask for a fresh copy. ${view.problems.slice(0, 3).join(' ')}`;
    return <Empty icon="fail" title="Altered" text={text} />;
  }
  return (
    <>
      <RecordCard record={record} view={view} isLast={isLast ?? false} onChange={reload} />
      <Drifts
        results={view.results}
        comparison={view.comparison ?? view.results.comparison}
        rules={view.rules}
        date={view.heading.date}
        origin={{ from: 'record', record }}
      />
    </>
  );
}

function recordName({ date, kind, verdict, correction, corrected, simulated }: ArchivedRecord): string {
  const marks = [correction && 'correction', corrected && 'corrected since', simulated && 'simulated'];
  return [dayOf(date), kind, TONE_WORDS[verdict].toLowerCase(), ...marks].filter(Boolean).join(', ');
}

function NoRecords({ title, text }: { title: string; text: string }): JSX.Element {
  return (
    <Page title="History">
      <Empty icon="history" title={title} text={text}>
        <OpenRecord primary />
      </Empty>
    </Page>
  );
}

function SiteHistory({ site, rules }: Workspace): JSX.Element {
  const { value, error } = useAnswer(() => call(siteApi.records.$get({ param: here() })));
  if (!value)
    return error ? <NoRecords title="The archive cannot be read" text={error} /> : <Page title="History">{null}</Page>;
  const { archived } = value;
  if (!archived) {
    return (
      <NoRecords
        title="This site has no records yet"
        text="Its history begins when an inspection is signed. A record from elsewhere can be opened here, or dropped on this window."
      />
    );
  }
  const inspection = outcome.value;
  const choices = [
    ...(inspection ? [[UNDER_WAY, 'The inspection under way, unsigned'] as const] : []),
    ...archived.records.toReversed().map((record) => [record.digest, recordName(record)] as const),
  ];
  const chosen = choices.find(([id]) => id === route.value.part)?.[0] ?? archived.last.digest;
  const picker = (
    <SelectField label="Record" bare options={choices} value={chosen} onChange={(part) => go('history', { part })} />
  );
  return (
    <Page title="History" status={picker} actions={<OpenRecord />}>
      <div class="grow stack history">
        {archived.warnings.map((warning) => (
          <Callout key={warning} tone="inconclusive">
            {warning}
          </Callout>
        ))}
        {inspection && chosen === UNDER_WAY ? (
          <Drifts
            results={inspection.results}
            comparison={inspection.results.comparison}
            rules={rules}
            date={inspection.startedAt}
            origin={{ from: 'inspection', siteId: site.id }}
          />
        ) : (
          <RecordBody key={chosen} record={{ digest: chosen }} isLast={chosen === archived.last.digest} />
        )}
      </div>
    </Page>
  );
}

export function HistoryScreen(): JSX.Element {
  const upload = droppedRecord.value;
  if (openSite.value) return <SiteHistory {...openSite.value} />;
  if (!upload) {
    return (
      <NoRecords
        title="No record is open"
        text="Open a record, or drop it on this window, to see whether it is intact and who signed it. For a building's years, choose it under Sites."
      />
    );
  }
  return (
    <Page title="History" status={<span class="muted">{upload.name}</span>} actions={<OpenRecord />}>
      <div class="grow stack history">
        <RecordBody key={upload.batch} record={{ upload }} />
      </div>
    </Page>
  );
}
