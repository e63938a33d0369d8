import { BdacheckError } from '../../errors.ts';
import { captureFromCsv } from '../../formats/capture-csv.ts';
import type { Capture } from '../../spectrum/capture.ts';
import type { InspectionFiles } from '../inspection.ts';

export type CaptureOf = (file: string) => Capture;

/** A capture is asked for again and again while its step is in hand. Held weakly, since a large site has thousands. */
const parsed = new WeakMap<Uint8Array, WeakRef<Capture>>();

/** The capture that a stored file holds. */
export function captureIn(bytes: Uint8Array, file: string): Capture {
  const capture = parsed.get(bytes)?.deref() ?? captureFromCsv(new TextDecoder().decode(bytes), file);
  parsed.set(bytes, new WeakRef(capture));
  return capture;
}

/** Reads an inspection's captures by their paths. */
export function captureReader(files: InspectionFiles): CaptureOf {
  return (file) => {
    const bytes = files.get(file);
    if (!bytes) throw new BdacheckError('record', `The capture ${file} is missing from the inspection.`);
    return captureIn(bytes, file);
  };
}
