import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Dialog } from './dialog.tsx';
import { TextField } from './fields.tsx';

interface ReasonDialogProps {
  title: string;
  text: string;
  label: string;
  action: string;
  onSubmit(reason: string): unknown;
  onClose(): void;
}

/** Asks for the words that go on record with a decision. */
export function ReasonDialog({ text, label, onSubmit, ...dialog }: ReasonDialogProps): JSX.Element {
  const [reason, setReason] = useState('');
  return (
    <Dialog {...dialog} onSubmit={() => onSubmit(reason)}>
      <p>{text}</p>
      <TextField label={label} value={reason} onChange={setReason} />
    </Dialog>
  );
}
