import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Outcome } from '../../../main/server/jobs/outcome.ts';
import { remarkText } from '../../../src/checks/verdict.ts';
import { type Step, sameStep } from '../../../src/records/inspection.ts';
import { inAppWords } from '../../components/app-words.ts';
import { Button } from '../../components/button.tsx';
import { InspectionLabel } from '../../components/inspection-label.tsx';
import { Empty, Page, Scroll } from '../../components/page.tsx';
import { Callout } from '../../components/verdict.tsx';
import { bench, isTesting } from '../../state/bench.ts';
import { go } from '../../state/route.ts';
import { type Inspecting, outcome } from '../../state/workspace.ts';
import { FaultsButton } from './faults.tsx';
import { Running } from './running.tsx';
import { runSteps } from './step-actions.tsx';
import { StepDetail } from './step-detail.tsx';
import { StepTable } from './step-table.tsx';

function NextButton({ pending, steps }: Outcome): JSX.Element {
  return pending.length === 0 ? (
    <Button icon="forward" onPress={() => go('coverage')}>
      On to coverage
    </Button>
  ) : (
    <Button
      look="primary"
      icon="play"
      disabled={bench.value?.activity?.kind === 'test'}
      onPress={() => runSteps(pending)}
    >
      {pending.length === steps.length ? 'Run all steps' : `Run the ${pending.length} remaining`}
    </Button>
  );
}

export function TestScreen(workspace: Inspecting): JSX.Element {
  const { site } = workspace;
  const [picked, setPicked] = useState<Step>();
  const state = bench.value;
  const inspection = outcome.value;
  const running = isTesting(site.id);
  const ending = state?.ending?.kind === 'test' && state.ending.siteId === site.id ? state.ending : undefined;
  // The choice follows the test, so that it rests on the step where the test ended.
  useEffect(() => {
    if (running && state?.step) setPicked(state.step);
  }, [running && JSON.stringify(state?.step)]);

  if (site.amplifiers.length === 0) {
    return (
      <Page title="Test">
        <Empty
          icon="test"
          title="This site has no amplifiers yet"
          text="The steps of the test come from its amplifiers and their bands."
        >
          <Button look="primary" onPress={() => go('site', { part: 'amplifiers' })}>
            Add them
          </Button>
        </Empty>
      </Page>
    );
  }
  const wanted = picked ?? inspection?.pending[0];
  const chosen = inspection?.steps.find(({ step }) => wanted && sameStep(step, wanted)) ?? inspection?.steps[0];
  if (!inspection || !chosen || !state) return <Page title="Test">{null}</Page>;
  // While RF may be on, its banner is the one thing to read.
  const warnings = state.rf === 'unconfirmed' ? [] : state.warnings.slice(-2);
  // An unusable reference ends the test with the very words that its step shows.
  const saidBelow = chosen.remarks.some((remark) => remarkText(remark) === ending?.message);
  const actions = (
    <>
      <FaultsButton />
      <NextButton {...inspection} />
    </>
  );
  return (
    <Page title="Test" status={<InspectionLabel inspection={inspection} />} actions={actions}>
      <Scroll label="Steps" class="steps stack">
        <StepTable
          workspace={workspace}
          outcome={inspection}
          chosen={chosen.step}
          running={running ? state.step : null}
          onChoose={setPicked}
        />
      </Scroll>
      <div class="panel grow step">
        {ending && (
          <Callout tone={ending.stopped ? 'note' : 'fail'}>
            {saidBelow ? 'The test has stopped at this step.' : inAppWords(ending.message)} Finished steps are saved.
          </Callout>
        )}
        {warnings.map((warning) => (
          <Callout key={warning} tone="inconclusive">
            {warning}
          </Callout>
        ))}
        {running ? (
          <Running state={state} rules={workspace.rules} />
        ) : (
          <StepDetail key={chosen.title} workspace={workspace} view={chosen} />
        )}
      </div>
    </Page>
  );
}
