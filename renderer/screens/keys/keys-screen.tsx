import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { PublicKey } from '../../../src/records/keys/public-key.ts';
import { Button, FileButton, type Files } from '../../components/button.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { Facts, Page, Scroll } from '../../components/page.tsx';
import { Callout } from '../../components/verdict.tsx';
import { api, call, download, upload } from '../../state/api.ts';
import { useDrop } from '../../state/drop.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { PassphraseDialog } from './passphrase-dialog.tsx';
import { DistrustDialog, TrustDialog } from './trust-dialog.tsx';

function OwnKey({ own, home, onMade }: { own: PublicKey | null; home: string; onMade(): void }): JSX.Element {
  const make = (passphrase: string, name = ''): Promise<void> =>
    call(api.keys.$post({ json: { name, passphrase } })).then(onMade);
  return (
    <section class="panel stack">
      <div class="row">
        <h2 class="grow">Your key</h2>
        {own ? (
          <Button icon="save" onPress={() => download(api.keys.public.$get())}>
            Save the public key
          </Button>
        ) : (
          <DialogButton
            look="primary"
            icon="key"
            dialog={(close) => (
              <PassphraseDialog title="Create your key" action="Create" onSubmit={make} onClose={close} />
            )}
          >
            Create it now
          </DialogButton>
        )}
      </div>
      {own && (
        <Facts
          rows={[
            ['Name', own.name],
            ['Fingerprint', <code key="fingerprint">{own.fingerprint}</code>],
          ]}
        />
      )}
      <p class="muted">
        {own
          ? 'Give colleagues and the authority the public key, or read them its fingerprint.'
          : 'It is created when you first sign a record.'}{' '}
        Your key, sites and records are in <code>{home}</code>. Back that folder up.
      </p>
    </section>
  );
}

export function KeysScreen(): JSX.Element {
  const { value: keys, error, reload } = useAnswer(() => call(api.keys.$get()));
  const [offered, setOffered] = useState<readonly PublicKey[]>([]);
  async function offer(files: Files): Promise<void> {
    const found = await call(api.keys.read.$post({ json: await upload(files) }));
    if (found.length === 0) throw new Error(`${files[0].name} holds no key that can sign a record.`);
    setOffered(found);
  }
  useDrop(offer);
  return (
    <Page title="Keys">
      <Scroll label="Keys" class="grow stack">
        {error && <Callout tone="fail">{error}</Callout>}
        {keys && <OwnKey own={keys.own} home={keys.home} onMade={reload} />}
        <section class="panel stack">
          <div class="row">
            <h2 class="grow">Trusted signers</h2>
            <FileButton onFiles={offer}>Trust a public key</FileButton>
          </div>
          <p class="muted">
            A record is trusted if one of these keys signed it. You can also trust a signer from a record that you open.
          </p>
          {keys?.trusted.length === 0 && <p>No key is trusted yet.</p>}
          <ul class="list">
            {keys?.trusted.map((key) => (
              <li key={key.fingerprint} class="row">
                <strong class="grow">{key.name}</strong>
                {key.publicKey === keys.own?.publicKey && <span class="tag">Yours</span>}
                <code>{key.fingerprint}</code>
                <DialogButton
                  look="quiet"
                  label={`Distrust ${key.name}`}
                  dialog={(close) => <DistrustDialog signer={key} onDistrusted={reload} onClose={close} />}
                >
                  Distrust
                </DialogButton>
              </li>
            ))}
          </ul>
        </section>
        {offered[0] && (
          <TrustDialog
            key={offered.length}
            signer={offered[0]}
            onTrusted={reload}
            onClose={() => setOffered(offered.slice(1))}
          />
        )}
      </Scroll>
    </Page>
  );
}
