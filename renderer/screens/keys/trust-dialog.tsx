import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { PublicKey } from '../../../src/records/keys/public-key.ts';
import { Dialog } from '../../components/dialog.tsx';
import { TextField } from '../../components/fields.tsx';
import { api, call } from '../../state/api.ts';

export function TrustDialog({
  signer,
  onTrusted,
  onClose,
}: {
  signer: PublicKey;
  onTrusted(): void;
  onClose(): void;
}): JSX.Element {
  const [name, setName] = useState(signer.name);
  const trust = (): Promise<void> =>
    call(api.keys.trusted.$put({ json: { name, publicKey: signer.publicKey } })).then(onTrusted);
  return (
    <Dialog title="Trust this signer?" action="Trust" onSubmit={trust} onClose={onClose}>
      <p>
        Anyone can put any name on a key. Have its owner read you their fingerprint, and trust it only if it is this
        one:
      </p>
      <code>{signer.fingerprint}</code>
      <TextField label="Their name" maxLength={200} value={name} onChange={setName} />
    </Dialog>
  );
}

export function DistrustDialog(props: { signer: PublicKey; onDistrusted(): void; onClose(): void }): JSX.Element {
  const { name, fingerprint } = props.signer;
  const distrust = (): Promise<void> =>
    call(api.keys.trusted.$delete({ json: { fingerprint } })).then(props.onDistrusted);
  return (
    <Dialog title={`Distrust ${name}?`} action="Distrust" danger onSubmit={distrust} onClose={props.onClose}>
      <p>The records that this key signed stay in the archive, and will show an unknown signer.</p>
      <code>{fingerprint}</code>
    </Dialog>
  );
}
