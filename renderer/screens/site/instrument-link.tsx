import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Listing } from '../../../instruments/discovery.ts';
import { ANALYZER_DRIVERS, GENERATOR_DRIVERS } from '../../../instruments/drivers/catalog.ts';
import type { Connection } from '../../../main/server/routes/instruments.ts';
import type { SiteInstrument } from '../../../src/records/site.ts';
import { asConnected } from '../../../src/records/site-instruments.ts';
import { Button, Segments } from '../../components/button.tsx';
import { fieldsOf, SelectField, TextField } from '../../components/fields.tsx';
import { Callout, Remarks } from '../../components/verdict.tsx';
import { api, call } from '../../state/api.ts';
import { leaveLiveView } from '../../state/bench.ts';

const GENERATOR_WAYS = [
  ['', 'By its address'],
  ['analyzer', "The analyzer's own source"],
  ['manual', 'Set by hand'],
] as const;

function Answered({ connection }: { connection: Connection }): JSX.Element {
  if ('steps' in connection) {
    const remarks = connection.steps.map(({ name, ok, detail }) => ({
      where: name,
      verdict: ok ? ('pass' as const) : ('fail' as const),
      seen: detail,
    }));
    return <Remarks remarks={remarks} />;
  }
  const { make, model, serial, firmware, driver } = connection.identity;
  return (
    <Callout tone="pass">
      Found <strong>{`${make} ${model}`}</strong>, serial number {serial}, firmware {firmware}. It uses the {driver}{' '}
      driver.
    </Callout>
  );
}

function Found({ listing, onPick }: { listing: Listing; onPick(resource: string): void }): JSX.Element {
  const [lan, setLan] = useState<Listing['instruments']>();
  const all = [...listing.instruments, ...(lan ?? [])];
  return (
    <div class="stack tight">
      {all.map(({ resource, description }) => (
        <Button key={resource} onPress={() => onPick(resource)}>
          {description} <code>{resource}</code>
        </Button>
      ))}
      <div class="row">
        <p class="grow muted small">
          {all.length === 0 && `Nothing was found on USB or a serial port${lan ? ', or on the network' : ''}. `}
          {listing.notes.join(' ')}
        </p>
        <Button onPress={async () => setLan(await call(api.instruments.lan.$post()))}>Search the network</Button>
      </div>
    </div>
  );
}

interface InstrumentLinkProps {
  role: 'analyzer' | 'generator';
  instrument: SiteInstrument;
  onChange(instrument: SiteInstrument): void;
}

export function InstrumentLink(props: InstrumentLinkProps): JSX.Element {
  const { role, instrument } = props;
  const [shown, show] = useState<{ connection?: Connection; replaced?: string; listing?: Listing }>({});
  // Connecting takes a while, and the user types on meanwhile.
  const latest = useRef(props);
  latest.current = props;
  const field = fieldsOf(instrument, (changed) => {
    show({});
    props.onChange(changed);
  });

  async function connect(): Promise<void> {
    show({});
    await leaveLiveView();
    const json = { role, resource: instrument.resource ?? '', driver: instrument.driver };
    const connection = await call(api.instruments.check.$post({ json }));
    const { instrument: now, onChange } = latest.current;
    if (now.resource !== instrument.resource) return;
    if (!('identity' in connection)) return show({ connection });
    // A simulator fills in an empty form, but never takes the place of a real instrument.
    const { identity } = connection;
    const found = asConnected(now, { ...identity, simulated: identity.simulated && Boolean(now.serial) });
    show({ connection, replaced: found.serial === now.serial ? undefined : now.serial });
    onChange(found);
  }

  const way = GENERATOR_WAYS.find(([resource]) => role === 'generator' && resource === instrument.resource)?.[0] ?? '';
  const drivers = (role === 'analyzer' ? ANALYZER_DRIVERS : GENERATOR_DRIVERS).map(
    ({ id, name }) => [id, name] as const,
  );
  return (
    <>
      {role === 'generator' && (
        <div class="row">
          <Segments
            label="How it is driven"
            options={GENERATOR_WAYS}
            value={way}
            onChange={(resource) => field('resource').onChange(resource || undefined)}
          />
        </div>
      )}
      {way === '' && (
        <div class="row bottom">
          <div class="grow fields">
            <TextField
              label="Address"
              placeholder="IP address, host name or VISA resource"
              optional
              {...field('resource')}
            />
            <SelectField
              label="Driver"
              options={[['', 'Choose by its identity'], ...drivers]}
              value={instrument.driver ?? ''}
              onChange={(id) => field('driver').onChange(id || undefined)}
            />
          </div>
          <Button onPress={async () => show({ listing: await call(api.instruments.attached.$post()) })}>Find</Button>
          <Button look="primary" disabled={!instrument.resource} onPress={connect}>
            Connect
          </Button>
        </div>
      )}
      <div class="stack tight" role="status">
        {shown.connection && <Answered connection={shown.connection} />}
        {shown.replaced && (
          <Callout tone="inconclusive">
            It takes the place of serial number {shown.replaced}. Enter its own calibration dates.
          </Callout>
        )}
        {shown.listing && <Found listing={shown.listing} onPick={field('resource').onChange} />}
      </div>
    </>
  );
}
