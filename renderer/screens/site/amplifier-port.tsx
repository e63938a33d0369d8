import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Port } from '../../../src/records/site.ts';
import { fieldsOf, NumberField } from '../../components/fields.tsx';

const LOSS = { unit: 'dB', min: 0, max: 120 };

export function AmplifierPort({
  name,
  value,
  onChange,
}: {
  name: string;
  value: Port;
  onChange(port: Port): void;
}): JSX.Element {
  const field = fieldsOf(value, onChange);
  // Half a path is no path, so the two figures wait here until both are given.
  const [path, setPath] = useState<Partial<NonNullable<Port['antenna']>>>(value.antenna ?? {});
  const antenna = fieldsOf(path, ({ cableLossDb, gainDbi }) => {
    setPath({ cableLossDb, gainDbi });
    field('antenna').onChange(
      cableLossDb === undefined || gainDbi === undefined ? undefined : { cableLossDb, gainDbi },
    );
  });
  return (
    <fieldset class="stack tight">
      <legend>{name}</legend>
      <div class="fields five">
        <NumberField label="Pad when it is the input" {...LOSS} {...field('inputPadDb')} />
        <NumberField label="Pad when it is the output" {...LOSS} {...field('outputPadDb')} />
        <NumberField label="Coupler and its pad" {...LOSS} {...field('couplerDb')} />
        <NumberField label="Cable loss to antenna" optional {...LOSS} {...antenna('cableLossDb')} />
        <NumberField label="Antenna gain" optional unit="dBi" min={-30} max={40} {...antenna('gainDbi')} />
      </div>
      {!value.antenna && (
        <p class="muted small">Radiated-power limits need both the cable loss and the antenna gain.</p>
      )}
    </fieldset>
  );
}
