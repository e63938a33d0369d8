import type { JSX } from 'preact';
import { Button } from '../components/button.tsx';
import { Icon } from '../components/icon.tsx';
import iconUrl from '../icon.svg';
import { bench, outOfTouch, stopBench } from '../state/bench.ts';
import { addressOf, route, type Screen } from '../state/route.ts';
import { saving, unsaved } from '../state/saving.ts';
import { switchTheme, theme } from '../state/theme.ts';
import { openSite } from '../state/workspace.ts';

export const SCREEN_NAMES: Record<Screen, string> = {
  sites: 'Sites',
  site: 'Site',
  test: 'Test',
  spectrum: 'Spectrum',
  coverage: 'Coverage',
  review: 'Review and sign',
  history: 'History',
  keys: 'Keys',
};

const OF_A_SITE: Screen[] = ['site', 'test', 'spectrum', 'coverage', 'review', 'history'];
const WITHOUT_A_SITE: Screen[] = ['spectrum', 'history'];

const RF_WORDS = { off: 'RF off', on: 'RF ON', unconfirmed: 'RF MAY BE ON', unknown: 'RF unknown' };
const ACTIVITY_WORDS = { test: 'Testing', live: 'Live view', reading: 'Reading' };

function Link({ screen }: { screen: Screen }): JSX.Element {
  const address = addressOf({ screen, siteId: route.value.siteId });
  return (
    <a class="option" href={address} aria-current={route.value.screen === screen ? 'page' : undefined}>
      <Icon name={screen === 'keys' ? 'key' : screen} />
      {SCREEN_NAMES[screen]}
    </a>
  );
}

function RfPanel(): JSX.Element {
  const { activity, job, rf } = bench.value ?? {};
  const state = outOfTouch.value || !rf ? 'unknown' : rf;
  const busy = Boolean(activity ?? job);
  return (
    <section class="rf" data-rf={state} aria-label="Generator">
      <p role="status">
        <i />
        <strong>{RF_WORDS[state]}</strong>
        {state === 'off' && <span>{activity ? ACTIVITY_WORDS[activity.kind] : 'Idle'}</span>}
      </p>
      <Button look={busy ? 'danger' : undefined} icon="stop" disabled={!busy} onPress={stopBench}>
        Stop <kbd>Esc</kbd>
      </Button>
    </section>
  );
}

function SaveState(): JSX.Element {
  const words = saving.value ? 'Saving…' : unsaved.value ? 'Not saved' : 'Saved';
  return <span class="save-state grow muted small">{words}</span>;
}

export function Rail(): JSX.Element {
  const name = openSite.value?.site.building.name;
  return (
    <header class="rail">
      <p class="brand">
        <img src={iconUrl} alt="" />
        bdacheck
      </p>
      <nav class="scroll grow" aria-label="Screens">
        <Link screen="sites" />
        {name !== undefined && (
          <p class="site-name" title={name}>
            {name}
          </p>
        )}
        {(name === undefined ? WITHOUT_A_SITE : OF_A_SITE).map((screen) => (
          <Link key={screen} screen={screen} />
        ))}
        <hr />
        <Link screen="keys" />
      </nav>
      <div class="row">
        <SaveState />
        <Button
          look="quiet"
          icon="theme"
          label={theme.value === 'dark' ? 'Use the light theme' : 'Use the dark theme'}
          onPress={switchTheme}
        />
      </div>
      <RfPanel />
    </header>
  );
}
