import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { BenchState } from '../../../main/server/bench/station.ts';
import type { Prompt } from '../../../src/procedures/operator.ts';
import { stepTitle } from '../../../src/records/steps.ts';
import type { RuleSet } from '../../../src/rules/rule-set.ts';
import { spanOf } from '../../../src/spectrum/capture.ts';
import { Button } from '../../components/button.tsx';
import { TextField } from '../../components/fields.tsx';
import { Scroll } from '../../components/page.tsx';
import { traceOf } from '../../plot/spectra.ts';
import { SpectrumPlot } from '../../plot/spectrum-plot.tsx';
import { useLive } from '../../plot/use-live.ts';
import { api, call } from '../../state/api.ts';
import { attempt } from '../../state/problem.ts';
import { Instructions } from './instructions.tsx';

/** The focus goes to the question and not to "yes", so that neither a second Enter nor a double click can answer it. */
function Question({ id, prompt }: { id: number; prompt: Prompt }): JSX.Element {
  const [text, setText] = useState<string>();
  const section = useRef<HTMLFieldSetElement>(null);
  useLayoutEffect(() => {
    // Where words are wanted they go to the field, since any "n" in them would answer no.
    if (!document.querySelector('dialog[open]')) (section.current?.querySelector('input') ?? section.current)?.focus();
  }, []);
  const mayAgree = !prompt.textLabel || Boolean(text?.trim());
  const answer = (yes: boolean): Promise<unknown> => call(api.bench.reply.$post({ json: { id, yes, text } }));

  function onKey(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    if (event.repeat || event.ctrlKey || event.metaKey) return;
    const typing = event.target instanceof HTMLInputElement;
    if (key === (typing ? 'enter' : 'y') && mayAgree) attempt(() => answer(true));
    if (key === 'n' && !typing) attempt(() => answer(false));
  }
  return (
    <fieldset
      ref={section}
      class="question"
      tabIndex={-1}
      aria-label={prompt.title}
      data-topic={prompt.topic}
      onKeyDown={onKey}
      onClickCapture={(event) => event.detail > 1 && event.stopPropagation()}
    >
      <h2>{prompt.title}</h2>
      <Scroll label="Instructions" class="grow stack">
        <Instructions prompt={prompt} />
      </Scroll>
      {prompt.textLabel && <TextField label={prompt.textLabel} optional value={text} onChange={setText} />}
      <div class="row asks">
        <strong class="grow">{prompt.question}</strong>
        <Button onPress={() => answer(false)}>No {!prompt.textLabel && <kbd>N</kbd>}</Button>
        <Button look="primary" disabled={!mayAgree} onPress={() => answer(true)}>
          Yes <kbd>{prompt.textLabel ? 'Enter' : 'Y'}</kbd>
        </Button>
      </div>
    </fieldset>
  );
}

/** During a test the picture only shows that work goes on, and the processor is better spent on the verdict. */
const PICTURE_EVERY_MS = 400;

function LivePlot({ rules }: { rules: RuleSet }): JSX.Element {
  const spectra = useLive(PICTURE_EVERY_MS);
  if (!spectra) return <p class="plot waiting muted">Waiting for the analyzer</p>;
  const maxHold = traceOf(spectra, spectra.maxHold, 'Max hold', 'trace-hold');
  const sweep = traceOf(spectra, spectra.sweeps.at(-1) as Float64Array, 'Sweep', 'trace');
  return (
    <SpectrumPlot
      traces={[maxHold]}
      liveSweep={sweep}
      unit={spectra.capture.unit}
      view={spanOf(spectra.capture)}
      rules={rules}
    />
  );
}

export function Running({ state, rules }: { state: BenchState; rules: RuleSet }): JSX.Element {
  const { question, step, progress } = state;
  const plot = useMemo(() => <LivePlot rules={rules} />, [rules]);
  if (question) return <Question key={question.id} {...question} />;
  return (
    <>
      <h2>{step ? stepTitle(step, rules) : 'Connecting to the instruments'}</h2>
      {plot}
      <div class="row small">
        <span class="grow">{progress?.doing ?? 'Setting up'}</span>
        {progress?.secondsLeft !== undefined && <span class="muted">{Math.ceil(progress.secondsLeft)} s left</span>}
      </div>
      <progress aria-label="This step" value={progress?.fraction ?? 0} />
    </>
  );
}
