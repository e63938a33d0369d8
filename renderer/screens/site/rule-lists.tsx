import type { JSX } from 'preact';
import type { Band, ChecklistItem, Limit } from '../../../src/rules/rule-set.ts';
import { Button } from '../../components/button.tsx';
import { CheckField, fieldsOf, NumberField, SelectField, TextField } from '../../components/fields.tsx';
import { freeName, ListEditor } from '../../components/list-editor.tsx';
import { FORCES, type RulesProps } from './rule-figures.tsx';

const MEGAHERTZ = { unit: 'MHz', min: 1, max: 30_000 };

function optionsOf<T extends string>(names: Record<T, string>): [T, string][] {
  return Object.entries(names) as [T, string][];
}

const LINKS = optionsOf<Band['link']>({ downlink: 'Downlink', uplink: 'Uplink' });
const PLANES = optionsOf<Limit['plane']>({ port: 'At the port', erp: 'ERP', eirp: 'EIRP' });
const QUANTITIES = optionsOf<Limit['quantity']>({
  spurious: 'Spurious emissions',
  line: 'Discrete lines',
  channel: 'Channel power',
  intermodulation: 'Intermodulation',
  'noise-in-band': 'Noise in the band',
  'noise-out-of-band': 'Noise outside it',
  'noise-figure': 'Noise figure',
});
const OCCASIONS = optionsOf<ChecklistItem['when']>({
  always: 'Every test',
  acceptance: 'Acceptance',
  annual: 'Annual',
});
const EVIDENCE = optionsOf<ChecklistItem['evidence']>({
  confirmation: 'Yes or no',
  choice: 'A choice',
  number: 'A number',
  date: 'A date',
  photo: 'A photo',
  certificate: 'A certificate',
  battery: 'Battery figures',
});
const EXCUSES = optionsOf<NonNullable<ChecklistItem['mayNotApply']> | ''>({
  '': 'Never',
  'with-reason': 'With a reason',
  'without-class-b': 'With no Class B',
});

interface RuleListProps<T> {
  noun: string;
  items: T[];
  /** What a new item starts as. */
  blank: Omit<T, 'id'>;
  newId?(): string;
  onChange(items: T[]): void;
  fields(item: T, change: (item: T) => void): JSX.Element;
}

function RuleList<T extends { id: string }>({
  noun,
  items,
  blank,
  newId,
  onChange,
  fields,
}: RuleListProps<T>): JSX.Element {
  const taken = items.map(({ id }) => id);
  return (
    <>
      <ListEditor noun={noun} labelled items={items} onChange={onChange} row={fields} />
      <div class="row">
        <Button
          icon="add"
          onPress={() => onChange([...items, { ...blank, id: newId?.() ?? freeName(`${noun}-`, taken) } as T])}
        >
          Add another {noun}
        </Button>
      </div>
    </>
  );
}

export function RuleBands({ rules, onChange }: RulesProps): JSX.Element {
  return (
    <RuleList
      noun="band"
      items={rules.bands}
      blank={{ name: 'New band', link: 'downlink', startHz: 450e6, stopHz: 455e6, rasterHz: 6250 }}
      onChange={(bands) => onChange({ ...rules, bands })}
      fields={(band, change) => {
        const field = fieldsOf(band, change);
        return (
          <div class="fields three">
            <TextField label="Name" {...field('name')} />
            <TextField label="Short name, such as 450-dl" {...field('id')} />
            <SelectField label="Link" options={LINKS} {...field('link')} />
            <NumberField label="From" {...MEGAHERTZ} {...field('startHz')} />
            <NumberField label="To" {...MEGAHERTZ} {...field('stopHz')} />
            <NumberField label="Channel raster" unit="kHz" min={0.1} max={10_000} {...field('rasterHz')} />
          </div>
        );
      }}
    />
  );
}

export function RuleLimits({ rules, onChange }: RulesProps): JSX.Element {
  const all = rules.bands.map(({ id }) => id);
  return (
    <RuleList<Limit>
      noun="limit"
      items={rules.limits}
      blank={{
        name: 'New limit',
        clause: rules.code,
        force: 'must',
        quantity: 'spurious',
        limit: -13,
        bandwidthHz: 100e3,
        plane: 'port',
      }}
      onChange={(limits) => onChange({ ...rules, limits })}
      fields={(limit, change) => {
        const field = fieldsOf(limit, change);
        const bound = limit.bands ?? all;
        const bind = (id: string, on: boolean): void => {
          const bands = all.filter((band) => (band === id ? on : bound.includes(band)));
          field('bands').onChange(bands.length === all.length ? undefined : bands);
        };
        return (
          <div class="fields four">
            <TextField label="Name" wide {...field('name')} />
            <TextField label="Clause" {...field('clause')} />
            <SelectField label="Force" options={FORCES} {...field('force')} />
            <SelectField label="Of" options={QUANTITIES} {...field('quantity')} />
            <NumberField
              label="At most"
              unit={limit.quantity === 'noise-figure' ? 'dB' : 'dBm'}
              min={-200}
              max={100}
              {...field('limit')}
            />
            <NumberField
              label="In a bandwidth of"
              optional
              unit="kHz"
              min={0.001}
              max={100_000}
              {...field('bandwidthHz')}
            />
            <SelectField label="Measured" options={PLANES} {...field('plane')} />
            <NumberField label="From" optional placeholder="any" {...MEGAHERTZ} {...field('startHz')} />
            <NumberField label="To" optional placeholder="any" {...MEGAHERTZ} {...field('stopHz')} />
            <fieldset class="row wide">
              <legend class="plain">For boosters of</legend>
              {all.map((id) => (
                <CheckField key={id} label={id} value={bound.includes(id)} onChange={(on) => bind(id, on)} />
              ))}
            </fieldset>
          </div>
        );
      }}
    />
  );
}

function ItemFields({ item, change }: { item: ChecklistItem; change(item: ChecklistItem): void }): JSX.Element {
  const field = fieldsOf(item, change);
  const bound = { optional: true, min: -1e9, max: 1e9 } as const;
  function setChoices(list: string): void {
    const texts = list.split('|').flatMap((text) => text.trim() || []);
    field('choices').onChange(
      texts.map((text) => item.choices?.find((known) => known.text === text) ?? { id: text, text }),
    );
  }
  return (
    <div class="stack">
      <TextField label="What must be so" maxLength={2000} {...field('text')} />
      <div class="fields four">
        <TextField label="Clause" {...field('clause')} />
        <SelectField label="Answered by" options={EVIDENCE} {...field('evidence')} />
        <SelectField label="Asked at" options={OCCASIONS} {...field('when')} />
        <SelectField
          label="May not apply"
          options={EXCUSES}
          value={item.mayNotApply ?? ''}
          onChange={(excuse) => field('mayNotApply').onChange(excuse || undefined)}
        />
        {item.evidence === 'number' && (
          <>
            <TextField label="Unit" optional {...field('unit')} />
            <NumberField label="At least" {...bound} {...field('min')} />
            <NumberField label="At most" {...bound} {...field('max')} />
          </>
        )}
      </div>
      {item.evidence === 'choice' && (
        <TextField
          label="Choices, with | between them"
          maxLength={2000}
          value={item.choices?.map(({ text }) => text).join(' | ')}
          onChange={setChoices}
        />
      )}
    </div>
  );
}

export function RuleChecklist({ rules, onChange }: RulesProps): JSX.Element {
  return (
    <RuleList
      // An id that came again would bring the answer of the item that had it before.
      newId={() => `item-${crypto.randomUUID().slice(0, 8)}`}
      noun="item"
      items={rules.checklist}
      blank={{ clause: rules.code, text: 'New item', evidence: 'confirmation', when: 'always' }}
      onChange={(checklist) => onChange({ ...rules, checklist })}
      fields={(item, change) => <ItemFields item={item} change={change} />}
    />
  );
}
