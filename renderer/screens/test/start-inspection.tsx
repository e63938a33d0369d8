import type { JSX } from 'preact';
import type { Workspace } from '../../../main/server/workspace.ts';
import { Button } from '../../components/button.tsx';
import { dayOf } from '../../components/day.ts';
import { Empty, Page } from '../../components/page.tsx';
import { Callout } from '../../components/verdict.tsx';
import { call } from '../../state/api.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { changeOnServer, here, inspectionApi, siteApi } from '../../state/workspace.ts';

export function startInspection(json: { afresh?: boolean; correction?: string }): Promise<unknown> {
  return changeOnServer((param) => call(inspectionApi.$post({ param, json })));
}

/** Stands in for the screens that need an inspection, while none is under way. */
export function StartInspection({ title, workspace }: { title: string; workspace: Workspace }): JSX.Element {
  const { value, error } = useAnswer(() => call(siteApi.records.$get({ param: here() })));
  if (!value)
    return (
      <Page title={title}>
        {error && <Empty icon="inconclusive" title="The archive cannot be read" text={error} />}
      </Page>
    );
  const last = value.archived?.last;
  const text = last
    ? `It is held against the record of ${dayOf(last.date)}, and takes that one's floor plans and test levels.`
    : 'This site has no record on this computer, so its gains become the baseline for the years to come.';
  const rehearsed = last?.simulated && !workspace.practice;
  const cautions = [
    ...(value.archived?.warnings ?? []),
    ...(last?.trusted === false
      ? [`That record has an unknown signer. Check the fingerprint under History before you rely on it.`]
      : []),
    ...(rehearsed
      ? ['That record is SIMULATED, so whatever follows from it will be too. Start afresh for a real test.']
      : []),
  ];
  return (
    <Page title={title}>
      <div class="stack grow">
        {cautions.map((caution) => (
          <Callout key={caution} tone="inconclusive">
            {caution}
          </Callout>
        ))}
        <Empty icon="test" title="No inspection is under way" text={text}>
          <Button look="primary" icon="play" onPress={() => startInspection({})}>
            Start the {last ? 'annual' : 'acceptance'} test
          </Button>
          {last?.simulated && <Button onPress={() => startInspection({ afresh: true })}>Start afresh</Button>}
        </Empty>
      </div>
    </Page>
  );
}
