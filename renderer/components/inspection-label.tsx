import type { JSX } from 'preact';
import type { Outcome } from '../../main/server/jobs/outcome.ts';
import { dayOf } from './day.ts';

export function InspectionLabel({ inspection }: { inspection: Outcome }): JSX.Element {
  const kind = inspection.correction ? 'Correction' : inspection.kind === 'annual' ? 'Annual test' : 'Acceptance test';
  return (
    <>
      <span class="muted">
        {kind}, begun {dayOf(inspection.startedAt)}
      </span>
      {inspection.simulated && <span class="tag">Simulated</span>}
    </>
  );
}
