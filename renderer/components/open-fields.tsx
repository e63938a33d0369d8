import type { JSX } from 'preact';
import type { RawType } from '../../src/formats/iq/raw.ts';
import type { OpenOptions } from '../../src/formats/open.ts';
import { SETTING_NAMES } from './app-words.ts';
import { fieldsOf, NumberField, SelectField } from './fields.tsx';

export const OFFSET = { unit: 'dB', min: -100, max: 150 };
/** A pad that is typed with a minus sign would lower every level, and so hide an emission. */
export const LOSS = { ...OFFSET, min: 0 };

const FREQUENCY = { min: 0.001, max: 100_000, optional: true, placeholder: 'from the file' } as const;
const POWER = { unit: 'dBm', min: -200, max: 200, optional: true, placeholder: 'if uncalibrated' } as const;
const SAMPLE_TYPES: [RawType | '', string][] = [
  ['', 'From the file'],
  ['cu8', 'cu8: 8 bits, unsigned'],
  ['cs8', 'cs8: 8 bits, signed'],
  ['cs16', 'cs16: 16 bits, signed'],
  ['cf32', 'cf32: floating point'],
];

interface OpenFieldsProps<T> {
  value: T;
  onChange(value: NoInfer<T>): void;
}

/** What a file may not tell of itself. */
export function OpenFields<T extends OpenOptions>({ value, onChange }: OpenFieldsProps<T>): JSX.Element {
  const field = fieldsOf<OpenOptions>(value, (changed) => onChange({ ...value, ...changed }));
  return (
    <div class="fields">
      <NumberField label={SETTING_NAMES['--rbw']} unit="kHz" {...FREQUENCY} {...field('rbwHz')} />
      <NumberField label={SETTING_NAMES['--calibration-db']} {...POWER} {...field('calibrationDb')} />
      <NumberField label={SETTING_NAMES['--sample-rate']} unit="MHz" {...FREQUENCY} {...field('sampleRateHz')} />
      <NumberField label={SETTING_NAMES['--center']} unit="MHz" {...FREQUENCY} {...field('centerHz')} />
      <SelectField
        label={SETTING_NAMES['--sample-type']}
        options={SAMPLE_TYPES}
        value={value.sampleType ?? ''}
        onChange={(type) => field('sampleType').onChange(type || undefined)}
      />
    </div>
  );
}
