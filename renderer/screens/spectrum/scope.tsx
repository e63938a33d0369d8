import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { CaptureSource } from '../../../main/server/routes/captures.ts';
import type { RuleSet } from '../../../src/rules/rule-set.ts';
import { type Span, spanOf } from '../../../src/spectrum/capture.ts';
import { spanAround } from '../../../src/spectrum/resolution.ts';
import { Button, Segments } from '../../components/button.tsx';
import { CheckField, fieldsOf } from '../../components/fields.tsx';
import { Scroll } from '../../components/page.tsx';
import { type Spectra, traceOf } from '../../plot/spectra.ts';
import { type NamedTrace, SpectrumPlot } from '../../plot/spectrum-plot.tsx';
import { highestIn } from '../../plot/thin.ts';
import { LIVE_SWEEPS } from '../../plot/use-live.ts';
import { Waterfall } from '../../plot/waterfall.tsx';
import { api, call } from '../../state/api.ts';
import { CaptureFacts, ExportButtons } from './capture-facts.tsx';
import { FileOffset } from './file-settings.tsx';
import { Findings, Judgement } from './judgement.tsx';
import { Markers, nextPeakHz, PICK_SHARE } from './markers.tsx';
import { OverlayChoice } from './overlay-choice.tsx';
import { overlay } from './sources.ts';
import { TimeBar } from './time-bar.tsx';
import { centreOf, viewWithin, widthOf } from './zoom.ts';

const MOST_MARKERS = 6;
/** Some dozens of channels, to see a finding among its neighbours. */
const FINDING_VIEW_HZ = 1e6;

const PARTS = [
  ['verdict', 'Verdict'],
  ['findings', 'Findings'],
  ['capture', 'Capture'],
] as const;

interface ScopeProps {
  name: string;
  spectra: Spectra;
  rules: RuleSet;
  passedBands?: readonly string[];
  unjudged?: string;
  source?: CaptureSource;
  live?: boolean;
}

function ZoomButtons({
  view,
  whole,
  onView,
}: {
  view: Span;
  whole: Span;
  onView(view: Span | undefined): void;
}): JSX.Element {
  const move = (shift: number, factor: number): void =>
    onView(viewWithin(whole, centreOf(view) + shift * widthOf(view), factor * widthOf(view)));
  return (
    <div>
      <Button look="quiet" icon="zoomIn" label="Zoom in" onPress={() => move(0, 0.5)} />
      <Button look="quiet" icon="zoomOut" label="Zoom out" onPress={() => move(0, 2)} />
      <Button look="quiet" icon="back" label="Lower frequencies" onPress={() => move(-0.3, 1)} />
      <Button look="quiet" icon="forward" label="Higher frequencies" onPress={() => move(0.3, 1)} />
      <Button look="quiet" icon="whole" label="Whole span" onPress={() => onView(undefined)} />
    </div>
  );
}

export function Scope({ name, spectra, rules, passedBands, unjudged, source, live = false }: ScopeProps): JSX.Element {
  const { capture, sweeps, analysis } = spectra;
  const screen = useRef<HTMLDivElement>(null);
  const [zoom, setZoom] = useState<Span>();
  const [markersHz, setMarkersHz] = useState<number[]>([]);
  const [part, setPart] = useState<(typeof PARTS)[number][0]>('verdict');
  const [stepped, setStepped] = useState<number>();
  const [on, setOn] = useState({
    sweep: live || sweeps.length === 1,
    maxHold: live || sweeps.length > 1,
    average: !live && sweeps.length > 1,
  });
  const shows = fieldsOf(on, setOn);
  const whole = spanOf(capture);
  const view = zoom ? viewWithin(whole, centreOf(zoom), widthOf(zoom)) : whole;
  const at = stepped ?? sweeps.length - 1;

  const other = overlay.value?.capture.unit === capture.unit ? overlay.value : null;
  const sweep = traceOf(spectra, sweeps[at] as Float64Array, live ? 'Sweep' : `Sweep ${at + 1}`, 'trace');
  const [maxHold, average] = [
    traceOf(spectra, spectra.maxHold, 'Max hold', 'trace-hold'),
    traceOf(spectra, spectra.average, 'Average', 'trace-average'),
  ];
  const own = [on.maxHold && maxHold, on.sweep && sweep, on.average && average].filter((trace) => trace !== false);
  const traces: NamedTrace[] = other ? [traceOf(other, other.maxHold, other.name, 'trace-overlay'), ...own] : own;
  const marked = own[0] ?? sweep;
  const liveSweep = live ? (on.sweep ? sweep : own.at(-1)) : undefined;
  const markers = markersHz.map((hz) => highestIn(marked, spanAround(hz, 0)));
  const addMarker = (hz: number): void =>
    setMarkersHz([...markersHz.filter((known) => known !== hz), hz].slice(-MOST_MARKERS));

  function showFinding(hz: number): void {
    setZoom(viewWithin(whole, hz, FINDING_VIEW_HZ));
    addMarker(highestIn(marked, spanAround(hz, widthOf(whole) / capture.frequenciesHz.length)).frequencyHz);
  }

  return (
    <>
      <div class="panel grow scope" ref={screen}>
        <div class="row tools">
          <ZoomButtons view={view} whole={whole} onView={setZoom} />
          <Button look="quiet" icon="marker" onPress={() => addMarker(nextPeakHz(marked, view, markersHz))}>
            Peak
          </Button>
          <div class="row push">
            <CheckField label="Sweep" {...shows('sweep')} />
            <CheckField label="Max hold" {...shows('maxHold')} />
            <CheckField label="Average" {...shows('average')} />
          </div>
        </div>
        <SpectrumPlot
          traces={traces.filter((trace) => trace !== liveSweep)}
          liveSweep={liveSweep}
          unit={capture.unit}
          view={view}
          rules={rules}
          passedBands={passedBands ?? analysis?.bands}
          findings={analysis?.findings}
          markers={markers}
          onView={setZoom}
          onPick={(hz) => addMarker(highestIn(marked, spanAround(hz, PICK_SHARE * widthOf(view))).frequencyHz)}
        />
        {(live || sweeps.length > 1) && (
          <Waterfall
            frequenciesHz={capture.frequenciesHz}
            sweeps={sweeps}
            rows={live ? LIVE_SWEEPS : sweeps.length}
            view={view}
            chosen={stepped}
          />
        )}
        <div class="row tools">
          {live && (
            <Button look="quiet" icon="close" onPress={() => call(api.bench.frame.$delete())}>
              Clear the holds
            </Button>
          )}
          {!live && sweeps.length > 1 && (
            <TimeBar
              capture={capture}
              at={at}
              onStep={(to) => {
                setStepped(to);
                setOn({ ...on, sweep: true });
              }}
            />
          )}
          <ExportButtons name={name} spectra={spectra} live={live} screen={screen} />
        </div>
      </div>
      <div class="panel side stack">
        <div class="row">
          <h2>{name}</h2>
          {capture.simulated && <span class="tag">Simulated</span>}
        </div>
        {source?.from === 'file' && <FileOffset source={source} />}
        <Segments label="Details" options={PARTS} value={part} onChange={setPart} />
        <Scroll key={part} label="What the spectrum shows" class="grow stack loose">
          {part === 'verdict' && <Judgement analysis={analysis} unjudged={unjudged} rules={rules} live={live} />}
          {part === 'findings' && <Findings analysis={analysis} onShow={showFinding} />}
          {part === 'capture' && (
            <>
              <CaptureFacts spectra={spectra} />
              <OverlayChoice name={name} spectra={spectra} source={source} />
            </>
          )}
        </Scroll>
        <Markers markers={markers} unit={capture.unit} onClear={() => setMarkersHz([])} />
      </div>
    </>
  );
}
