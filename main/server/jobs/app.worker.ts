import { parentPort } from 'node:worker_threads';
import { BdacheckError, messageOf } from '../../../src/errors.ts';
import { analyzeSweeps, viewFile, viewSweeps } from './captures.ts';
import { importFile, makeKey, renderPreview, seal } from './inspection.ts';
import type { JobReply, JobRequest, Progress } from './job-runner.ts';
import { outcomeOf, viewDraftTrace } from './outcome.ts';
import { compareAsCsv, keepRecord, readArchive, reportOf, viewRecord, viewRecordTrace } from './records.ts';

const JOBS = {
  analyzeSweeps,
  compareAsCsv,
  importFile,
  keepRecord,
  makeKey,
  outcomeOf,
  readArchive,
  renderPreview,
  reportOf,
  seal,
  viewDraftTrace,
  viewFile,
  viewRecord,
  viewRecordTrace,
  viewSweeps,
};
export type Jobs = typeof JOBS;

function reply(message: JobReply): void {
  parentPort?.postMessage(message);
}

parentPort?.on('message', async ({ id, name, input }: JobRequest) => {
  try {
    const job: (input: never, onProgress: Progress) => unknown = JOBS[name];
    reply({ id, output: await job(input as never, (fraction) => reply({ id, fraction })) });
  } catch (error) {
    reply({ id, message: messageOf(error), code: error instanceof BdacheckError ? error.code : undefined });
  }
});
