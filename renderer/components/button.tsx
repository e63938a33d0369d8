import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { attempt, problem } from '../state/problem.ts';
import { Icon, type IconName } from './icon.tsx';

interface ButtonLook {
  look?: 'primary' | 'danger' | 'quiet';
  icon?: IconName;
  /** The name of a button whose words do not say enough, or that has none. */
  label?: string;
  disabled?: boolean;
  children?: ComponentChildren;
}

interface ButtonProps extends ButtonLook {
  /** While its promise is open the button ignores presses. If it rejects, the shell shows why. */
  onPress(): unknown;
  takesFocus?: boolean;
}

export function Button({ look, icon, label, disabled, children, onPress, takesFocus }: ButtonProps): JSX.Element {
  const [busy, setBusy] = useState(false);
  const element = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (takesFocus) element.current?.focus();
  }, [takesFocus]);

  async function press(): Promise<void> {
    if (busy) return;
    problem.value = null;
    setBusy(true);
    await attempt(onPress);
    setBusy(false);
  }
  return (
    <button
      type="button"
      ref={element}
      class={`button ${look ?? ''}`}
      aria-label={label}
      title={label}
      aria-busy={busy}
      disabled={disabled}
      onClick={press}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

/** One or more files, as they were chosen or dropped. */
export type Files = [File, ...File[]];

export function filesIn(list: FileList | null | undefined): Files | undefined {
  const [first, ...others] = list ?? [];
  return first && [first, ...others];
}

interface FileButtonProps extends ButtonLook {
  accept?: string;
  multiple?: boolean;
  onFiles(files: Files): unknown;
}

export function FileButton({ accept, multiple, onFiles, ...look }: FileButtonProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  function take(chooser: HTMLInputElement): void {
    const files = filesIn(chooser.files);
    // So that the same file can be chosen again once it is mended.
    chooser.value = '';
    if (files) attempt(() => onFiles(files));
  }
  return (
    <>
      <Button icon="open" {...look} onPress={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        accept={accept}
        multiple={multiple}
        onChange={(event) => take(event.currentTarget)}
      />
    </>
  );
}

interface SegmentsProps<T> {
  label: string;
  options: readonly (readonly [value: T, text: string])[];
  value: T | undefined;
  onChange(value: NoInfer<T>): void;
}

/** A row of buttons of which one is down. */
export function Segments<T extends string>({ label, options, value, onChange }: SegmentsProps<T>): JSX.Element {
  return (
    <fieldset class="segments" aria-label={label}>
      {options.map(([option, text]) => (
        <button
          key={option}
          type="button"
          class="button"
          aria-pressed={option === value}
          onClick={() => onChange(option)}
        >
          {text}
        </button>
      ))}
    </fieldset>
  );
}
