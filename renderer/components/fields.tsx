import type { ComponentChildren, JSX } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { rounded } from '../../src/spectrum/units.ts';
import { typedNumber } from './typed-number.ts';

interface FieldProps {
  label: string;
  /** In a table the column's heading shows the label, and only a screen reader needs this one. */
  bare?: boolean;
  hint?: string;
  wide?: boolean;
  disabled?: boolean;
}

/** A field that may be left empty gives `undefined` for that. Any other always has a value. */
type Entry<T> = { value: T | undefined } & (
  | { optional: true; onChange(value: T | undefined): void }
  | { optional?: false; onChange(value: T): void }
);

function Field(props: FieldProps & { id: string; problem?: string; children: ComponentChildren }): JSX.Element {
  const note = props.problem ?? props.hint;
  return (
    <div class={props.wide ? 'field wide' : 'field'}>
      <label for={props.id} class={props.bare ? 'unseen' : undefined}>
        {props.label}
      </label>
      <div class="box">{props.children}</div>
      {note && (
        <span id={`${props.id}-note`} class={props.problem ? 'problem' : 'muted small'}>
          {note}
        </span>
      )}
    </div>
  );
}

interface Typing<T> {
  show(value: T): string;
  read(text: string): { value: T } | { problem: string };
  type?: 'text' | 'date' | 'password' | 'search';
  unit?: string;
  placeholder?: string;
  maxLength?: number;
}

/**
 * Passes on each good value as it is typed. Text that is no good puts back the value from before the typing began, so
 * that 800 for a gain does not leave the 80 that it passed on its way.
 */
function TypedField<T>(props: FieldProps & Entry<T> & Typing<T>): JSX.Element {
  const id = useId();
  const [typed, setTyped] = useState<{ text: string; problem?: string }>();
  const before = useRef(props.value);

  function pass(value: T | undefined): void {
    if (props.optional) props.onChange(value);
    else if (value !== undefined) props.onChange(value);
  }
  function take(input: HTMLInputElement): void {
    if (!typed) before.current = props.value;
    const blank = props.optional ? { value: undefined } : { problem: 'This is needed.' };
    const read = input.value === '' ? blank : props.read(input.value);
    const problem = 'problem' in read ? read.problem : undefined;
    setTyped({ text: input.value, problem });
    input.setCustomValidity(problem ?? '');
    pass('value' in read ? read.value : before.current);
  }
  return (
    <Field {...props} id={id} problem={typed?.problem}>
      <input
        id={id}
        type={(props.type ?? 'text') as 'text'}
        value={typed?.text ?? (props.value === undefined ? '' : props.show(props.value))}
        placeholder={props.placeholder}
        maxLength={props.maxLength}
        required={!props.optional}
        disabled={props.disabled}
        autocomplete="off"
        spellcheck={false}
        aria-invalid={typed?.problem !== undefined}
        aria-describedby={typed?.problem || props.hint ? `${id}-note` : undefined}
        onInput={(event) => take(event.currentTarget)}
        onBlur={() => setTyped((now) => (now?.problem ? now : undefined))}
      />
      {props.unit && <span class="unit">{props.unit}</span>}
    </Field>
  );
}

type TextProps = FieldProps & Entry<string> & Pick<Typing<string>, 'type' | 'placeholder' | 'maxLength'>;

export function TextField(props: TextProps): JSX.Element {
  const read: Typing<string>['read'] = (value) =>
    props.optional || value.trim() ? { value } : { problem: 'This is needed.' };
  return <TypedField maxLength={500} {...props} show={String} read={read} />;
}

export function DateField(props: FieldProps & Entry<string>): JSX.Element {
  const read: Typing<string>['read'] = (value) =>
    /^(19|20|21)\d\d-/.test(value) ? { value } : { problem: 'Give the year in four digits.' };
  return <TypedField {...props} type="date" show={String} read={read} />;
}

/** Frequencies are held in hertz and typed in these. */
const UNIT_EXPONENTS: Record<string, number> = { kHz: 3, MHz: 6 };

interface NumberRange {
  /** In the unit shown. */
  min: number;
  max: number;
  unit?: string;
  whole?: boolean;
  /** For a level that is always below zero: the minus sign need not be typed. */
  negative?: boolean;
  placeholder?: string;
}

export function NumberField(props: FieldProps & Entry<number> & NumberRange): JSX.Element {
  const exponent = UNIT_EXPONENTS[props.unit ?? ''] ?? 0;
  const read: Typing<number>['read'] = (typed) => {
    const text = props.negative ? typed.trim().replace(/^(?=\d)/, '-') : typed;
    const number = typedNumber(text);
    const fits = number >= props.min && number <= props.max && (!props.whole || Number.isInteger(number));
    const kind = props.whole ? 'a whole number' : 'a number';
    return fits
      ? { value: typedNumber(text, exponent) }
      : { problem: `Give ${kind} from ${props.min} to ${props.max}.` };
  };
  return <TypedField<number> {...props} show={(value) => String(rounded(value / 10 ** exponent, 6))} read={read} />;
}

/** Frequencies in megahertz, with spaces between them. */
export function FrequenciesField(props: FieldProps & Entry<number[]> & { placeholder?: string }): JSX.Element {
  const read: Typing<number[]>['read'] = (text) => {
    const value = text
      .split(/,?\s+|;/)
      .filter(Boolean)
      .map((word) => typedNumber(word, 6));
    return value.every((hz) => hz > 0) ? { value } : { problem: 'Write them like 852.1 860.35' };
  };
  return (
    <TypedField<number[]> {...props} unit="MHz" show={(list) => list.map((hz) => hz / 1e6).join(' ')} read={read} />
  );
}

interface SelectProps<T> extends FieldProps {
  options: readonly (readonly [value: T, text: string])[];
  value: T;
  onChange(value: T): void;
}

export function SelectField<T extends string>(props: SelectProps<T>): JSX.Element {
  const id = useId();
  return (
    <Field {...props} id={id}>
      <select
        id={id}
        value={props.value}
        disabled={props.disabled}
        onChange={(event) => props.onChange(event.currentTarget.value as T)}
      >
        {props.options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

export function CheckField(props: { label: string; value: boolean; onChange(value: boolean): void }): JSX.Element {
  return (
    <label class="check">
      <input type="checkbox" checked={props.value} onChange={(event) => props.onChange(event.currentTarget.checked)} />
      {props.label}
    </label>
  );
}

/** Ties fields to the properties of one object: `<TextField label="Make" {...field('make')} />`. */
export function fieldsOf<T extends object>(
  object: T,
  onChange: (changed: T) => void,
): <K extends keyof T>(key: K) => { value: T[K]; onChange(value: T[K]): void } {
  return (key) => ({ value: object[key], onChange: (value) => onChange({ ...object, [key]: value }) });
}
