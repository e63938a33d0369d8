import type { JSX } from 'preact';
import type { AmplifierBand } from '../../../src/records/site.ts';
import type { RuleSet } from '../../../src/rules/rule-set.ts';
import { Button } from '../../components/button.tsx';
import { FrequenciesField, fieldsOf, NumberField } from '../../components/fields.tsx';
import { ListEditor } from '../../components/list-editor.tsx';

/** High figures, since they lead to the lowest test levels and the largest pads. */
export const STARTING_BAND = { setGainDb: 80, maxGainDb: 90, outputPowerDbm: 33 };

function isUntouched(band: AmplifierBand): boolean {
  return Object.entries(STARTING_BAND).every(([name, figure]) => band[name as keyof typeof STARTING_BAND] === figure);
}

interface BandsProps {
  rules: RuleSet;
  value: AmplifierBand[];
  onChange(bands: AmplifierBand[]): void;
}

export function AmplifierBands({ rules, value, onChange }: BandsProps): JSX.Element {
  const missing = rules.bands.filter(({ id }) => !value.some(({ band }) => band === id));
  return (
    <fieldset class="stack">
      <legend>Bands</legend>
      <ListEditor
        noun="band"
        items={value}
        least={1}
        onChange={onChange}
        row={(band, change, bare) => {
          const field = fieldsOf(band, change);
          const gain = { bare, unit: 'dB', min: 0, max: 130 };
          return (
            <>
              <strong class="row-name">{rules.bands.find(({ id }) => id === band.band)?.name ?? band.band}</strong>
              <NumberField label="Set gain" {...gain} {...field('setGainDb')} />
              <NumberField label="Maximum gain" {...gain} {...field('maxGainDb')} />
              <NumberField
                label="Output power"
                bare={bare}
                unit="dBm"
                min={-20}
                max={50}
                {...field('outputPowerDbm')}
              />
              <FrequenciesField
                label="Test tones"
                bare={bare}
                optional
                placeholder="automatic"
                {...field('testFrequenciesHz')}
              />
            </>
          );
        }}
      />
      {value.some(isUntouched) && (
        <p class="muted small">
          A new band starts with cautious guesses. Put in the amplifier's own figures: its gain is held against them.
        </p>
      )}
      {missing.length > 0 && (
        <div class="row">
          {missing.map(({ id, name }) => (
            <Button key={id} icon="add" onPress={() => onChange([...value, { ...STARTING_BAND, band: id }])}>
              {name}
            </Button>
          ))}
        </div>
      )}
    </fieldset>
  );
}
