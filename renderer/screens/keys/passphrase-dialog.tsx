import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Dialog } from '../../components/dialog.tsx';
import { fieldsOf, TextField } from '../../components/fields.tsx';
import { Callout } from '../../components/verdict.tsx';
import { api, call } from '../../state/api.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { openSite } from '../../state/workspace.ts';

interface PassphraseDialogProps {
  title: string;
  action: string;
  /** `keyName` is given when the user has no key yet, and it is to be made. */
  onSubmit(passphrase: string, keyName?: string): Promise<unknown>;
  onClose(): void;
  children?: ComponentChildren;
}

export function PassphraseDialog({ onSubmit, children, ...dialog }: PassphraseDialogProps): JSX.Element | null {
  const { value: keys, error, reload } = useAnswer(() => call(api.keys.$get()));
  const technician = openSite.value?.practice ? '' : openSite.value?.site.technician.name;
  const [typed, setTyped] = useState({ name: technician ?? '', passphrase: '', again: '' });
  const field = fieldsOf(typed, setTyped);
  if (!keys && !error) return null;

  async function submit(): Promise<void> {
    if (!keys?.own && typed.passphrase !== typed.again) throw new Error('The two passphrases differ.');
    // The key may have been made even if what followed failed.
    await onSubmit(typed.passphrase, keys?.own ? undefined : typed.name).finally(reload);
  }
  return (
    <Dialog {...dialog} onSubmit={submit}>
      {children}
      {error && <Callout tone="fail">{error}</Callout>}
      {keys?.own && (
        <TextField label={`Passphrase of the key of ${keys.own.name}`} type="password" {...field('passphrase')} />
      )}
      {keys && !keys.own && (
        <>
          <p>
            Your signing key is made now, and kept on this computer under a passphrase of at least{' '}
            {keys.shortestPassphrase} characters. A lost passphrase cannot be recovered.
          </p>
          <TextField label="Your name" maxLength={200} {...field('name')} />
          <div class="fields">
            <TextField label="Passphrase" type="password" {...field('passphrase')} />
            <TextField label="Passphrase again" type="password" {...field('again')} />
          </div>
        </>
      )}
    </Dialog>
  );
}
