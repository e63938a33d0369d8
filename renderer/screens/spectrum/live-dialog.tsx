import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { LiveSettings } from '../../../main/server/routes/bench.ts';
import { ambientRequest, watchRequest } from '../../../src/procedures/watch/requests.ts';
import { outputPort } from '../../../src/records/site.ts';
import { DEFAULT_RULES } from '../../../src/rules/built-in.ts';
import type { Band } from '../../../src/rules/rule-set.ts';
import { Dialog } from '../../components/dialog.tsx';
import { fieldsOf, NumberField, SelectField, TextField } from '../../components/fields.tsx';
import { LOSS } from '../../components/open-fields.tsx';
import { bench } from '../../state/bench.ts';
import { openSite } from '../../state/workspace.ts';
import { startLive } from './sources.ts';

const MEGAHERTZ = { unit: 'MHz', min: 0.009, max: 100_000 };

function bandsOf(amplifierId: string | undefined): Band[] {
  const { site, rules = DEFAULT_RULES } = openSite.value ?? {};
  const amplifier = site?.amplifiers.find(({ id }) => id === amplifierId);
  return rules.bands.filter(({ id }) => amplifier?.bands.some(({ band }) => band === id) ?? true);
}

/** The span, RBW and offset that a test's watch of this band would use. */
function usualSettings(amplifierId: string | undefined, bandId: string | undefined): LiveSettings {
  const { site, rules = DEFAULT_RULES } = openSite.value ?? {};
  const amplifier = site?.amplifiers.find(({ id }) => id === amplifierId);
  const bands = bandsOf(amplifierId);
  const band = bands.find(({ id }) => id === bandId) ?? (bands.at(-1) as Band);
  const { startHz, stopHz, rbwHz } = amplifier ? watchRequest(band, amplifier, rules) : ambientRequest(band);
  const offsetDb = amplifier ? outputPort(amplifier, band.link).couplerDb : 0;
  return { siteId: site?.id, amplifier: amplifier?.id, band: band.id, startHz, stopHz, rbwHz, offsetDb };
}

export function LiveDialog({ onClose }: { onClose(): void }): JSX.Element {
  const site = openSite.value?.site;
  const last = bench.peek()?.liveSettings;
  const [settings, setSettings] = useState(
    last && last.siteId === site?.id ? last : usualSettings(site?.amplifiers[0]?.id, undefined),
  );
  const field = fieldsOf(settings, setSettings);
  const choose = (amplifier?: string, band?: string): void =>
    setSettings({ ...usualSettings(amplifier, band), resource: settings.resource });
  return (
    <Dialog title="Live view" action="Start" onSubmit={() => startLive(settings)} onClose={onClose}>
      <p>
        Leave both antennas connected, and put the analyzer on a coupler at the booster's output. Never connect it
        straight to the port: the booster can destroy it.
      </p>
      <div class="fields">
        {site ? (
          <SelectField
            label="Amplifier"
            options={[...site.amplifiers.map(({ id }) => [id, id] as const), ['', 'None']]}
            value={settings.amplifier ?? ''}
            onChange={(id) => choose(id, settings.band)}
          />
        ) : (
          <TextField label="Analyzer's address" {...field('resource')} />
        )}
        <SelectField
          label="Band"
          options={bandsOf(settings.amplifier).map(({ id, name }) => [id, name])}
          value={settings.band ?? ''}
          onChange={(id) => choose(settings.amplifier, id)}
        />
      </div>
      <div class="fields four">
        <NumberField label="From" {...MEGAHERTZ} {...field('startHz')} />
        <NumberField label="To" {...MEGAHERTZ} {...field('stopHz')} />
        <NumberField label="RBW" unit="kHz" min={0.01} max={10_000} {...field('rbwHz')} />
        <NumberField label="Coupler and pad" {...LOSS} {...field('offsetDb')} />
      </div>
    </Dialog>
  );
}
