import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Workspace } from '../../../main/server/workspace.ts';
import type { Amplifier } from '../../../src/records/site.ts';
import type { RuleSet } from '../../../src/rules/rule-set.ts';
import { Button } from '../../components/button.tsx';
import { RemoveButton } from '../../components/dialog.tsx';
import { fieldsOf, NumberField, SelectField, TextField } from '../../components/fields.tsx';
import { freeName } from '../../components/list-editor.tsx';
import { Empty } from '../../components/page.tsx';
import { editSite } from '../../state/workspace.ts';
import { AmplifierBands, STARTING_BAND } from './amplifier-bands.tsx';
import { AmplifierPort } from './amplifier-port.tsx';

/** Some boosters are damaged by -45 dBm, so a new one is taken to be one of those until the user says otherwise. */
function firstAmplifier(rules: RuleSet): Omit<Amplifier, 'id'> {
  const pads = { inputPadDb: 30, outputPadDb: 40, couplerDb: 30 };
  return {
    class: 'B',
    inputLimitDbm: -45,
    bands: rules.bands.slice(0, 16).map(({ id }) => ({ ...STARTING_BAND, band: id })),
    ports: { donor: pads, service: pads },
  };
}

const CLASSES = [
  ['B', 'B: wide passbands'],
  ['A', 'A: channelised'],
] as const;

function AmplifierForm(props: {
  amplifier: Amplifier;
  rules: RuleSet;
  onChange(changed: Amplifier): void;
}): JSX.Element {
  const field = fieldsOf(props.amplifier, props.onChange);
  const port = fieldsOf(props.amplifier.ports, field('ports').onChange);
  return (
    <>
      <div class="fields four">
        <TextField label="Name on the drawings" maxLength={80} {...field('id')} />
        <TextField label="Place" optional wide {...field('place')} />
        <SelectField label="Class" options={CLASSES} {...field('class')} />
        <TextField label="Make" optional {...field('make')} />
        <TextField label="Model" optional {...field('model')} />
        <TextField label="Serial number" optional {...field('serial')} />
        <TextField label="FCC ID" optional {...field('fccId')} />
        <NumberField
          label="Input limit"
          hint="The most that its maker allows"
          unit="dBm"
          min={-80}
          max={30}
          {...field('inputLimitDbm')}
        />
        <NumberField
          label="Delay"
          hint="From its data sheet"
          unit="µs"
          min={0.01}
          max={1000}
          optional
          {...field('delayUs')}
        />
      </div>
      <AmplifierBands rules={props.rules} {...field('bands')} />
      <AmplifierPort name="Donor port" {...port('donor')} />
      <AmplifierPort name="Service port" {...port('service')} />
    </>
  );
}

export function Amplifiers({ site, rules }: Workspace): JSX.Element {
  const [index, setIndex] = useState(0);
  const chosen = site.amplifiers[index];
  const save = (amplifiers: Amplifier[]): void => editSite({ ...site, amplifiers });

  // The amplifiers of one building are mostly alike, so a new one starts as a copy.
  function add(): void {
    const taken = site.amplifiers.map(({ id }) => id);
    const own = { id: freeName('BDA-', taken), place: undefined, serial: undefined };
    save([...site.amplifiers, { ...(chosen ?? firstAmplifier(rules)), ...own }]);
    setIndex(site.amplifiers.length);
  }
  function remove(): void {
    save(site.amplifiers.toSpliced(index, 1));
    setIndex(0);
  }

  if (!chosen) {
    return (
      <Empty
        icon="test"
        title="No amplifiers yet"
        text="Have its data sheet at hand: its gains and limits decide the safe test levels."
      >
        <Button look="primary" icon="add" onPress={add}>
          Add an amplifier
        </Button>
      </Empty>
    );
  }
  return (
    <>
      <div class="row">
        <div class="grow">
          <SelectField
            label="Amplifier"
            bare
            options={site.amplifiers.map(({ id, place }, at) => [String(at), place ? `${id}, ${place}` : id])}
            value={String(index)}
            onChange={(at) => setIndex(Number(at))}
          />
        </div>
        <Button icon="add" onPress={add}>
          Add another like it
        </Button>
        <RemoveButton what={chosen.id} loses="It leaves the site and the open inspection." onRemove={remove} />
      </div>
      <AmplifierForm
        key={`${index} of ${site.amplifiers.length}`}
        amplifier={chosen}
        rules={rules}
        onChange={(changed) => save(site.amplifiers.with(index, changed))}
      />
    </>
  );
}
