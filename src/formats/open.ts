import { readWhole } from '../storage/files.ts';
import { readTable } from './table.ts';
import { decodeText } from './text.ts';
import { type OpenedCapture, readPlainTable } from './traces/plain-table.ts';

export type { OpenedCapture };

/** What the user knows of a file. Each value overrides the file's own. */
export interface OpenOptions {
  rbwHz?: number;
  sampleRateHz?: number;
  centerHz?: number;
  /** The power in dBm that reads 0 dB in an uncalibrated file. */
  calibrationDb?: number;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

const MAX_TRACE_BYTES = 64 * 2 ** 20;

/** Opens a saved trace, recognised by its content. */
export async function openCapture(path: string, options: OpenOptions = {}): Promise<OpenedCapture> {
  const { format, capture } = readPlainTable(readTable(decodeText(await readWhole(path, MAX_TRACE_BYTES), path), path));
  return { format, capture: { ...capture, ...(options.rbwHz && { rbwHz: options.rbwHz }) } };
}
