import type { JSX } from 'preact';
import type { Workspace } from '../../../main/server/workspace.ts';
import type { SiteInstrument } from '../../../src/records/site.ts';
import { Button } from '../../components/button.tsx';
import { RemoveButton } from '../../components/dialog.tsx';
import { DateField, fieldsOf, TextField } from '../../components/fields.tsx';
import { Callout } from '../../components/verdict.tsx';
import { editSite } from '../../state/workspace.ts';
import { InstrumentLink } from './instrument-link.tsx';

const ROLE_NAMES: Record<SiteInstrument['role'], string> = {
  analyzer: 'Spectrum analyzer',
  generator: 'Signal generator',
  radio: 'Portable radio',
};
const ROLES = Object.keys(ROLE_NAMES) as SiteInstrument['role'][];

export function Instruments({ site, practice }: Workspace): JSX.Element {
  const save = (instruments: SiteInstrument[]): void => editSite({ ...site, instruments });
  const missing = ROLES.filter((role) => role === 'radio' || !site.instruments.some((listed) => listed.role === role));
  return (
    <>
      {practice && (
        <Callout tone="note">The practice site always uses the simulated bench, so it needs no addresses.</Callout>
      )}
      {site.instruments.map((instrument, index) => {
        const change = (changed: SiteInstrument): void => save(site.instruments.with(index, changed));
        const field = fieldsOf(instrument, change);
        const name = ROLE_NAMES[instrument.role];
        return (
          <fieldset key={`${index} of ${site.instruments.length}`} class="stack divided" aria-label={name}>
            <div class="row">
              <h2 class="grow">{name}</h2>
              <RemoveButton
                what={`the ${name.toLowerCase()}`}
                loses="Its calibration dates go with it."
                onRemove={() => save(site.instruments.toSpliced(index, 1))}
              />
            </div>
            {instrument.role !== 'radio' && !practice && (
              <InstrumentLink role={instrument.role} instrument={instrument} onChange={change} />
            )}
            <div class="fields five">
              <TextField label="Make" optional {...field('make')} />
              <TextField label="Model" optional {...field('model')} />
              <TextField label="Serial number" optional {...field('serial')} />
              <DateField label="Calibrated on" optional {...field('calibratedOn')} />
              <DateField label="Calibration due" optional {...field('calibrationDue')} />
            </div>
          </fieldset>
        );
      })}
      <div class="row">
        {missing.map((role) => (
          <Button key={role} icon="add" onPress={() => save([...site.instruments, { role }])}>
            {ROLE_NAMES[role]}
          </Button>
        ))}
      </div>
    </>
  );
}
