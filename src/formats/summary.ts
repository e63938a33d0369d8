import { type Detector, spanOf, type TraceMode } from '../spectrum/capture.ts';
import type { OpenedCapture } from './traces/plain-table.ts';

// What `info` tells of a file. What the file does not say is null.

interface Provenance {
  format: string;
  instrument: string | null;
  takenAt: string | null;
  notes: readonly string[];
}

export interface TraceSummary extends Provenance {
  unit: string;
  /** True for a response in dB, such as S21, which is no spectrum. */
  response: boolean;
  /** True for a response that is a reflection, such as S11, which is no gain. */
  reflection: boolean;
  points: number;
  sweeps: number;
  otherTraces: number;
  startHz: number;
  stopHz: number;
  rbwHz: number | null;
  detector: Detector | null;
  traceMode: TraceMode | null;
  appliedOffsetDb: number | null;
  overloaded: boolean | null;
  simulated: boolean;
  /** The first highest point of the first sweep. */
  peakHz: number | null;
  peakLevel: number | null;
}

export interface RecordingSummary extends Provenance {
  samples: number;
  sampleRateHz: number | null;
  centerHz: number | null;
  durationS: number | null;
  sampleType: string;
}

export type FileSummary = TraceSummary | RecordingSummary;

export function summarizeTrace({ format, capture }: OpenedCapture): TraceSummary {
  const first = capture.sweeps[0] ?? new Float64Array();
  const known = first.filter((level) => !Number.isNaN(level));
  const peak = first.indexOf(known.reduce((highest, level) => Math.max(highest, level), -Infinity));
  return {
    format,
    unit: capture.unit,
    response: capture.response ?? false,
    reflection: capture.reflection ?? false,
    points: capture.frequenciesHz.length,
    sweeps: capture.sweeps.length,
    otherTraces: capture.otherTraces?.length ?? 0,
    ...spanOf(capture),
    rbwHz: capture.rbwHz ?? null,
    detector: capture.detector ?? null,
    traceMode: capture.traceMode ?? null,
    appliedOffsetDb: capture.appliedOffsetDb ?? null,
    overloaded: capture.overloaded ?? null,
    simulated: capture.simulated ?? false,
    peakHz: capture.frequenciesHz[peak] ?? null,
    peakLevel: first[peak] ?? null,
    instrument: capture.instrument ?? null,
    takenAt: capture.takenAt ?? null,
    notes: capture.notes ?? [],
  };
}
