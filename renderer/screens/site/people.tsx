import type { JSX } from 'preact';
import type { Workspace } from '../../../main/server/workspace.ts';
import { fieldsOf, TextField } from '../../components/fields.tsx';
import { editSite } from '../../state/workspace.ts';

export function People({ site }: Workspace): JSX.Element {
  const field = fieldsOf(site.technician, (technician) => editSite({ ...site, technician }));
  return (
    <>
      <div class="stack tight">
        <h2>Technician</h2>
        <p class="muted">The person who tests and signs. The report gives their name and licence.</p>
      </div>
      <div class="fields">
        <TextField
          label="Name"
          optional
          value={site.technician.name}
          onChange={(name) => field('name').onChange(name ?? '')}
        />
        <TextField label="Company" optional {...field('company')} />
        <TextField label="FCC general radio operator licence" optional {...field('licence')} />
        <TextField label="In-building training certificate" optional {...field('certificate')} />
      </div>
    </>
  );
}
