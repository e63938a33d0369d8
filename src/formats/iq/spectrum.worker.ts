import { parentPort, workerData } from 'node:worker_threads';
import { BdacheckError } from '../../errors.ts';
import { BinaryFile } from './binary-file.ts';
import { welchFor } from './samples.ts';
import type { WorkerJob, WorkerReport } from './threads.ts';

// Takes slices of a recording, one after another, until none is left. Node closes the file when the thread ends.

const { recording, plan, nextSlice, framesDone }: WorkerJob = workerData;
const report = (message: WorkerReport): void => parentPort?.postMessage(message);

try {
  const welch = welchFor(new BinaryFile(recording.dataPath), recording, plan.points);
  for (;;) {
    const index = Atomics.add(nextSlice, 0, 1);
    const slice = plan.slices[index];
    if (!slice) break;
    report({ index, spectrum: welch.spectrumOf(slice, (frames) => Atomics.add(framesDone, 0, BigInt(frames))) });
  }
} catch (error) {
  if (!(error instanceof BdacheckError)) throw error;
  report({ code: error.code, message: error.message });
}
