import type { CaptureView } from '../../main/server/jobs/captures.ts';
import { unpackCapture, unpackLevels } from '../../main/server/packed-capture.ts';
import type { CaptureSource } from '../../main/server/routes/captures.ts';
import type { Analysis } from '../../src/checks/analysis-schema.ts';
import type { Capture } from '../../src/spectrum/capture.ts';
import { api, call } from '../state/api.ts';
import type { NamedTrace } from './spectrum-plot.tsx';

/** What the screens draw. `capture` is as the instrument read it; the other levels are at the booster's port. */
export interface Spectra {
  capture: Capture;
  offsetDb: number;
  sweeps: readonly Float64Array[];
  average: Float64Array;
  maxHold: Float64Array;
  analysis: Analysis | null;
}

export type Opened = Spectra &
  Pick<CaptureView, 'name' | 'rules' | 'passedBands' | 'unjudged'> & { source: CaptureSource };

export function unpackSpectra(
  packed: Pick<CaptureView, 'capture' | 'average' | 'maxHold' | 'offsetDb' | 'analysis'>,
): Spectra {
  const { offsetDb, analysis } = packed;
  const atPort = (levels: Float64Array): Float64Array => levels.map((level) => level + offsetDb);
  const capture = unpackCapture(packed.capture);
  const [average, maxHold] = [atPort(unpackLevels(packed.average)), atPort(unpackLevels(packed.maxHold))];
  return { capture, offsetDb, sweeps: capture.sweeps.map(atPort), average, maxHold, analysis };
}

/** Null if the source has no such trace. */
export async function fetchSpectra(source: CaptureSource): Promise<Opened | null> {
  const { view } = await call(api.captures.$post({ json: source }));
  return view && { ...view, ...unpackSpectra(view), source };
}

export function traceOf({ capture }: Spectra, levels: Float64Array, name: string, pen: NamedTrace['pen']): NamedTrace {
  return { frequenciesHz: capture.frequenciesHz, levels, name, pen };
}
