import { BdacheckError } from '../../errors.ts';
import { captureFromCsv } from '../../formats/capture-csv.ts';
import type { Capture } from '../../spectrum/capture.ts';
import type { InspectionFiles } from '../inspection.ts';

export type CaptureOf = (file: string) => Capture;

/** Reads an inspection's captures by their paths, each once. */
export function captureReader(files: InspectionFiles): CaptureOf {
  const read = new Map<string, Capture>();
  return (file) => {
    const bytes = files.get(file);
    if (!bytes) throw new BdacheckError('record', `The capture ${file} is missing from the inspection.`);
    const capture = read.get(file) ?? captureFromCsv(new TextDecoder().decode(bytes), file);
    read.set(file, capture);
    return capture;
  };
}
