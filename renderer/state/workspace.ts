import { computed, effect, signal } from '@preact/signals';
import type { Outcome } from '../../main/server/jobs/outcome.ts';
import type { Entries, Workspace } from '../../main/server/workspace.ts';
import type { Site } from '../../src/records/site.ts';
import type { RuleSet } from '../../src/rules/rule-set.ts';
import { api, call } from './api.ts';
import { bench } from './bench.ts';
import { attempt } from './problem.ts';
import { route } from './route.ts';
import { allSaved, forgetRefused, saveSoon, savesSent, saving, unsaved } from './saving.ts';

const workspace = signal<Workspace | null>(null);

/** The site in the address, and all that is typed into it. It changes here first, and is saved at once. */
export const openSite = computed(() => (workspace.value?.site.id === route.value.siteId ? workspace.value : null));

/** What the server makes of the open inspection. */
export const outcome = signal<Outcome | null>(null);

/** A workspace with an inspection under way. */
export type Inspecting = Workspace & { entries: Entries };

export const siteApi = api.sites[':id'];
export const inspectionApi = siteApi.inspection;

/** The `param` of a request about the open site. */
export function here(): { id: string } {
  return { id: workspace.peek()?.site.id ?? '' };
}

/** An answer that something overtook is asked for again, so that it neither undoes typing nor is lost. */
export async function loadWorkspace(id: string): Promise<void> {
  await savesSent();
  const before = workspace.peek();
  const loaded = await call(siteApi.$get({ param: { id } }));
  if (route.peek().siteId !== id) return;
  if (workspace.peek() !== before) return loadWorkspace(id);
  // What could not be saved stays on the screen, to be mended.
  if (unsaved.peek() && before?.site.id === id && before.entries?.id === loaded.entries?.id) return;
  if (loaded.entries?.id !== outcome.peek()?.id) outcome.value = null;
  workspace.value = loaded;
}

/** Gives up what could not be saved, and shows what the disk holds. */
export async function undoUnsaved(): Promise<void> {
  forgetRefused();
  if (openSite.peek()) await loadWorkspace(here().id);
}

/** The save begins first, so that the verdict is asked for once it is done, and never from what the disk held before. */
function edit(change: Partial<Workspace>, what: string, save: () => Promise<unknown>): void {
  saveSoon(what, save);
  workspace.value = { ...(workspace.value as Workspace), ...change };
}

export function editSite(site: Site): void {
  edit({ site }, `site ${site.id}`, () => call(siteApi.$put({ param: { id: site.id }, json: site })));
}

export function editRules(rules: RuleSet): void {
  edit({ rules }, `rules ${rules.id}`, () => call(api.rules.$put({ json: rules })));
}

export function editEntries(change: (entries: Entries) => Partial<Entries>): void {
  const before = (workspace.value as Inspecting).entries;
  const entries = { ...before, ...change(before) };
  const param = here();
  edit({ entries }, `entries ${param.id}`, () => call(inspectionApi.entries.$put({ param, json: entries })));
}

/** Makes a request that changes the open site on the server, and shows the site as it then is. */
export async function changeOnServer<T>(request: (param: { id: string }) => Promise<T>): Promise<T> {
  const param = here();
  await allSaved();
  const answer = await request(param);
  await loadWorkspace(param.id);
  return answer;
}

let asking = false;
let stale = false;

/** Asks one at a time, and once more if something changed meanwhile, so that answers never pass each other. */
async function refreshOutcome(): Promise<void> {
  stale = true;
  if (asking) return;
  asking = true;
  while (stale) {
    stale = false;
    const param = here();
    await attempt(async () => {
      const answer = await call(inspectionApi.outcome.$get({ param }));
      if (answer.outcome?.id === workspace.peek()?.entries?.id) outcome.value = answer.outcome;
    });
  }
  asking = false;
}

export function keepWorkspaceFresh(): void {
  let revision: number | undefined;
  let judged: Workspace | null = null;
  effect(() => {
    const changed = workspace.value !== judged || bench.value?.revision !== revision;
    if (!changed || saving.value || !workspace.value?.entries) return;
    [judged, revision] = [workspace.value, bench.value?.revision];
    refreshOutcome();
  });

  // A test notes what the instruments tell of themselves, and another window may change anything.
  const reload = (): void => {
    if (openSite.peek()) attempt(() => loadWorkspace(here().id));
  };
  computed(() => bench.value?.activity?.kind === 'test').subscribe(reload);
  addEventListener('focus', reload);
}
