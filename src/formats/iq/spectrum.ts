import { BdacheckError, throwIfStopped } from '../../errors.ts';
import type { Capture } from '../../spectrum/capture.ts';
import { iqCapture } from '../../spectrum/iq/iq-capture.ts';
import { planSpectrum, type Stretch } from '../../spectrum/iq/plan.ts';
import { BinaryFile } from './binary-file.ts';
import { checkDigest } from './recognize.ts';
import { type Recording, totalSamples } from './recording.ts';
import { welchFor } from './samples.ts';
import { spectraInThreads, type Watching } from './threads.ts';

/** Up to here the whole job takes less time than starting threads would. */
const MAX_SAMPLES_WITHOUT_THREADS = 2 ** 23;
const SAMPLE_RATES_HZ = { lowest: 1, highest: 1e12 };

/** Streams a recording through the Welch estimator. Levels are in dBFS. */
export async function recordingToCapture(name: string, recording: Recording, watching: Watching): Promise<Capture> {
  const { sampleRateHz, instrument, takenAt } = recording;
  if (sampleRateHz === undefined || sampleRateHz < SAMPLE_RATES_HZ.lowest || sampleRateHz > SAMPLE_RATES_HZ.highest) {
    throw new BdacheckError('usage', `${name} does not tell a usable sample rate. Give it with --sample-rate.`);
  }
  const stretches = stretchesOf(name, recording);
  const plan = naming(name, () => planSpectrum(sampleRateHz, stretches));
  throwIfStopped(watching.signal);
  watching.onProgress?.(0);
  await checkDigest(recording, watching.signal);

  const file = new BinaryFile(recording.dataPath);
  try {
    const isLong = totalSamples(recording) > MAX_SAMPLES_WITHOUT_THREADS;
    const welch = welchFor(file, recording, plan.points);
    const spectra = isLong
      ? await spectraInThreads(recording, plan, watching)
      : plan.slices.map((slice) => welch.spectrumOf(slice));
    throwIfStopped(watching.signal);
    const capture = naming(name, () => iqCapture(plan, spectra, (block) => welch.spectrumOf(block)));
    watching.onProgress?.(1);
    const notes = [...recording.notes, ...(capture.notes ?? [])];
    return {
      ...capture,
      ...(instrument && { instrument }),
      ...(takenAt && { takenAt }),
      ...(notes.length > 0 && { notes }),
    };
  } finally {
    file.close();
  }
}

/** Joins the runs that follow each other at one frequency. */
function stretchesOf(name: string, recording: Recording): Stretch[] {
  const stretches: Stretch[] = [];
  let firstSample = 0;
  for (const { samples, centerHz } of recording.runs) {
    if (centerHz === undefined) {
      throw new BdacheckError('usage', `${name} does not tell its centre frequency. Give it with --center.`);
    }
    const last = stretches.at(-1);
    if (last?.centerHz === centerHz) last.samples += samples;
    else stretches.push({ firstSample, samples, centerHz });
    firstSample += samples;
  }
  return stretches;
}

/** The mathematics knows of no file, so its refusals get the name here. */
function naming<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BdacheckError) || error.code === 'file') throw error;
    throw new BdacheckError(error.code, `${name}: ${error.message}.`);
  }
}
