import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SiteRow } from '../../../main/server/routes/sites.ts';
import { Button, FileButton } from '../../components/button.tsx';
import { TextField } from '../../components/fields.tsx';
import { Page, Scroll } from '../../components/page.tsx';
import { Callout } from '../../components/verdict.tsx';
import { api, call } from '../../state/api.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { openRecordFile } from '../history/chosen-record.ts';
import { SiteTable } from './site-table.tsx';
import { NewSiteButton, openPractice, Welcome } from './welcome.tsx';

/** Enough to scroll through. The search finds the rest. */
const MOST_ROWS = 200;

const plainLetters = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

function matches({ building }: SiteRow, search: string): boolean {
  const text = plainLetters(`${building.name} ${building.address ?? ''}`);
  return plainLetters(search)
    .split(/\s+/)
    .every((word) => text.includes(word));
}

export function SitesScreen(): JSX.Element {
  const [search, setSearch] = useState<string>();
  const { value, error } = useAnswer(() => call(api.sites.$get()));
  const problems = error ? [error] : (value?.problems ?? []);
  if (value?.sites.length === 0 && problems.length === 0) {
    return (
      <Page title="Sites">
        <Welcome />
      </Page>
    );
  }
  const found = value?.sites.filter((site) => matches(site, search ?? '')) ?? [];
  const actions = (
    <>
      <TextField
        label="Search"
        bare
        type="search"
        placeholder="Search name or address"
        optional
        value={search}
        onChange={setSearch}
      />
      <Button icon="play" onPress={openPractice}>
        Practice
      </Button>
      <FileButton accept=".zip" onFiles={openRecordFile}>
        Open a record
      </FileButton>
      <NewSiteButton />
    </>
  );
  return (
    <Page title="Sites" actions={(value || error) && actions}>
      <Scroll label="Sites" class="grow stack">
        {problems.map((text) => (
          <Callout key={text} tone="inconclusive">
            {text}
          </Callout>
        ))}
        {found.length > 0 && <SiteTable sites={found.slice(0, MOST_ROWS)} />}
        {found.length > MOST_ROWS && <p class="muted">And {found.length - MOST_ROWS} more. Search to find them.</p>}
        {found.length === 0 && search && <p class="panel muted">No site has “{search}” in its name or address.</p>}
      </Scroll>
    </Page>
  );
}
