import { Worker } from 'node:worker_threads';
import { BdacheckError, type ErrorCode, throwIfStopped } from '../../../src/errors.ts';
import { packageFile } from '../../../src/storage/package-files.ts';
import type { Jobs } from './app.worker.ts';

type JobName = keyof Jobs;
type Input<Name extends JobName> = Parameters<Jobs[Name]>[0];
type Output<Name extends JobName> = Awaited<ReturnType<Jobs[Name]>>;

export type Progress = (fraction: number) => void;

export interface JobRequest {
  id: number;
  name: JobName;
  input: unknown;
}

export type JobReply = { id: number } & (
  | { fraction: number }
  | { output: unknown }
  | { message: string; code: ErrorCode | undefined }
);

interface Waiting {
  resolve(output: never): void;
  reject(error: Error): void;
  onProgress?: Progress;
}

/** A thread for work that would hold up the server, which must always be free to switch RF off. */
export class JobRunner {
  readonly #waiting = new Map<number, Waiting>();
  #worker: Worker | undefined;
  #asked = 0;

  run<Name extends JobName>(name: Name, input: Input<Name>, onProgress?: Progress): Promise<Output<Name>> {
    this.#worker ??= this.#start();
    const request: JobRequest = { id: ++this.#asked, name, input };
    this.#worker.postMessage(request);
    return new Promise((resolve, reject) => this.#waiting.set(request.id, { resolve, reject, onProgress }));
  }

  /** Ends the thread wherever it is. Files are written whole or not at all, so that is safe. */
  async stop(): Promise<void> {
    await this.#worker?.terminate();
  }

  #start(): Worker {
    let why: Error = new BdacheckError('stopped', 'Stopped before the end.');
    return new Worker(packageFile('dist', 'app.worker.js'), { execArgv: [] })
      .on('message', (reply: JobReply) => this.#take(reply))
      .on('error', (error: Error) => {
        why = error;
      })
      .on('exit', () => {
        this.#worker = undefined;
        for (const { reject } of this.#waiting.values()) reject(why);
        this.#waiting.clear();
      });
  }

  #take(reply: JobReply): void {
    const waiting = this.#waiting.get(reply.id);
    if ('fraction' in reply) {
      waiting?.onProgress?.(reply.fraction);
      return;
    }
    this.#waiting.delete(reply.id);
    if ('output' in reply) waiting?.resolve(reply.output as never);
    else waiting?.reject(reply.code ? new BdacheckError(reply.code, reply.message) : new Error(reply.message));
  }
}

/** Runs one long job on a thread of its own, which ends with the job or with the signal. */
export async function runAlone<Name extends JobName>(
  name: Name,
  input: Input<Name>,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?: Progress } = {},
): Promise<Output<Name>> {
  throwIfStopped(signal);
  const runner = new JobRunner();
  const stop = (): Promise<void> => runner.stop();
  signal?.addEventListener('abort', stop);
  try {
    return await runner.run(name, input, onProgress);
  } finally {
    signal?.removeEventListener('abort', stop);
    await stop();
  }
}
