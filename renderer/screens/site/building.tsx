import type { JSX } from 'preact';
import type { Workspace } from '../../../main/server/workspace.ts';
import { RemoveButton } from '../../components/dialog.tsx';
import { fieldsOf, TextField } from '../../components/fields.tsx';
import { call } from '../../state/api.ts';
import { go } from '../../state/route.ts';
import { editSite, here, siteApi } from '../../state/workspace.ts';

async function removeSite(): Promise<void> {
  await call(siteApi.$delete({ param: here() }));
  go('sites', { siteId: undefined });
}

export function Building({ site }: Workspace): JSX.Element {
  const field = fieldsOf(site, editSite);
  const building = fieldsOf(site.building, field('building').onChange);
  return (
    <>
      <h2>Building</h2>
      <div class="fields">
        <TextField label="Name" {...building('name')} />
        <TextField label="Address" optional {...building('address')} />
        <TextField label="Owner" optional {...field('owner')} />
        <TextField label="Authority having jurisdiction" optional {...field('authority')} />
        <TextField label="Permit number" optional {...field('permit')} />
      </div>
      <div class="row">
        <RemoveButton
          what="this site"
          loses="Its forms and any unsigned inspection are deleted. Signed records stay in the archive."
          onRemove={removeSite}
        >
          Remove this site
        </RemoveButton>
      </div>
    </>
  );
}
