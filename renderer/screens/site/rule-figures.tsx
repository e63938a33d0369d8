import type { JSX } from 'preact';
import type { RuleSet } from '../../../src/rules/rule-set.ts';
import { fieldsOf, NumberField, SelectField, TextField } from '../../components/fields.tsx';

export interface RulesProps {
  rules: RuleSet;
  onChange(rules: RuleSet): void;
}

export const FORCES = [
  ['must', 'Required'],
  ['advice', 'Advised'],
] as const;
const MARGIN_BASES = [
  ['working-gain', 'Working gain'],
  ['maximum-gain', 'Maximum gain'],
] as const;
const CLASS_CHOICES = [
  ['AB', 'Class A or B'],
  ['A', 'Class A only'],
  ['B', 'Class B only'],
] as const;

const DECIBELS = { unit: 'dB', min: 0, max: 130 };
const LEVEL = { unit: 'dBm', min: -150, max: 0, optional: true } as const;
const PERCENT = { unit: '%', min: 0, max: 100, optional: true } as const;
const AREAS = { whole: true, min: 1, max: 1000 };

function CoverageFigures({
  value,
  onChange,
}: {
  value: RuleSet['coverage'];
  onChange(value: RuleSet['coverage']): void;
}): JSX.Element {
  const field = fieldsOf(value, onChange);
  const first = fieldsOf(value.first, field('first').onChange);
  const retest = fieldsOf(value.retest, field('retest').onChange);
  const share = value.signalShare ?? { percent: undefined, clause: value.clause };
  const setShare = ({ percent, clause }: typeof share): void =>
    field('signalShare').onChange(percent === undefined ? undefined : { percent, clause });
  return (
    <fieldset class="fields four">
      <legend>Coverage</legend>
      <TextField label="Clause" wide {...field('clause')} />
      <NumberField label="Areas a floor" {...AREAS} {...first('areas')} />
      <NumberField label="Of which may fail" {...AREAS} min={0} {...first('mayFail')} />
      <NumberField label="Retest allowed up to this many failed" wide {...AREAS} {...retest('afterFailed')} />
      <NumberField label="Areas in a retest" {...AREAS} {...retest('areas')} />
      <NumberField label="May fail in a retest" {...AREAS} min={0} {...retest('mayFail')} />
      <NumberField label="Least downlink" {...LEVEL} {...field('minDownlinkDbm')} />
      <NumberField label="Least uplink" {...LEVEL} {...field('minUplinkDbm')} />
      <NumberField label="Least DAQ" optional min={1} max={5} {...field('minDaq')} />
      <NumberField label="Critical areas to pass" {...PERCENT} {...field('criticalPercent')} />
      <NumberField label="Areas with enough signal" {...PERCENT} {...fieldsOf(share, setShare)('percent')} />
      {value.signalShare && <TextField label="Its clause" {...fieldsOf(share, setShare)('clause')} />}
    </fieldset>
  );
}

export function RuleFigures({ rules, onChange }: RulesProps): JSX.Element {
  const field = fieldsOf(rules, onChange);
  const gain = fieldsOf(rules.gain, field('gain').onChange);
  const isolation = fieldsOf(rules.isolation, field('isolation').onChange);
  const oscillation = fieldsOf(rules.oscillation, field('oscillation').onChange);
  const boosters = fieldsOf(rules.boosters, field('boosters').onChange);
  return (
    <>
      <div class="fields four">
        <TextField label="Title" wide {...field('title')} />
        <TextField label="Code that the statement of compliance names" wide {...field('code')} />
        <NumberField label="Standby power" unit="hours" min={0.1} max={1000} {...field('standbyHours')} />
        <NumberField label="Test again after" unit="months" whole min={1} max={120} {...field('retestMonths')} />
        <TextField label="Caution to readers" wide optional maxLength={2000} {...field('caution')} />
      </div>
      <fieldset class="fields four">
        <legend>Gain</legend>
        <TextField label="Clause" wide {...gain('clause')} />
        <NumberField label="Most uplink gain" optional {...DECIBELS} {...gain('maxUplinkDb')} />
        <NumberField label="Most downlink gain" optional {...DECIBELS} {...gain('maxDownlinkDb')} />
        <NumberField label="Drift allowed, either way" {...DECIBELS} min={0.1} {...gain('driftDb')} />
        <TextField label="Source of that figure" wide {...gain('driftSource')} />
      </fieldset>
      <fieldset class="fields four">
        <legend>Isolation</legend>
        <TextField label="Clause" {...isolation('clause')} />
        <SelectField label="Force" options={FORCES} {...isolation('force')} />
        <NumberField label="Margin" {...DECIBELS} {...isolation('marginDb')} />
        <SelectField label="Over the" options={MARGIN_BASES} {...isolation('from')} />
      </fieldset>
      <fieldset class="fields four">
        <legend>Oscillation</legend>
        <TextField label="Clause" {...oscillation('clause')} />
        <NumberField label="Watch each band for" unit="s" min={1} max={3600} {...oscillation('watchS')} />
        <NumberField label="Margin inconclusive under" {...DECIBELS} {...oscillation('inconclusiveUnderDb')} />
        <NumberField label="Margin fails under" {...DECIBELS} {...oscillation('failUnderDb')} />
        <TextField label="Source of these figures" wide {...oscillation('source')} />
      </fieldset>
      <fieldset class="fields four">
        <legend>Boosters</legend>
        <TextField label="Clause" wide {...boosters('clause')} />
        <SelectField
          label="Allowed"
          options={CLASS_CHOICES}
          value={rules.boosters.classes.toSorted().join('')}
          onChange={(letters) => boosters('classes').onChange([...letters] as ('A' | 'B')[])}
        />
        <NumberField label="Widest Class A passband" unit="kHz" min={1} max={10_000} {...boosters('classAWidestHz')} />
      </fieldset>
      <CoverageFigures {...field('coverage')} />
    </>
  );
}
