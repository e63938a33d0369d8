import type { JSX } from 'preact';
import type { CaptureSource } from '../../../main/server/routes/captures.ts';
import { Button, FileButton } from '../../components/button.tsx';
import { CheckField } from '../../components/fields.tsx';
import type { Spectra } from '../../plot/spectra.ts';
import { attempt } from '../../state/problem.ts';
import { openSource, overlay, overlayFile } from './sources.ts';

export function OverlayChoice({
  name,
  spectra,
  source,
}: {
  name: string;
  spectra: Spectra;
  source?: CaptureSource;
}): JSX.Element {
  const other = overlay.value;
  const set = (kept: typeof other): void => {
    overlay.value = kept;
  };
  const ambient = other?.source?.from === 'file' ? other.source.upload : undefined;
  const statedDb = source?.from === 'file' ? source.offsetDb : spectra.offsetDb;
  return (
    <section class="stack tight">
      <h3>Overlay</h3>
      {other ? (
        <div class="row">
          <span class="grow">{other.name}</span>
          <Button look="quiet" icon="close" label="Remove the overlay" onPress={() => set(null)} />
        </div>
      ) : (
        <div class="row">
          <Button onPress={() => set({ ...spectra, name: `Kept: ${name}`, source })}>Keep this trace</Button>
          <FileButton multiple onFiles={(files) => overlayFile(files, statedDb)}>
            A file
          </FileButton>
        </div>
      )}
      {other && other.capture.unit !== spectra.capture.unit && (
        <p class="muted small">It is in {other.capture.unit}, so it cannot be drawn on this axis.</p>
      )}
      {source?.from === 'file' && (source.ambient || (ambient && ambient.batch !== source.upload.batch)) && (
        <CheckField
          label="It was taken at the input, with the booster off: use it as the ambient capture"
          value={source.ambient !== undefined}
          onChange={(used) => attempt(() => openSource({ ...source, ambient: used ? ambient : undefined }))}
        />
      )}
    </section>
  );
}
