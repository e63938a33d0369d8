import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from './button.tsx';

interface ListEditorProps<T> {
  items: T[];
  onChange(items: T[]): void;
  /** Such as `channel`. */
  noun: string;
  /** How many must stay. */
  least?: number;
  /** The fields of one item. Each but the first row hides its labels, unless `labelled`. */
  row(item: T, change: (item: T) => void, bare: boolean): ComponentChildren;
  labelled?: boolean;
}

/** Rows of fields, each with a button that removes it. */
export function ListEditor<T>({ items, onChange, noun, least = 0, row, labelled }: ListEditorProps<T>): JSX.Element {
  // After a removal the rows are made afresh, so that half-typed text does not pass to the row below.
  const [removals, setRemovals] = useState(0);
  function remove(index: number): void {
    setRemovals(removals + 1);
    onChange(items.toSpliced(index, 1));
  }
  return (
    <div class={labelled ? 'list-editor labelled' : 'list-editor'} key={removals}>
      {items.map((item, index) => (
        <fieldset key={index} aria-label={`${noun} ${index + 1}`}>
          {row(item, (changed) => onChange(items.with(index, changed)), !labelled && index > 0)}
          <Button
            look="quiet"
            icon="remove"
            label={`Remove ${noun} ${index + 1}`}
            disabled={items.length <= least}
            onPress={() => remove(index)}
          />
        </fieldset>
      ))}
    </div>
  );
}

/** The first of `BDA-1`, `BDA-2`... that is not taken. */
export function freeName(stem: string, taken: string[]): string {
  let number = 1;
  while (taken.includes(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}
