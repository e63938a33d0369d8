import { BdacheckError, throwIfStopped } from '../errors.ts';
import type { Capture } from '../spectrum/capture.ts';
import { readWhole } from '../storage/files.ts';
import type { RawType } from './iq/raw.ts';
import { checkDigest, findRecording } from './iq/recognize.ts';
import { type Recording, totalSamples } from './iq/recording.ts';
import { type FileSummary, summarizeTrace } from './summary.ts';
import type { OpenedCapture } from './traces/plain-table.ts';
import { parseTrace } from './traces/recognize.ts';

export type { OpenedCapture };

/** What the user knows of a file. Each value overrides the file's own. */
export interface OpenOptions {
  /** For traces. The RBW of a recording follows from its FFT. */
  rbwHz?: number;
  sampleRateHz?: number;
  centerHz?: number;
  /** For bare samples whose name does not tell it. */
  sampleType?: RawType;
  /** The power in dBm that reads 0 dB in an uncalibrated file. A file in dBm is left as it is. */
  calibrationDb?: number;
  /** For gain: takes S21 from a file that also holds S11, and refuses one that holds only S11. */
  transmission?: boolean;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

const MAX_TRACE_BYTES = 64 * 2 ** 20;
const UNCALIBRATED_UNITS = ['dBFS', 'dB'];

/** Opens a saved trace or an IQ recording, recognised by its content. */
export async function openCapture(path: string, options: OpenOptions = {}): Promise<OpenedCapture> {
  const recording = recordingAt(path, options);
  if (!recording) return openTrace(path, options);
  const { recordingToCapture } = await import('./iq/spectrum.ts');
  const capture = await recordingToCapture(path, recording, options);
  return { format: recording.format, capture: rescaled(capture, recording.scaleDb ?? 0, options.calibrationDb) };
}

/** What a file holds. A recording's spectrum is not computed for this. */
export async function describeFile(path: string, options: OpenOptions = {}): Promise<FileSummary> {
  const recording = recordingAt(path, options);
  if (!recording) return summarizeTrace(await openTrace(path, options));
  await checkDigest(recording, options.signal);
  const { format, layout, runs, sampleRateHz, instrument, takenAt, notes } = recording;
  const samples = totalSamples(recording);
  return {
    format,
    samples,
    sampleRateHz: sampleRateHz ?? null,
    centerHz: runs[0]?.centerHz ?? null,
    durationS: sampleRateHz ? samples / sampleRateHz : null,
    sampleType: `c${layout.type}${layout.bigEndian ? '_be' : ''}`,
    instrument: instrument ?? null,
    takenAt: takenAt ?? null,
    notes,
  };
}

/** The files that a capture is read from: two for a SigMF pair, whichever of them is named, and otherwise one. */
export function filesOf(path: string, options: OpenOptions = {}): string[] {
  const recording = recordingAt(path, options);
  return [...new Set([recording?.metadataPath ?? path, recording?.dataPath ?? path])];
}

function recordingAt(path: string, options: OpenOptions): Recording | undefined {
  const { rbwHz, sampleRateHz, centerHz } = options;
  for (const [what, hz] of Object.entries({
    'The RBW': rbwHz,
    'The sample rate': sampleRateHz,
    'The centre': centerHz,
  })) {
    if (hz !== undefined && !(hz > 0 && hz <= 1e12)) throw new BdacheckError('usage', `${what} cannot be ${hz} Hz.`);
  }
  const recording = findRecording(path, options);
  if (!recording) return undefined;
  // The other tunings of a recording move with the first.
  const firstHz = recording.runs[0]?.centerHz;
  const retuned = (hz: number | undefined): number | undefined =>
    centerHz === undefined ? hz : centerHz + (hz !== undefined && firstHz !== undefined ? hz - firstHz : 0);
  const runs = recording.runs.map((run) => ({ ...run, centerHz: retuned(run.centerHz) }));
  return { ...recording, runs, sampleRateHz: sampleRateHz ?? recording.sampleRateHz };
}

async function openTrace(path: string, options: OpenOptions): Promise<OpenedCapture> {
  const { rbwHz, calibrationDb, transmission, signal } = options;
  const { format, capture } = parseTrace(await readWhole(path, MAX_TRACE_BYTES), path, transmission);
  throwIfStopped(signal);
  const { noiseBandwidthHz: _ofTheOtherRbw, ...rest } = capture;
  const keepsRbw = rbwHz === undefined || rbwHz === capture.rbwHz || capture.iq !== undefined;
  return { format, capture: rescaled(keepsRbw ? capture : { ...rest, rbwHz }, 0, calibrationDb) };
}

function rescaled(capture: Capture, scaleDb: number, calibrationDb: number | undefined): Capture {
  const calibrates = calibrationDb !== undefined && !capture.response && UNCALIBRATED_UNITS.includes(capture.unit);
  if (!calibrates && scaleDb === 0) return capture;
  const shiftDb = scaleDb + (calibrates ? calibrationDb : 0);
  const shifted = (levels: Float64Array): Float64Array => levels.map((level) => level + shiftDb);
  const { otherTraces, notes = [] } = capture;
  return {
    ...capture,
    ...(calibrates && { unit: 'dBm', notes: [...notes, `0 ${capture.unit} was stated to be ${calibrationDb} dBm.`] }),
    sweeps: capture.sweeps.map(shifted),
    ...(otherTraces && { otherTraces: otherTraces.map(({ mode, levels }) => ({ mode, levels: shifted(levels) })) }),
  };
}
