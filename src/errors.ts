/** What kind of thing went wrong, for programs that handle errors. The message is for people. */
export type ErrorCode =
  | 'usage'
  | 'file'
  | 'format'
  | 'limit'
  | 'instrument'
  | 'timeout'
  | 'disconnected'
  | 'unsafe'
  | 'record'
  | 'key'
  | 'stopped';

/** A failure that the user can act on. Its message names the cause and, where there is one, the cure. */
export class BdacheckError extends Error {
  override readonly name = 'BdacheckError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function throwIfStopped(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new BdacheckError('stopped', 'Stopped before the end.');
}
