import type { JSX } from 'preact';
import type { SiteRow } from '../../../main/server/routes/sites.ts';
import { dayOf } from '../../components/day.ts';
import { Badge } from '../../components/verdict.tsx';
import { addressOf } from '../../state/route.ts';

function Row({ id, building, underWay, archived }: SiteRow): JSX.Element {
  const screen = underWay ? 'test' : archived ? 'history' : 'site';
  const last = archived?.last;
  return (
    <tr>
      <th scope="row">
        <a href={addressOf({ screen, siteId: id })}>{building.name}</a>
        <p class="muted small">{building.address}</p>
      </th>
      <td>
        <div class="row">
          {last ? <Badge tone={last.verdict} /> : <span class="muted">No record yet</span>}
          {last?.simulated && <span class="tag">Simulated</span>}
          {last?.trusted === false && <span class="tag">Unknown signer</span>}
        </div>
        {archived?.warnings.map((warning) => (
          <p key={warning} class="small">
            {warning}
          </p>
        ))}
      </td>
      <td>{last && dayOf(last.date)}</td>
      <td>
        {archived?.dueOn} {archived && archived.dueOn < dayOf(Date.now()) && <Badge tone="inconclusive">Overdue</Badge>}
      </td>
      <td>{underWay && <Badge tone="pending">Under way</Badge>}</td>
    </tr>
  );
}

export function SiteTable({ sites }: { sites: SiteRow[] }): JSX.Element {
  return (
    <div class="panel flush">
      <table class="sites">
        <thead>
          <tr>
            <th>Building</th>
            <th>Last verdict</th>
            <th>Tested</th>
            <th>Due</th>
            <th>Inspection</th>
          </tr>
        </thead>
        <tbody>
          {sites.map((site) => (
            <Row key={site.id} {...site} />
          ))}
        </tbody>
      </table>
    </div>
  );
}
