import type { ComponentChildren, JSX } from 'preact';
import type { BenchState } from '../../main/server/bench/station.ts';
import { Button } from '../components/button.tsx';
import { Icon } from '../components/icon.tsx';
import { api, call } from '../state/api.ts';
import { bench, outOfTouch } from '../state/bench.ts';
import { problem } from '../state/problem.ts';
import { go, route } from '../state/route.ts';
import { saveAgain, unsaved } from '../state/saving.ts';
import { siteApi, undoUnsaved } from '../state/workspace.ts';

interface BannerProps {
  tone: 'alarm' | 'fail' | 'inconclusive' | 'note';
  action?: ComponentChildren;
  children: ComponentChildren;
}

function Banner({ tone, action, children }: BannerProps): JSX.Element {
  return (
    <div class="banner" data-tone={tone} role={tone === 'note' ? 'status' : 'alert'}>
      <Icon name={tone === 'alarm' ? 'inconclusive' : tone} />
      <p class="grow">{children}</p>
      {action}
    </div>
  );
}

async function reconnect(siteId: string): Promise<void> {
  await call(siteApi.steps.reconnect.$post({ param: { id: siteId } }));
  go('test', { siteId });
}

function BenchBanners({ state }: { state: BenchState }): JSX.Element {
  const { rf, outOfService, activity, question, job } = state;
  const askedElsewhere = question && (route.value.screen !== 'test' || route.value.siteId !== activity?.siteId);
  return (
    <>
      {rf === 'unconfirmed' && (
        <Banner
          tone="alarm"
          action={<Button onPress={() => call(api.bench['rf-is-off'].$post())}>I have switched it off</Button>}
        >
          <strong>RF MAY STILL BE ON.</strong> The generator did not confirm that its output is off. Switch it off on
          its own panel before you touch any cable.
        </Banner>
      )}
      {outOfService.map(({ siteId, building, amplifier }) => (
        <Banner
          key={`${siteId} ${amplifier}`}
          tone={activity?.kind === 'test' ? 'inconclusive' : 'alarm'}
          action={!activity && <Button onPress={() => reconnect(siteId)}>Reconnect it</Button>}
        >
          <strong>{amplifier} is OUT OF SERVICE.</strong> Firefighters' radios may not work in {building} until it is
          reconnected.
        </Banner>
      ))}
      {askedElsewhere && (
        <Banner
          tone="note"
          action={<Button onPress={() => go('test', { siteId: activity?.siteId })}>Go to the test</Button>}
        >
          The test is waiting for you: {question.prompt.title}
        </Banner>
      )}
      {job && (
        <div class="job" role="status">
          <span>{job.doing}…</span>
          <progress aria-label={job.doing} {...(job.fraction !== undefined && { value: job.fraction })} />
        </div>
      )}
    </>
  );
}

/** What must be seen on every screen. */
export function Banners(): JSX.Element {
  const dismiss = (): void => {
    problem.value = null;
  };
  return (
    <>
      {outOfTouch.value && (
        <Banner tone="alarm">
          <strong>bdacheck is not running.</strong> If a test was under way, check the generator's own panel. Start
          bdacheck again to carry on from the last finished step.
        </Banner>
      )}
      {bench.value && <BenchBanners state={bench.value} />}
      <div class="toasts">
        {unsaved.value && (
          <Banner
            tone="fail"
            action={
              <>
                <Button onPress={saveAgain}>Try again</Button>
                <Button onPress={undoUnsaved}>Undo</Button>
              </>
            }
          >
            <strong>Not saved.</strong> {unsaved.value}
          </Banner>
        )}
        {problem.value && (
          <Banner tone="fail" action={<Button look="quiet" icon="close" label="Dismiss" onPress={dismiss} />}>
            {problem.value}
          </Banner>
        )}
      </div>
    </>
  );
}
