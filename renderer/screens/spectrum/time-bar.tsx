import type { JSX } from 'preact';
import type { Capture } from '../../../src/spectrum/capture.ts';
import { rounded } from '../../../src/spectrum/units.ts';
import { Button } from '../../components/button.tsx';

export function TimeBar({
  capture,
  at,
  onStep,
}: {
  capture: Capture;
  at: number;
  onStep(to: number): void;
}): JSX.Element {
  const count = capture.sweeps.length;
  const time = capture.iq && capture.watchedS ? `, ${rounded((at * capture.watchedS) / count, 3)} s` : '';
  const words = `${at + 1} of ${count}${time}`;
  return (
    <div class="row grow time">
      <Button look="quiet" icon="back" label="Earlier sweep" onPress={() => onStep(Math.max(0, at - 1))} />
      <input
        class="grow"
        type="range"
        aria-label="Sweep shown"
        aria-valuetext={words}
        min={0}
        max={count - 1}
        value={at}
        onInput={(event) => onStep(event.currentTarget.valueAsNumber)}
      />
      <Button look="quiet" icon="forward" label="Later sweep" onPress={() => onStep(Math.min(count - 1, at + 1))} />
      <span class="muted small">{words}</span>
    </div>
  );
}
