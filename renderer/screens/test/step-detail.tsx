import type { JSX } from 'preact';
import type { StepView } from '../../../main/server/jobs/outcome.ts';
import type { CaptureSource } from '../../../main/server/routes/captures.ts';
import type { Workspace } from '../../../main/server/workspace.ts';
import type { GainResult } from '../../../src/checks/gain-schema.ts';
import { spanOf } from '../../../src/spectrum/capture.ts';
import { formatFrequency } from '../../../src/spectrum/units.ts';
import { Button } from '../../components/button.tsx';
import { minuteOf } from '../../components/day.ts';
import { DialogButton } from '../../components/dialog.tsx';
import { Facts, Scroll } from '../../components/page.tsx';
import { Badge, Remarks } from '../../components/verdict.tsx';
import { axis, colour, frame } from '../../plot/look.ts';
import { Plot } from '../../plot/plot.tsx';
import { fetchSpectra, traceOf } from '../../plot/spectra.ts';
import { SpectrumPlot } from '../../plot/spectrum-plot.tsx';
import { useAnswer } from '../../state/use-answer.ts';
import { openSource } from '../spectrum/sources.ts';
import { Instructions } from './instructions.tsx';
import { IdentifyDialog, StepActions } from './step-actions.tsx';
import { toneOf } from './step-table.tsx';

/** The axis spans at least this much either way, so that a flat gain looks flat. */
const GAIN_AXIS_DB = 3;

function GainPlot({ points }: GainResult): JSX.Element {
  const y = points.map(({ gainDb }) => gainDb);
  const range = [Math.min(...y) - GAIN_AXIS_DB, Math.max(...y) + GAIN_AXIS_DB];
  const x = points.map(({ frequencyHz }) => frequencyHz / 1e6);
  return (
    <Plot
      label="Gain by frequency"
      data={[
        {
          x,
          y,
          name: 'Gain',
          mode: 'lines+markers',
          line: { color: colour('trace') },
          hovertemplate: '%{x} MHz, %{y:.2f} dB<extra></extra>',
        },
      ]}
      layout={{
        ...frame(),
        xaxis: { ...axis('MHz'), fixedrange: true },
        yaxis: { ...axis('dB'), range, fixedrange: true },
      }}
    />
  );
}

function StepTrace({ source, view }: { source: CaptureSource; view: StepView }): JSX.Element {
  const spectra = useAnswer(() => fetchSpectra(source), view.attempt?.at).value;
  if (!spectra) return <div class="plot" />;
  const traces = [
    traceOf(spectra, spectra.maxHold, 'Max hold', 'trace-hold'),
    traceOf(spectra, spectra.average, 'Average', 'trace'),
  ];
  return (
    <SpectrumPlot
      {...spectra}
      traces={traces}
      unit={spectra.capture.unit}
      view={spanOf(spectra.capture)}
      findings={view.watch?.findings}
    />
  );
}

function Result({ view, source }: { view: StepView; source?: CaptureSource }): JSX.Element {
  const { attempt, gain, tries, step } = view;
  return (
    <>
      <p class="readout">{view.figure}</p>
      <Remarks remarks={view.remarks.filter(({ verdict }) => verdict === 'fail')} />
      <Remarks remarks={view.remarks.filter(({ verdict }) => verdict === 'inconclusive')} />
      {view.unexplained.length > 0 && view.verdict !== 'fail' && (
        <div class="row">
          {view.unexplained.map(({ frequencyHz }) => (
            <DialogButton
              key={frequencyHz}
              dialog={(close) => <IdentifyDialog step={step} frequencyHz={frequencyHz} onClose={close} />}
            >
              Identify {formatFrequency(frequencyHz)}
            </DialogButton>
          ))}
        </div>
      )}
      {source && <StepTrace source={source} view={view} />}
      {gain && gain.points.length > 1 && <GainPlot {...gain} />}
      <Remarks remarks={view.remarks.filter(({ verdict }) => verdict === 'pass' || verdict === 'note')} />
      <Facts
        rows={[
          ['Done', attempt && `${minuteOf(attempt.at)}, ${attempt.how}${tries > 1 ? `, try ${tries}` : ''}`],
          ['Reason', attempt?.how !== 'skipped' && attempt?.reason],
        ]}
      />
    </>
  );
}

export function StepDetail({ workspace, view }: { workspace: Workspace; view: StepView }): JSX.Element {
  const { step, attempt } = view;
  const traced = attempt?.evidence && (step.kind === 'watch' || step.kind === 'ambient');
  const source: CaptureSource | undefined = traced
    ? { from: 'inspection', siteId: workspace.site.id, step }
    : undefined;
  return (
    <>
      <div class="row">
        <h2 class="grow">{view.title}</h2>
        <Badge tone={toneOf(view)} />
      </div>
      <Scroll label="This step" class="grow stack">
        {attempt ? <Result view={view} source={source} /> : <Instructions prompt={view.prompt} />}
      </Scroll>
      <div class="row asks">
        <StepActions view={view} />
        {source && (
          <Button icon="spectrum" onPress={() => openSource(source)}>
            Open in Spectrum
          </Button>
        )}
      </div>
    </>
  );
}
