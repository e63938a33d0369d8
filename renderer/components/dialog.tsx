import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../src/errors.ts';
import { Button } from './button.tsx';
import type { IconName } from './icon.tsx';
import { Callout } from './verdict.tsx';

interface DialogProps {
  title: string;
  /** The words on the button that does it. */
  action: string;
  danger?: boolean;
  /** The dialog closes once this is done. If it rejects, the dialog shows why and keeps what was typed. */
  onSubmit(): unknown;
  onClose(): void;
  children: ComponentChildren;
}

export function Dialog({ title, action, danger, onSubmit, onClose, children }: DialogProps): JSX.Element {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const [busy, setBusy] = useState(false);
  const [refusal, setRefusal] = useState<string>();
  useLayoutEffect(() => dialog.current?.showModal(), []);

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    setRefusal(undefined);
    try {
      await onSubmit();
      dialog.current?.close();
    } catch (error) {
      setRefusal(messageOf(error));
    }
    setBusy(false);
  }
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <form class="stack" onSubmit={submit}>
        <h2 id={id}>{title}</h2>
        {children}
        {refusal && <Callout tone="fail">{refusal}</Callout>}
        <div class="row">
          <span class="grow muted" role="status">
            {busy && 'Working…'}
          </span>
          <Button onPress={() => dialog.current?.close()}>Cancel</Button>
          <button type="submit" class={danger ? 'button danger' : 'button primary'} aria-busy={busy}>
            {action}
          </button>
        </div>
      </form>
    </dialog>
  );
}

interface DialogButtonProps {
  look?: 'primary' | 'quiet';
  icon?: IconName;
  label?: string;
  disabled?: boolean;
  children?: ComponentChildren;
  dialog(close: () => void): JSX.Element;
}

export function DialogButton({ dialog, ...button }: DialogButtonProps): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button {...button} onPress={() => setOpen(true)} />
      {open && dialog(() => setOpen(false))}
    </>
  );
}

interface RemoveProps {
  /** Such as `BDA-2` or `this floor`. */
  what: string;
  verb?: 'Remove' | 'Discard';
  /** What goes with it. */
  loses: string;
  onRemove(): unknown;
  children?: ComponentChildren;
}

export function RemoveButton({ what, verb = 'Remove', loses, onRemove, children }: RemoveProps): JSX.Element {
  return (
    <DialogButton
      look="quiet"
      icon="remove"
      label={children ? undefined : `${verb} ${what}`}
      dialog={(close) => (
        <Dialog title={`${verb} ${what}?`} action={verb} danger onSubmit={onRemove} onClose={close}>
          <p>{loses}</p>
        </Dialog>
      )}
    >
      {children}
    </DialogButton>
  );
}
