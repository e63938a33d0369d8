import { BdacheckError, throwIfStopped } from '../errors.ts';
import type { Capture } from '../spectrum/capture.ts';
import { formatFrequency } from '../spectrum/units.ts';
import { readWhole } from '../storage/files.ts';
import type { RawType } from './iq/raw.ts';
import { checkDigest, findRecording } from './iq/recognize.ts';
import { type Recording, totalSamples } from './iq/recording.ts';
import { type FileSummary, summarizeTrace } from './summary.ts';
import type { OpenedCapture } from './traces/plain-table.ts';
import { parseTrace } from './traces/recognize.ts';

export type { OpenedCapture };

/** What the user knows of a file. Each value overrides the file's own, and a note says so. */
export interface OpenOptions {
  /** For traces. The RBW of a recording follows from its FFT. */
  rbwHz?: number;
  sampleRateHz?: number;
  centerHz?: number;
  /** For bare samples whose name does not tell it. */
  sampleType?: RawType;
  /** The power in dBm that reads 0 dB in an uncalibrated file. A file in dBm is left as it is. */
  calibrationDb?: number;
  /** For values that were given for many files at once, or for another: what this file says then stands. */
  onlyWhereMissing?: boolean;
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
  for (const [what, hz] of Object.entries({
    'The RBW': options.rbwHz,
    'The sample rate': options.sampleRateHz,
    'The centre': options.centerHz,
  })) {
    if (hz !== undefined && !(hz > 0 && hz <= 1e12)) throw new BdacheckError('usage', `${what} cannot be ${hz} Hz.`);
  }
  const recording = findRecording(path, options);
  if (!recording) return undefined;
  const firstHz = recording.runs[0]?.centerHz;
  const rate = chosen('a sample rate', recording.sampleRateHz, options.sampleRateHz, options);
  const center = chosen('a centre', firstHz, options.centerHz, options);
  // The other tunings of a recording move with the first.
  const retuned = (hz: number | undefined): number | undefined =>
    center.hz === undefined ? hz : center.hz + (hz !== undefined && firstHz !== undefined ? hz - firstHz : 0);
  const runs = recording.runs.map((run) => ({ ...run, centerHz: retuned(run.centerHz) }));
  return { ...recording, runs, sampleRateHz: rate.hz, notes: [...recording.notes, ...rate.notes, ...center.notes] };
}

/** Of what the file says and what the user does. */
function chosen(
  what: string,
  ownHz: number | undefined,
  givenHz: number | undefined,
  { onlyWhereMissing }: OpenOptions,
): { hz: number | undefined; notes: string[] } {
  if (ownHz === undefined || givenHz === undefined || givenHz === ownHz || onlyWhereMissing) {
    return { hz: ownHz ?? givenHz, notes: [] };
  }
  const note = `The file gives ${what} of ${formatFrequency(ownHz)}; ${formatFrequency(givenHz)} was stated in its place.`;
  return { hz: givenHz, notes: [note] };
}

async function openTrace(path: string, options: OpenOptions): Promise<OpenedCapture> {
  const { calibrationDb, transmission, signal } = options;
  const { format, capture } = parseTrace(await readWhole(path, MAX_TRACE_BYTES), path, transmission);
  throwIfStopped(signal);
  return { format, capture: rescaled(withRbw(capture, options), 0, calibrationDb) };
}

function withRbw(capture: Capture, options: OpenOptions): Capture {
  const { hz: rbwHz, notes } = chosen('an RBW', capture.rbwHz, options.rbwHz, options);
  if (rbwHz === capture.rbwHz || capture.iq) return capture;
  const { noiseBandwidthHz: _ofTheOtherRbw, ...rest } = capture;
  return { ...rest, rbwHz, ...(notes.length > 0 && { notes: [...(capture.notes ?? []), ...notes] }) };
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
