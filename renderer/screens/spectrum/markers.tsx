import type { JSX } from 'preact';
import { contains, type Span } from '../../../src/spectrum/capture.ts';
import { formatFrequency, formatSigned } from '../../../src/spectrum/units.ts';
import { Button } from '../../components/button.tsx';
import type { Marker } from '../../plot/spectrum-plot.tsx';
import { highestIn, type Trace } from '../../plot/thin.ts';
import { widthOf } from './zoom.ts';

/** A click takes the highest point within this share of the view, since no finger can hit one bin. */
export const PICK_SHARE = 0.008;

/** The highest point in view that has no marker on it or beside it. */
export function nextPeakHz({ frequenciesHz, levels }: Trace, view: Span, markersHz: number[]): number {
  const free = (hz: number): boolean =>
    contains(view, hz) && markersHz.every((marked) => Math.abs(marked - hz) > PICK_SHARE * widthOf(view));
  const open = levels.map((level, index) => (free(frequenciesHz[index] as number) ? level : Number.NaN));
  return highestIn({ frequenciesHz, levels: open }, view).frequencyHz;
}

export function Markers({
  markers,
  unit,
  onClear,
}: {
  markers: Marker[];
  unit: string;
  onClear(): void;
}): JSX.Element | null {
  const [first] = markers;
  if (!first) return null;
  return (
    <section>
      <div class="row">
        <h3 class="grow">Markers</h3>
        <Button look="quiet" icon="close" label="Clear the markers" onPress={onClear} />
      </div>
      <table class="markers">
        <tbody>
          {markers.map(({ frequencyHz, level }, index) => (
            <tr key={index}>
              <th scope="row">M{index + 1}</th>
              <td>{formatFrequency(frequencyHz)}</td>
              <td class="number">{Number.isFinite(level) ? `${level.toFixed(1)} ${unit}` : 'missing'}</td>
              <td class="number muted">
                {index > 0 && Number.isFinite(level - first.level) && `Δ ${formatSigned(level - first.level)}`}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
