import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { BdacheckError, type ErrorCode, throwIfStopped } from '../../errors.ts';
import type { Plan } from '../../spectrum/iq/plan.ts';
import type { SliceSpectrum } from '../../spectrum/iq/welch.ts';
import { packageFile } from '../../storage/package-files.ts';
import type { Recording } from './recording.ts';

export interface WorkerJob {
  recording: Recording;
  plan: Plan;
  /** Counters that all threads share. */
  nextSlice: Int32Array;
  framesDone: BigInt64Array;
}

export type WorkerReport = { index: number; spectrum: SliceSpectrum } | { code: ErrorCode; message: string };

export interface Watching {
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

/** Each thread costs some 15 MB, and more than this outrun any disk. */
const MAX_THREADS = 4;
const PROGRESS_EVERY_MS = 100;

/** The spectrum of each slice, from worker threads, so that the calling thread stays free to show progress and to stop. */
export async function spectraInThreads(recording: Recording, plan: Plan, watching: Watching): Promise<SliceSpectrum[]> {
  const job: WorkerJob = {
    recording,
    plan,
    nextSlice: new Int32Array(new SharedArrayBuffer(4)),
    framesDone: new BigInt64Array(new SharedArrayBuffer(8)),
  };
  const frames = plan.slices.reduce((sum, slice) => sum + slice.frames, 0);
  const threads = Math.min(MAX_THREADS, availableParallelism(), plan.slices.length);
  const script = packageFile('dist', 'spectrum.worker.js');
  const workers = Array.from({ length: threads }, () => new Worker(script, { workerData: job, execArgv: [] }));
  const spectra: SliceSpectrum[] = [];
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      let left = plan.slices.length;
      const receive = (report: WorkerReport): void => {
        if ('code' in report) reject(new BdacheckError(report.code, report.message));
        else {
          spectra[report.index] = report.spectrum;
          if (--left === 0) resolve(spectra);
        }
      };
      for (const worker of workers) worker.on('message', receive).on('error', reject);
      timer = setInterval(() => {
        try {
          throwIfStopped(watching.signal);
          watching.onProgress?.(Number(Atomics.load(job.framesDone, 0)) / frames);
        } catch (error) {
          reject(error);
        }
      }, PROGRESS_EVERY_MS);
    });
  } finally {
    clearInterval(timer);
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
