import { computed, signal } from '@preact/signals';
import type { LiveSettings } from '../../../main/server/routes/bench.ts';
import type { CaptureSource } from '../../../main/server/routes/captures.ts';
import { messageOf } from '../../../src/errors.ts';
import type { Files } from '../../components/button.tsx';
import { fetchSpectra, type Opened, type Spectra } from '../../plot/spectra.ts';
import { api, call, upload } from '../../state/api.ts';
import { leaveLiveView } from '../../state/bench.ts';
import { go, route } from '../../state/route.ts';
import { allSaved } from '../../state/saving.ts';
import { outcome } from '../../state/workspace.ts';

export type FileSource = Extract<CaptureSource, { from: 'file' }>;

/** The capture on the Spectrum screen, or why the one that was asked for is not. It stays while other screens show. */
export const shown = signal<Opened | { source: CaptureSource; refusal: string } | null>(null);

/** A second capture, drawn over whatever is shown. */
export const overlay = signal<(Spectra & { name: string; source?: CaptureSource }) | null>(null);

// One building's trace must not show under another's name.
computed(() => route.value.siteId).subscribe(() => {
  shown.value = null;
  overlay.value = null;
});

// Nor must the verdict on a step's last try stand once it has been done again, or judged anew.
computed(() => outcome.value?.steps.map(({ tries, verdict }) => [tries, verdict]).join()).subscribe(() => {
  if (shown.peek()?.source.from === 'inspection') shown.value = null;
});

export async function openSource(source: CaptureSource): Promise<void> {
  await allSaved();
  await leaveLiveView();
  go('spectrum');
  // A verdict on the last capture must not stand under the name of this one.
  shown.value = null;
  shown.value = await fetchSpectra(source).catch((error) => ({ source, refusal: messageOf(error) }));
}

async function fileSource(files: Files): Promise<FileSource> {
  return { from: 'file', upload: await upload(files), siteId: route.value.siteId, offsetDb: 0 };
}

export async function openCaptureFile(files: Files): Promise<void> {
  await openSource(await fileSource(files));
}

export async function overlayFile(files: Files, offsetDb: number): Promise<void> {
  overlay.value = await fetchSpectra({ ...(await fileSource(files)), offsetDb });
}

export async function startLive(settings: LiveSettings): Promise<void> {
  await allSaved();
  await leaveLiveView();
  await call(api.bench.live.$post({ json: settings }));
  shown.value = null;
}
