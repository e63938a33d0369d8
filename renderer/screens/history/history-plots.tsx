import type { JSX } from 'preact';
import type { RecordRef } from '../../../main/server/routes/records.ts';
import type { Drift } from '../../../src/checks/comparison-schema.ts';
import type { Step } from '../../../src/records/inspection.ts';
import { spanOf } from '../../../src/spectrum/capture.ts';
import { Button } from '../../components/button.tsx';
import { dayOf } from '../../components/day.ts';
import { Callout } from '../../components/verdict.tsx';
import { axis, colour, frame, plain } from '../../plot/look.ts';
import { Plot } from '../../plot/plot.tsx';
import { fetchSpectra, traceOf } from '../../plot/spectra.ts';
import { SpectrumPlot } from '../../plot/spectrum-plot.tsx';
import { useAnswer } from '../../state/use-answer.ts';
import { openSource, overlay } from '../spectrum/sources.ts';

export type Origin = { from: 'record'; record: RecordRef } | { from: 'inspection'; siteId: string };

/** Inspections stand at even steps, since two may be days apart and the next a year away. */
export function Trend({ drift, toleranceDb }: { drift: Drift; toleranceDb: number }): JSX.Element {
  const { trend, beforeDb } = drift;
  const x = trend.map((_, index) => index);
  const y = trend.map(({ gainDb }) => gainDb);
  const ends = [-0.5, trend.length - 0.5];
  const band = beforeDb === null ? [] : [beforeDb - toleranceDb, beforeDb + toleranceDb];
  const all = [...band, ...y.filter((db) => db !== null)];
  if (all.length === 0) return <Callout tone="note">This gain has never been measured.</Callout>;
  const name = `${drift.amplifier}, ${drift.band}`;
  return (
    <Plot
      label={`Gain of ${name} by year: ${y.map((db) => db?.toFixed(1) ?? 'not measured').join(', ')}`}
      data={[
        {
          x: [...ends, ...ends.toReversed()],
          y: band.flatMap((db) => [db, db]),
          name: `Baseline ±${toleranceDb} dB`,
          mode: 'none',
          fill: 'toself',
          fillcolor: colour('pass'),
          opacity: 0.15,
          hoverinfo: 'skip',
        },
        {
          x,
          y,
          name: plain(name),
          text: y.map((db) => db?.toFixed(1) ?? ''),
          mode: 'text+lines+markers',
          textposition: 'top center',
          textfont: { color: colour('ink') },
          line: { color: colour('trace') },
          marker: { size: 9 },
          hoverinfo: 'skip',
        },
      ]}
      layout={{
        ...frame(),
        xaxis: {
          ...axis(''),
          range: ends,
          tickvals: x,
          ticktext: trend.map(({ date }) => dayOf(date)),
          fixedrange: true,
        },
        yaxis: { ...axis('dB'), range: [Math.min(...all) - 1.5, Math.max(...all) + 1.5], fixedrange: true },
      }}
    />
  );
}

export function TraceOverBaseline({ origin, step }: { origin: Origin; step: Step }): JSX.Element | null {
  const { value, error } = useAnswer(() =>
    Promise.all([false, true].map((baseline) => fetchSpectra({ ...origin, step, baseline }))),
  );
  const [now, baseline] = value ?? [];
  if (!now) return value || error ? <Callout tone="note">{error ?? 'This band was not watched.'}</Callout> : null;
  const traces = [
    ...(baseline?.capture.unit === now.capture.unit
      ? [traceOf(baseline, baseline.maxHold, 'Baseline', 'trace-overlay')]
      : []),
    traceOf(now, now.maxHold, 'This test, max hold', 'trace'),
  ];
  function open(): Promise<void> {
    overlay.value = baseline ?? null;
    return openSource({ ...origin, step });
  }
  return (
    <>
      <SpectrumPlot
        {...now}
        traces={traces}
        unit={now.capture.unit}
        view={spanOf(now.capture)}
        findings={now.analysis?.findings}
      />
      <Button look="quiet" icon="spectrum" onPress={open}>
        Open in Spectrum
      </Button>
    </>
  );
}
