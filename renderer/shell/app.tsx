import type { JSX } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { messageOf } from '../../src/errors.ts';
import { Button } from '../components/button.tsx';
import { Empty, Page } from '../components/page.tsx';
import { CoverageScreen } from '../screens/coverage/coverage-screen.tsx';
import { HistoryScreen } from '../screens/history/history-screen.tsx';
import { KeysScreen } from '../screens/keys/keys-screen.tsx';
import { ReviewScreen } from '../screens/review/review-screen.tsx';
import { SiteScreen } from '../screens/site/site-screen.tsx';
import { SitesScreen } from '../screens/sites/sites-screen.tsx';
import { SpectrumScreen } from '../screens/spectrum/spectrum-screen.tsx';
import { StartInspection } from '../screens/test/start-inspection.tsx';
import { TestScreen } from '../screens/test/test-screen.tsx';
import { go, route, type Screen } from '../state/route.ts';
import { useAnswer } from '../state/use-answer.ts';
import { loadWorkspace, openSite } from '../state/workspace.ts';
import { Banners } from './banners.tsx';
import { Rail, SCREEN_NAMES } from './rail.tsx';

function Trouble({ title, text }: { title: string; text: string }): JSX.Element {
  return (
    <Page title="Something is wrong">
      <Empty icon="inconclusive" title={title} text={text}>
        <Button onPress={() => go('sites', { siteId: undefined })}>Go to Sites</Button>
      </Empty>
    </Page>
  );
}

function ChosenScreen({ screen }: { screen: Screen }): JSX.Element {
  const [fault] = useErrorBoundary();
  const workspace = openSite.value;
  if (fault) return <Trouble title="This screen cannot be shown" text={`${messageOf(fault)} Your work is saved.`} />;
  if (screen === 'keys') return <KeysScreen />;
  if (screen === 'spectrum') return <SpectrumScreen />;
  if (screen === 'history') return <HistoryScreen />;
  if (screen === 'sites' || !workspace) return <SitesScreen />;
  if (screen === 'site') return <SiteScreen {...workspace} />;
  if (!workspace.entries) return <StartInspection title={SCREEN_NAMES[screen]} workspace={workspace} />;
  const Inspecting = { test: TestScreen, coverage: CoverageScreen, review: ReviewScreen }[screen];
  return <Inspecting {...workspace} entries={workspace.entries} />;
}

export function App(): JSX.Element {
  const { screen, siteId } = route.value;
  const { error } = useAnswer(async () => siteId && loadWorkspace(siteId), siteId);
  const ready = siteId === undefined || openSite.value !== null;
  return (
    <>
      <Rail />
      <main>
        <Banners />
        {ready && <ChosenScreen key={`${screen} ${siteId}`} screen={screen} />}
        {!ready && error && <Trouble title="This site cannot be opened" text={error} />}
      </main>
    </>
  );
}
