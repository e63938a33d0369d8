import type { JSX } from 'preact';
import type { Workspace } from '../../../main/server/workspace.ts';
import { Button } from '../../components/button.tsx';
import { Option, Page, Scroll } from '../../components/page.tsx';
import { Callout } from '../../components/verdict.tsx';
import { isTesting } from '../../state/bench.ts';
import { go, route } from '../../state/route.ts';
import { Amplifiers } from './amplifiers.tsx';
import { Building } from './building.tsx';
import { Channels } from './channels.tsx';
import { Instruments } from './instruments.tsx';
import { People } from './people.tsx';
import { Rules } from './rules.tsx';

const SECTIONS = [
  { id: 'building', name: 'Building', Form: Building },
  { id: 'amplifiers', name: 'Amplifiers', Form: Amplifiers },
  { id: 'channels', name: 'Channels', Form: Channels },
  { id: 'people', name: 'People', Form: People },
  { id: 'instruments', name: 'Instruments', Form: Instruments },
  { id: 'rules', name: 'Rule set', Form: Rules },
] as const;

export function SiteScreen(workspace: Workspace): JSX.Element {
  const { site } = workspace;
  const chosen = SECTIONS.find(({ id }) => id === route.value.part) ?? SECTIONS[0];
  const counts: Record<string, number> = {
    amplifiers: site.amplifiers.length,
    channels: site.channels.length,
    instruments: site.instruments.length,
  };
  const testing = isTesting(site.id);
  const next = SECTIONS[SECTIONS.indexOf(chosen) + 1];
  const onward = (
    <Button icon="forward" onPress={() => (next ? go('site', { part: next.id }) : go('test'))}>
      {next ? `Next: ${next.name}` : 'On to the test'}
    </Button>
  );
  return (
    <Page title="Site" actions={onward}>
      <nav class="picker" aria-label="Sections">
        {SECTIONS.map(({ id, name }) => (
          <Option key={id} chosen={id === chosen.id} onChoose={() => go('site', { part: id })}>
            {name}
            <span class="push small">{counts[id]}</span>
          </Option>
        ))}
      </nav>
      <Scroll key={chosen.id} label={chosen.name} class="panel grow stack">
        {testing && <Callout tone="note">A test is running. Stop it to change the site.</Callout>}
        {workspace.rulesLost && (
          <Callout tone="inconclusive">
            The rule set {site.rules} is missing or damaged. Choose or import one under Rule set.
          </Callout>
        )}
        <fieldset class="stack loose" disabled={testing}>
          <chosen.Form {...workspace} />
        </fieldset>
      </Scroll>
    </Page>
  );
}
