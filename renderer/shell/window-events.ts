import { type Files, filesIn } from '../components/button.tsx';
import { openRecordFile } from '../screens/history/chosen-record.ts';
import { openCaptureFile } from '../screens/spectrum/sources.ts';
import { bench, stopBench } from '../state/bench.ts';
import { offerToScreen } from '../state/drop.ts';
import { attempt, problem } from '../state/problem.ts';
import { saving, unsaved } from '../state/saving.ts';

function takeDrop(files: Files): Promise<unknown> {
  problem.value = null;
  if (/\.zip$/i.test(files[0].name)) return openRecordFile(files);
  return offerToScreen(files) || openCaptureFile(files);
}

export function listenToWindow(): void {
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    const files = filesIn(event.dataTransfer?.files);
    if (!files) return;
    event.preventDefault();
    if (!document.querySelector('dialog[open]')) attempt(() => takeDrop(files));
  });

  addEventListener('keydown', (event) => {
    // Escape belongs to an open dialog, unless RF is on: the dialog then covers the stop button.
    const forDialog = document.querySelector('dialog[open]') && bench.value?.rf !== 'on';
    if (event.key === 'Escape' && !event.repeat && !forDialog) attempt(stopBench);
  });

  addEventListener('beforeunload', (event) => {
    const unfinished = bench.value?.activity?.kind === 'test' || Boolean(bench.value?.outOfService.length);
    if (unfinished || saving.value || unsaved.value) event.preventDefault();
  });
}
