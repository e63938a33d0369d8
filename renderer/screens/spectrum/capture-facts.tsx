import type { JSX, RefObject } from 'preact';
import { captureToCsv } from '../../../src/formats/capture-csv.ts';
import { spanOf } from '../../../src/spectrum/capture.ts';
import { formatFrequency, formatSpan } from '../../../src/spectrum/units.ts';
import { Button } from '../../components/button.tsx';
import { Facts } from '../../components/page.tsx';
import { plotPicture } from '../../plot/plot.tsx';
import { fetchSpectra, type Spectra } from '../../plot/spectra.ts';
import { saveAs } from '../../state/api.ts';

export function CaptureFacts({ spectra }: { spectra: Spectra }): JSX.Element {
  const { capture, offsetDb } = spectra;
  return (
    <Facts
      rows={[
        ['Span', formatSpan(spanOf(capture))],
        ['Points', capture.frequenciesHz.length.toLocaleString('en')],
        ['RBW', capture.rbwHz ? formatFrequency(capture.rbwHz) : 'not known'],
        ['Detector', capture.detector],
        ['Offset', `${offsetDb} dB added`],
        ['Instrument', capture.instrument],
        ['Notes', capture.notes?.join(' ')],
      ]}
    />
  );
}

interface ExportProps {
  name: string;
  spectra: Spectra;
  live: boolean;
  screen: RefObject<HTMLElement | null>;
}

export function ExportButtons({ name, spectra, live, screen }: ExportProps): JSX.Element {
  const stem = `${name.replace(/\.[\w-]+$/, '')} spectrum`;
  async function saveCsv(): Promise<void> {
    const { capture } = (live && (await fetchSpectra({ from: 'live', offsetDb: 0 }))) || spectra;
    saveAs(`${stem}.csv`, new Blob([captureToCsv(capture)], { type: 'text/csv' }));
  }
  return (
    <div class="push">
      <Button
        look="quiet"
        icon="save"
        onPress={async () => saveAs(`${stem}.png`, await plotPicture(screen.current as HTMLElement))}
      >
        PNG
      </Button>
      <Button look="quiet" icon="save" onPress={saveCsv}>
        CSV
      </Button>
    </div>
  );
}
