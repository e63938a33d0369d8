import { type Command, Option } from 'commander';
import { RAW_TYPE_NAMES, type RawType } from '../formats/iq/raw.ts';
import { type OpenedCapture, type OpenOptions, openCapture } from '../formats/open.ts';
import { untilInterrupted } from './interrupt.ts';
import { decibelOption, frequencyOption } from './options.ts';
import { clearProgress, showProgress } from './progress-bar.ts';

/** The values of the options that `withFileOptions` adds. */
export interface FileFlags {
  rbw?: number;
  sampleRate?: number;
  center?: number;
  sampleType?: RawType;
  calibrationDb?: number;
}

/** Adds the options that tell what a file does not, or override what it says. */
export function withFileOptions(command: Command): Command {
  return command
    .option('--rbw <frequency>', 'the resolution bandwidth that a trace was taken with', frequencyOption)
    .option('--sample-rate <frequency>', 'the sample rate of an IQ recording', frequencyOption)
    .option('--center <frequency>', 'the centre frequency of an IQ recording', frequencyOption)
    .addOption(new Option('--sample-type <type>', 'the type of raw IQ samples').choices(RAW_TYPE_NAMES))
    .option('--calibration-db <dBm>', 'the power that reads 0 dB in an IQ recording or sweep log', decibelOption);
}

export function openOptionsOf(flags: FileFlags): OpenOptions {
  return {
    rbwHz: flags.rbw,
    sampleRateHz: flags.sampleRate,
    centerHz: flags.center,
    sampleType: flags.sampleType,
    calibrationDb: flags.calibrationDb,
  };
}

/** Opens a capture. A long recording shows a progress bar, and Ctrl-C stops it. */
export function openWithProgress(path: string, flags: FileFlags, more: OpenOptions = {}): Promise<OpenedCapture> {
  const startedMs = performance.now();
  const onProgress = (fraction: number): void => {
    const elapsedS = (performance.now() - startedMs) / 1000;
    showProgress(path, fraction, fraction > 0 ? (elapsedS * (1 - fraction)) / fraction : undefined);
  };
  return untilInterrupted((signal) =>
    openCapture(path, { ...openOptionsOf(flags), ...more, signal, onProgress }).finally(clearProgress),
  );
}
